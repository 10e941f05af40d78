import { type Command, InvalidArgumentError, Option } from "commander";
import { LIMITS } from "../../../common/errors.js";
import { EVENT_KINDS, type EventKind, groupOf, kindsNamed } from "../../../harness/trace/events.js";
import { addCacheOptions, type CacheFlags } from "../cache-options.js";
import { wholeNumber, withExamples } from "../options.js";
import {
  addHardwareOptions,
  addInputOptions,
  channelList,
  type HardwareFlags,
  type InputFlags,
  numberList,
  secondsOption,
} from "../play-options.js";

const FORMATS = ["text", "jsonl", "chrome"] as const;
const LAST_PLAYER = 4;
const LAST_FRAME = LIMITS.renderSeconds * 60;

export interface TraceFlags extends InputFlags, CacheFlags, HardwareFlags {
  out?: string;
  format?: (typeof FORMATS)[number];
  kind?: EventKind[];
  frames?: { first: number; last: number };
  player?: number[];
  channel?: number[];
  seconds?: number;
  replay?: boolean;
}

export function addTrace(program: Command): void {
  const command = program
    .command("trace")
    .description("print registers, commands, scripts and loads as they happen, or replay a trace into the AI")
    .argument("[input]", "a song, sequence, ROM or capture; with --replay, a trace")
    .option("-o, --out <file>", "write to a file (default: standard output)")
    .addOption(
      new Option("--format <name>", "default: jsonl for -o *.jsonl, chrome for -o *.json, else text").choices(FORMATS),
    )
    .option("--kind <kinds>", "only these kinds or groups of events, such as ai,load.evict", kindList)
    .option("--frames <range>", "only these frames, such as 60, 60-120, 60- or -120", frameRange)
    .option("--player <players>", "only the events of these players, such as 0,3", playerList)
    .option("--channel <channels>", "only the events of these channels, such as 0,3-5", channelList)
    .addOption(secondsOption());
  addHardwareOptions(addCacheOptions(addInputOptions(command, (name) => name !== "all")));
  const forPlaying = command.options.map((option) => option.attributeName()).filter((name) => name !== "out");
  const replay = new Option("--replay", "play a trace of ours or ares's into the AI, and list the reads that differ");
  command
    .addOption(replay.conflicts(forPlaying))
    .addHelpText("after", aboutKinds)
    .action(async (path: string | undefined, flags: TraceFlags) =>
      flags.replay
        ? (await import("../actions/replay.js")).replay(path, flags)
        : (await import("../actions/trace.js")).trace(path, flags),
    );
  withExamples(
    command,
    "trace song.ootrs --kind script,voice --channel 3 --frames 0-600",
    "trace song.ootrs --with fanfare.ootrs --with-policy temporary --kind load --seconds 2",
    "trace song.ootrs --seconds 2 -o perfetto.json",
    "trace captures/oot/melody --kind ai -o ai.jsonl",
    "trace --replay ai.jsonl",
  );
}

function aboutKinds(): string {
  const groups = [...new Set(EVENT_KINDS.map(groupOf))];
  const rows = groups.map((group) => {
    const members = kindsNamed(group).filter((kind) => kind !== group);
    return `  ${group.padEnd(10)}${members.join(", ")}`.trimEnd();
  });
  return `\nKinds of event:\n${rows.join("\n")}`;
}

function kindList(text: string, earlier: EventKind[] = []): EventKind[] {
  const kinds = text.split(",").flatMap((name) => {
    const named = kindsNamed(name.trim().toLowerCase());
    if (named.length > 0) return named;
    throw new InvalidArgumentError(`Expected any of ${EVENT_KINDS.join(", ")}, or the part before a dot.`);
  });
  return [...earlier, ...kinds];
}

function playerList(text: string, earlier?: number[]): number[] {
  return numberList(LAST_PLAYER, text, earlier);
}

function frameRange(text: string): { first: number; last: number } {
  const [range, from, to = from] = /^(\w*)(?:(?:-|\.\.|:)(\w*))?$/.exec(text.replaceAll(" ", "")) ?? [];
  if (!range || !(from || to)) throw new InvalidArgumentError("Expected a frame, or a range such as 60-120.");
  const first = from ? wholeNumber(0, LAST_FRAME)(from) : 0;
  return { first, last: to ? wholeNumber(first, LAST_FRAME)(to) : Infinity };
}
