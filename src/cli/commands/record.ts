import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import type { Capture } from "../../../harness/capture/capture.js";
import { readCapture } from "../../../harness/capture/read-inputs.js";
import { recordCapture } from "../../../harness/capture/record.js";
import type { JobContext } from "../../pool/job.js";
import { runOnPool } from "../../pool/pool.js";
import { discover } from "../discover.js";
import { withFile } from "../errors.js";
import { InputFiles, statOf } from "../input-files.js";
import { jobsOption, jobUrl, withExamples } from "../options.js";
import { makeFolder, writeOutputs } from "../output.js";
import { OutputNames } from "../output-names.js";
import { fail, say } from "../terminal.js";

interface RecordFlags {
  out: string;
  jobs?: number;
}

export function define(command: Command): void {
  command
    .argument("<capture...>", "capture folders, or folders that hold them")
    .requiredOption("-o, --out <folder>", "each capture is written to <folder>/<name>/")
    .addOption(jobsOption())
    .action(record);
  withExamples(command, "record captures/oot/melody --out ours", "record captures/rsp --out ours/rsp");
}

async function record(paths: string[], { out, jobs }: RecordFlags): Promise<void> {
  const inputs = new InputFiles();
  const names = new OutputNames();
  const captures = discover(paths, { description: "captures" }).map((found) => ({
    ...found,
    read: inputs.capture(found.path),
    folder: join(out, names.claim(found.name)),
  }));
  await runOnPool<RecordTask, void>({
    job: jobUrl("record"),
    tasks: captures.map(({ problem, read, folder }) => () => {
      if (problem) throw problem;
      const capture = readCapture(read);
      for (const name of existingNames(folder)) inputs.checkOutput(join(folder, name));
      makeFolder(out);
      return { capture, folder };
    }),
    jobs,
    label: "Recording",
    report(outcome, index) {
      const { path, folder } = captures[index];
      if (outcome.ok) say(folder);
      else fail(`${path}: ${outcome.message}`);
    },
  });
}

function existingNames(folder: string): string[] {
  return statOf(folder)?.isDirectory() ? withFile("write", folder, () => readdirSync(folder)) : [];
}

interface RecordTask {
  capture: Capture;
  folder: string;
}

export default function recordJob({ capture, folder }: RecordTask, context: JobContext): Promise<void> {
  return writeOutputs((outputs) => {
    outputs.folder(folder);
    return context.follow(recordCapture(capture, (name) => outputs.file(join(folder, name))));
  });
}
