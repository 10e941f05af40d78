import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../../common/errors.js";
import type { Capture } from "../../../harness/capture/capture.js";
import { readCapture } from "../../../harness/capture/read-inputs.js";
import { recordCapture } from "../../../harness/capture/record.js";
import { stemOf } from "../../formats/extensions.js";
import type { JobContext } from "../../pool/job.js";
import { runOnPool } from "../../pool/pool.js";
import { discover } from "../discover.js";
import { withFile } from "../errors.js";
import { addImageOptions, type ImageFlags, isMemoryImage, readHints } from "../images.js";
import { InputFiles, statOf } from "../input-files.js";
import { jobsOption, jobUrl, withExamples } from "../options.js";
import { makeFolder, writeOutputs } from "../output.js";
import { OutputNames } from "../output-names.js";
import { fail, say, warn } from "../terminal.js";

interface RecordFlags extends ImageFlags {
  out: string;
  jobs?: number;
}

export function define(command: Command): void {
  command
    .argument("<input...>", "captures or folders of them; or save states or dumps of RDRAM, for their last audio task")
    .requiredOption("-o, --out <folder>", "each capture is written to <folder>/<name>/")
    .addOption(jobsOption())
    .action(record);
  withExamples(
    addImageOptions(command),
    "record captures/oot/melody --out ours",
    "record captures/rsp --out ours/rsp",
    "record game.st0 --out ours",
  );
}

async function record(paths: string[], flags: RecordFlags): Promise<void> {
  const { out, jobs } = flags;
  const inputs = new InputFiles();
  const names = new OutputNames();
  const captures = discover(paths, { description: "captures", namedFiles: true }).map((found) => ({
    ...found,
    read: inputs.capture(found.path),
    folder: join(out, names.claim(found.kind === "file" ? stemOf(found.name.replace(/\.zip$/i, "")) : found.name)),
  }));
  await runOnPool<RecordTask, void>({
    job: jobUrl("record"),
    tasks: captures.map(({ path, kind, problem, read, folder }) => async () => {
      if (problem) throw problem;
      const capture = kind === "file" ? await lastTaskOf(path, flags, inputs) : readCapture(read);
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

async function lastTaskOf(path: string, flags: ImageFlags, inputs: InputFiles): Promise<Capture> {
  const bytes = inputs.read(path);
  if (!isMemoryImage({ name: path, bytes })) {
    throw new InputError("not a capture, which is a folder, nor a save state or a dump of RDRAM");
  }
  const { captureLastTask } = await import("../../evidence/image-report.js");
  const { openImage } = await import("../../evidence/image.js");
  const { capture, warnings } = captureLastTask(openImage(bytes, readHints(flags, inputs)));
  for (const warning of warnings) warn(`${path}: ${warning}`);
  return capture;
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
