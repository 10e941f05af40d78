import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readCapture } from "../../../harness/capture/read-inputs.js";
import { runOnPool } from "../../pool/pool.js";
import type { RecordFlags } from "../commands/record.js";
import { discover } from "../discover.js";
import { withFile } from "../file-errors.js";
import { InputFiles, statOf } from "../input-files.js";
import type { RecordTask } from "../jobs/record.js";
import { makeFolder } from "../output.js";
import { OutputNames } from "../output-names.js";
import { jobUrl } from "../places.js";
import { fail, say } from "../terminal.js";

export async function record(paths: string[], { out, jobs }: RecordFlags): Promise<void> {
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
