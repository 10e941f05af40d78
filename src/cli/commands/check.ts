import { type Command, Option } from "commander";
import { SEVERITIES, type Severity } from "../../check/codes.js";
import { addCacheOptions, type CacheFlags } from "../cache-options.js";
import { jobsOption, withExamples } from "../options.js";
import {
  addHardwareOptions,
  addInputOptions,
  type HardwareFlags,
  type InputFlags,
  secondsOption,
} from "../play-options.js";

export interface CheckFlags extends InputFlags, CacheFlags, HardwareFlags {
  json?: boolean;
  severity: Severity;
  seconds?: number;
  jobs?: number;
}

const ABOUT = `
Exit status: 0 no error was found, 1 at least one was, 2 an input could not be read.`;

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .description("play songs through the driver, and say what will go wrong with them in the game")
    .argument("[input...]", "songs, packs, sequences, ROMs, driver captures, or folders of them")
    .option("--json", "print JSON in place of the table")
    .addOption(new Option("--severity <lowest>", "leave out milder findings").choices(SEVERITIES).default("info"))
    .addOption(secondsOption())
    .addOption(jobsOption())
    .addHelpText("after", ABOUT)
    .action(async (paths: string[], flags: CheckFlags) => (await import("../actions/check.js")).check(paths, flags));
  withExamples(
    addHardwareOptions(addCacheOptions(addInputOptions(command))),
    "check song.ootrs --rom oot.z64",
    "check pack.zip --profile vanilla --severity warning",
    "check song.ootrs --with fanfare.ootrs --with-policy temporary",
    "check songs --json",
  );
}
