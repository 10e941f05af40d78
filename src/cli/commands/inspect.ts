import type { Command } from "commander";
import { withExamples } from "../options.js";
import { addInputOptions, type InputFlags, isReadingFlag } from "../play-options.js";

export interface InspectFlags extends InputFlags {
  json?: boolean;
}

export function addInspect(program: Command): void {
  const command = program
    .command("inspect")
    .description("list the sequences, fonts, instruments and samples of an input")
    .argument("<input>", "anything that render takes, or an audiobin")
    .option("--json", "print JSON in place of tables")
    .action(async (path: string, flags: InspectFlags) => (await import("../actions/inspect.js")).inspect(path, flags));
  withExamples(addInputOptions(command, isReadingFlag), "inspect song.ootrs", "inspect oot.z64 --json");
}
