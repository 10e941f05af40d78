import { type Command, InvalidArgumentError, Option } from "commander";
import { SEVERITIES, type Severity } from "../../check/codes.js";
import { CACHE_POLICIES, type SongPolicies } from "../../song/staged.js";
import { jobsOption, withExamples } from "../options.js";
import {
  addHardwareOptions,
  addInputOptions,
  type HardwareFlags,
  type InputFlags,
  secondsOption,
} from "../play-options.js";

const LATEST_SECOND_SONG = 3600;

export interface CheckFlags extends InputFlags, HardwareFlags {
  json?: boolean;
  severity: Severity;
  seconds?: number;
  policy?: Partial<SongPolicies>;
  with?: string;
  withPolicy?: Partial<SongPolicies>;
  withAt?: number;
  jobs?: number;
}

const ABOUT = `
A policy is one of ${CACHE_POLICIES.join(", ")}. It applies to the sequence
and the font, or to one of them as in font=temporary. By default each song has those that the profile gives its kind.

Exit status: 0 no error was found, 1 at least one was, 2 an input could not be read.`;

/** Parses "temporary" or "sequence=persistent,font=temporary". A repeated flag adds to it. */
function policies(text: string, earlier: Partial<SongPolicies> = {}): Partial<SongPolicies> {
  const chosen = { ...earlier };
  for (const item of text.split(",")) {
    const [, kind, name] = /^(?:(sequence|font)=)?(.*)$/s.exec(item.trim()) ?? [];
    const policy = CACHE_POLICIES.find((known) => known === name);
    if (!policy) throw new InvalidArgumentError(`Expected [sequence=|font=] and one of ${CACHE_POLICIES.join(", ")}.`);
    if (kind !== "font") chosen.sequence = policy;
    if (kind !== "sequence") chosen.font = policy;
  }
  return chosen;
}

function startTime(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0 && Number(text) <= LATEST_SECOND_SONG) return Number(text);
  throw new InvalidArgumentError(`Expected a number of seconds from 0 to ${LATEST_SECOND_SONG}.`);
}

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .description("play songs through the driver, and say what will go wrong with them in the game")
    .argument("[input...]", "songs, packs, sequences, ROMs, driver captures, or folders of them")
    .option("--json", "print JSON in place of the table")
    .addOption(new Option("--severity <lowest>", "leave out milder findings").choices(SEVERITIES).default("info"))
    .addOption(secondsOption())
    .option("--policy <policy>", "the cache policy of the checked songs", policies)
    .option("--with <song>", "also play a fanfare or a second tune over each song")
    .option("--with-policy <policy>", "the cache policy of that song", policies)
    .option("--with-at <seconds>", "when the second of the two starts (default: 1)", startTime)
    .addOption(jobsOption())
    .addHelpText("after", ABOUT)
    .action(async (paths: string[], flags: CheckFlags) => (await import("../actions/check.js")).check(paths, flags));
  withExamples(
    addHardwareOptions(addInputOptions(command)),
    "check song.ootrs --rom oot.z64",
    "check pack.zip --profile vanilla --severity warning",
    "check song.ootrs --with fanfare.ootrs --with-policy temporary",
    "check songs --json",
  );
}
