import type { Command } from "commander";
import { withExamples } from "../options.js";
import { addInputOptions, type InputFlags, isReadingFlag } from "../play-options.js";

export interface ExtractFlags extends InputFlags {
  out: string;
}

export function addExtract(program: Command): void {
  const command = program
    .command("extract")
    .description("write out an input's sequences, its samples as WAV and AIFC, and its fonts as SoundFont 2")
    .argument("<input>", "any music that render takes, or an audiobin")
    .requiredOption("-o, --out <folder>", "gets sequences/, samples/ and fonts/")
    .action(async (path: string, flags: ExtractFlags) => (await import("../actions/extract.js")).extract(path, flags));
  withExamples(
    addInputOptions(command, isReadingFlag),
    "extract oot.z64 -o oot",
    "extract song.ootrs --rom oot.z64 -o song",
  );
}
