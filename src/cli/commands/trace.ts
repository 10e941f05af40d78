import { extname } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { TvType } from "../../../ai/timing.js";
import { InputError, LIMITS } from "../../../common/errors.js";
import type { Steps } from "../../../common/steps.js";
import { OP_NAMES } from "../../../driver/index.js";
import { readCapture } from "../../../harness/capture/read-inputs.js";
import { PlaybackFault } from "../../../harness/fault.js";
import { type HardwareOptions, hardwareOf } from "../../../harness/machine.js";
import { commandUsage } from "../../../harness/named-commands.js";
import { ChromeFormat } from "../../../harness/trace/chrome.js";
import { EVENT_KINDS, groupOf, kindsNamed } from "../../../harness/trace/describe.js";
import type { EventKind, EventSink } from "../../../harness/trace/events.js";
import { JSON_LINES_FORMAT, jsonLine, TEXT_FORMAT, type TraceFormat } from "../../../harness/trace/formats.js";
import { linesOf, readLog } from "../../../harness/trace/replay/log.js";
import { describeFault, describeReplay, replayLog } from "../../../harness/trace/replay/replay.js";
import { traceRspCapture } from "../../../harness/trace/rsp-capture.js";
import type { TraceFilter } from "../../../harness/trace/timeline.js";
import { ZELDA_MICROCODES } from "../../../rsp/microcodes/index.js";
import { stopLines } from "../../debug/report.js";
import type { Stop } from "../../debug/state.js";
import { tracePlayable } from "../../debug/trace.js";
import type { MemoryImage } from "../../evidence/image.js";
import { stageCapture } from "../../input/capture.js";
import { microcodeOptions } from "../../render/runner.js";
import { discover } from "../discover.js";
import { loadEntries } from "../entries.js";
import { naming } from "../errors.js";
import { channelList, collect, numberList, wholeNumber } from "../flag-values.js";
import { addImageOptions, type ImageFlags, imageAt } from "../images.js";
import { InputFiles } from "../input-files.js";
import { withExamples } from "../options.js";
import { streamText } from "../output.js";
import { isStandardOutput } from "../output-file.js";
import {
  addCacheOptions,
  addHardwareOptions,
  addInputOptions,
  type CacheFlags,
  type InputFlags,
  romMicrocodeOption,
  secondsOption,
} from "../play-options.js";
import { EXIT, fail, note, printable, raiseExitStatus, say, warn } from "../terminal.js";

const FORMATS = ["text", "jsonl", "chrome"] as const;
const LAST_PLAYER = 4;

const ABOUT_BREAKPOINTS = `
Breakpoints for --break. Add #N to stop the Nth time that one is reached:
  LABEL, label:LABEL       before the instruction at a label of the text, or of the disassembly; also LABEL+BYTES
  0x1F0, offset:496        before the instruction at an offset in the sequence
  line:12                  before the instruction on a line of the text
  frame:60                 before that frame
  KIND, event:KIND         at a kind or group of events, such as voice.steal
  problem, problem:CODE    at any problem, or at one such as missing-instrument
  write:ADDRESS[..END]     at a write to RDRAM by the driver, the cartridge or the RSP; also write:LABEL`;

interface TraceFlags extends InputFlags, CacheFlags, HardwareOptions, ImageFlags {
  out?: string;
  format?: (typeof FORMATS)[number];
  kind?: EventKind[];
  frames?: { first: number; last: number };
  player?: number[];
  channel?: number[];
  seconds?: number;
  romMicrocode?: boolean;
  break?: string[];
  json?: boolean;
  replay?: boolean;
}

export function define(command: Command): void {
  command
    .argument("[input]", "a song, sequence, ROM, capture, save state or dump of RDRAM; with --replay, a trace")
    .option("-o, --out <file>", "write to a file (default: standard output)")
    .addOption(
      new Option(
        "--format <name>",
        "the output format (default: jsonl for -o *.jsonl, chrome for -o *.json, else text)",
      ).choices(FORMATS),
    )
    .addOption(new Option("--json", "the same as --format jsonl").conflicts("format"))
    .option("--break <where>", "stop there and print the state; repeatable", collect(String))
    .option("--kind <kinds>", "only these kinds or groups of events, such as ai,load.evict, or none", kindList)
    .option("--frames <range>", "only these frames, such as 60, 60-120, 60- or -120", frameRange)
    .option("--player <players>", "only the events of these players, such as 0,3", playerList)
    .option("--channel <channels>", "only the events of these channels, such as 0,3-5", channelList)
    .addOption(secondsOption());
  addInputOptions(command, (name) => name !== "all").addOption(romMicrocodeOption());
  addImageOptions(addHardwareOptions(addCacheOptions(command)));
  const forPlaying = command.options.map((option) => option.attributeName()).filter((name) => name !== "out");
  const replayFlag = new Option(
    "--replay",
    "feed a log of AI accesses to the emulated AI, and list the reads that it answers differently",
  );
  command
    .addOption(replayFlag.conflicts(forPlaying))
    .addHelpText("after", () => [aboutKinds(), ABOUT_BREAKPOINTS, aboutCommands()].join("\n"))
    .action((path: string | undefined, flags: TraceFlags) => (flags.replay ? replay : trace)(path, flags));
  withExamples(
    command,
    "trace song.ootrs --kind script,voice --channel 3 --frames 0-600",
    "trace song.ootrs --with fanfare.ootrs --with-policy temporary --kind load --seconds 2",
    "trace song.mus --break chorus --kind script --channel 3",
    "trace song.ootrs --break frame:600 --kind none --json",
    "trace song.ootrs --send 'channelPan 3 0 @60' --kind command",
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

function aboutCommands(): string {
  const rows = [...OP_NAMES.values()].map((name) => `  ${commandUsage(name)}`);
  return `\nCommands for --send, as NAME FIELD=VALUE ... @FRAME. Fields in brackets may be left out.\nThe channel "all" means those that channelMask has chosen:\n${rows.join("\n")}`;
}

function kindList(text: string, earlier: EventKind[] = []): EventKind[] {
  const kinds = text.split(",").flatMap((name) => {
    const named = kindsNamed(name.trim().toLowerCase());
    if (named.length > 0 || name === "none") return named;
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
  const first = from ? wholeNumber(0, LIMITS.renderFrames)(from) : 0;
  return { first, last: to ? wholeNumber(first, LIMITS.renderFrames)(to) : Infinity };
}

const FORMAT_BY_EXTENSION: Readonly<Record<string, TraceFlags["format"]>> = { ".jsonl": "jsonl", ".json": "chrome" };

interface Subject {
  label: string;
  tv: TvType;
  hasDriver?: boolean;
  run(sink: EventSink, onStop: (stop: Stop) => void): Steps<void>;
}

async function trace(path: string | undefined, flags: TraceFlags): Promise<void> {
  const inputs = new InputFiles();
  const subject = await openSubject(path, flags, inputs);
  if (!subject.hasDriver && (flags.break || flags.send)) {
    throw new InputError(`${subject.label}: it holds RSP tasks and no driver, so --break and --send do not apply`);
  }
  const format = chooseFormat(flags, subject.tv);
  const outcome = await streamText(flags.out ?? "-", inputs, (write) => writeTrace(subject, format, write));
  // Perfetto's format has no place for the state.
  const print = isStandardOutput(flags.out ?? "-") ? note : say;
  if (outcome?.stop && format instanceof ChromeFormat) for (const line of stopLines(outcome.stop)) print(line);
  if (outcome?.fault) fail(`${subject.label}: ${outcome.fault.message}`);
  else if (outcome?.stop?.breakpoint === null) warn(`${subject.label}: no breakpoint was reached`);
  else if (outcome?.events === 0 && !outcome.stop) warn(`${subject.label}: no event passed the filters`);
}

/** A fault does not spoil the trace: what led up to it is the point. */
function* writeTrace(
  subject: Subject,
  format: TraceFormat,
  write: (text: string) => void,
): Steps<{ events: number; fault?: PlaybackFault; stop?: Stop }> {
  let events = 0;
  let fault: PlaybackFault | undefined;
  let stop: Stop | undefined;
  const sink: EventSink = (event) => {
    events++;
    write(format.event(event));
  };
  write(format.begin());
  try {
    yield* subject.run(sink, (reached) => {
      stop = reached;
    });
  } catch (error) {
    if (!(error instanceof PlaybackFault)) throw error;
    fault = error;
  }
  if (stop && format === TEXT_FORMAT) write(`\n${stopLines(stop).map(printable).join("\n")}\n`);
  if (stop && format === JSON_LINES_FORMAT) write(jsonLine(stop));
  write(format.end());
  return { events, fault, stop };
}

function chooseFormat({ format, json, out = "" }: TraceFlags, tv: TvType): TraceFormat {
  const name = json ? "jsonl" : (format ?? FORMAT_BY_EXTENSION[extname(out).toLowerCase()]);
  if (name === "chrome") return new ChromeFormat(tv);
  return name === "jsonl" ? JSON_LINES_FORMAT : TEXT_FORMAT;
}

async function openSubject(path: string | undefined, flags: TraceFlags, inputs: InputFiles): Promise<Subject> {
  const { seconds } = flags;
  const filter = { kinds: flags.kind, frames: flags.frames, players: flags.player, channels: flags.channel };
  const paths = path === undefined ? [] : [path];
  if (/\.(jsonl|log|trace)$/i.test(path ?? "")) throw new InputError(`${path}: to replay a trace, add --replay`);
  const image = path === undefined ? undefined : await imageAt(path, flags, inputs);
  if (image) return naming(paths[0], () => imageSubject(paths[0], image, filter));
  const { entries, setup } = await loadEntries(paths, flags, inputs);
  if (entries.length > 1) {
    throw new InputError(`trace follows one thing, not ${entries.length}: name one file or capture, or use --sequence`);
  }
  const [{ label, name, stage }] = entries;
  const [found] = discover(paths, { description: "captures" });
  const capture =
    found?.kind === "capture" ? await naming(label, () => readCapture(inputs.capture(found.path))) : undefined;
  if (capture && capture.kind !== "driver") {
    const { microcode } = flags;
    // --microcode chooses between the two Zelda64 variants, which have the same commands.
    const isZelda = capture.kind === "rsp" && ZELDA_MICROCODES.some((name) => name === capture.microcode);
    const tasks = microcode && isZelda ? { ...capture, microcode } : capture;
    if (seconds !== undefined) warn(`${label}: its tasks have no time, so --seconds is ignored; --frames picks tasks`);
    return { label, tv: "ntsc", run: (sink) => traceRspCapture(tasks, sink, filter) };
  }
  const playable = await naming(label, () =>
    capture && !flags.romMicrocode ? stageCapture(name, capture, setup) : stage(setup),
  );
  for (const warning of playable.warnings) warn(`${label}: ${warning}`);
  const options = { seconds, filter, breakpoints: flags.break, ...hardwareOf(flags) };
  const microcode = await microcodeOptions(playable);
  return {
    label,
    tv: playable.scenario.tv,
    hasDriver: true,
    run: (sink, onStop) => tracePlayable(playable, sink, { ...options, ...microcode, onStop }),
  };
}

async function imageSubject(label: string, image: MemoryImage, filter: TraceFilter): Promise<Subject> {
  const { run, warnings } = (await import("../../evidence/image-report.js")).traceLastTask(image, filter);
  for (const warning of warnings) warn(`${label}: ${warning}`);
  return { label, tv: "ntsc", run };
}

async function replay(path: string | undefined, { out = "-" }: TraceFlags): Promise<void> {
  if (path === undefined) throw new InputError("there is nothing to replay: name a trace, or - for standard input");
  const source = path === "-" ? "/dev/stdin" : path;
  const inputs = new InputFiles();
  inputs.add(source);
  const log = readLog(linesOf(inputs.stream(source)), (message) => warn(`${path}: ${message}`));
  await naming(path, () =>
    streamText(out, inputs, function* (write): Generator<void, void, void> {
      const summary = yield* replayLog(log, (fault) => {
        raiseExitStatus(EXIT.finding);
        write(`${describeFault(fault)}\n`);
      });
      if (summary.reads === 0) warn(`${path}: it holds no read, so there was nothing to check`);
      write(`${describeReplay(summary).join("\n")}\n`);
    }),
  );
}
