import type { Command } from "commander";
import { jobsOption, withExamples } from "../options.js";

export interface RecordFlags {
  out: string;
  jobs?: number;
}

export function addRecord(program: Command): void {
  const command = program
    .command("record")
    .description("run the inputs of captures, and write whole captures of our own behaviour")
    .argument("<capture...>", "capture folders, or folders that hold them")
    .requiredOption("-o, --out <folder>", "each capture is written to <folder>/<name>/")
    .addOption(jobsOption())
    .action(async (paths: string[], flags: RecordFlags) => (await import("../actions/record.js")).record(paths, flags));
  withExamples(command, "record captures/oot/melody --out ours", "record captures/rsp --out ours/rsp");
}
