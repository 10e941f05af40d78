import { extname } from "node:path";
import type { TvType } from "../../../ai/timing.js";
import { InputError } from "../../../common/errors.js";
import type { Steps } from "../../../common/steps.js";
import { readCapture } from "../../../harness/capture/read-inputs.js";
import { PlaybackFault } from "../../../harness/fault.js";
import { ChromeFormat } from "../../../harness/trace/chrome.js";
import type { EventSink } from "../../../harness/trace/events.js";
import { JSON_LINES_FORMAT, TEXT_FORMAT, type TraceFormat } from "../../../harness/trace/formats.js";
import { traceRspCapture } from "../../../harness/trace/rsp-capture.js";
import { stageSource } from "../../input/stage.js";
import { tracePlayable } from "../../render/trace.js";
import type { TraceFlags } from "../commands/trace.js";
import { discover } from "../discover.js";
import { loadEntries } from "../entries.js";
import { InputFiles } from "../input-files.js";
import { naming } from "../naming.js";
import { fail, warn } from "../terminal.js";
import { streamText } from "../text-output.js";

const FORMAT_BY_EXTENSION: Readonly<Record<string, TraceFlags["format"]>> = { ".jsonl": "jsonl", ".json": "chrome" };

interface Subject {
  label: string;
  tv: TvType;
  run(sink: EventSink): Steps<void>;
}

export async function trace(path: string | undefined, flags: TraceFlags): Promise<void> {
  const inputs = new InputFiles();
  const subject = await openSubject(path, flags, inputs);
  const format = chooseFormat(flags, subject.tv);
  const outcome = await streamText(flags.out ?? "-", inputs, (write) => writeTrace(subject, format, write));
  if (outcome?.fault) fail(`${subject.label}: ${outcome.fault.message}`);
  else if (outcome?.events === 0) warn(`${subject.label}: no event passed the filters`);
}

/** A fault does not spoil the trace: what led up to it is the point. */
function* writeTrace(
  subject: Subject,
  format: TraceFormat,
  write: (text: string) => void,
): Steps<{ events: number; fault?: PlaybackFault }> {
  let events = 0;
  let fault: PlaybackFault | undefined;
  write(format.begin());
  try {
    yield* subject.run((event) => {
      events++;
      write(format.event(event));
    });
  } catch (error) {
    if (!(error instanceof PlaybackFault)) throw error;
    fault = error;
  }
  write(format.end());
  return { events, fault };
}

function chooseFormat({ format, out = "" }: TraceFlags, tv: TvType): TraceFormat {
  const name = format ?? FORMAT_BY_EXTENSION[extname(out).toLowerCase()];
  if (name === "chrome") return new ChromeFormat(tv);
  return name === "jsonl" ? JSON_LINES_FORMAT : TEXT_FORMAT;
}

async function openSubject(path: string | undefined, flags: TraceFlags, inputs: InputFiles): Promise<Subject> {
  const { seconds, rspBudget, lateCarry, underrunFill } = flags;
  const filter = { kinds: flags.kind, frames: flags.frames, players: flags.player, channels: flags.channel };
  const paths = path === undefined ? [] : [path];
  if (/\.(jsonl|log|trace)$/i.test(path ?? "")) throw new InputError(`${path}: to replay a trace, add --replay`);
  const entries = await loadEntries(paths, flags, inputs);
  if (entries.length > 1) {
    throw new InputError(`trace follows one thing, not ${entries.length}: name one file or capture, or use --sequence`);
  }
  const [{ label, stage, setup }] = entries;
  const [found] = discover(paths, { description: "captures" });
  const capture =
    found?.kind === "capture" ? await naming(label, () => readCapture(inputs.capture(found.path))) : undefined;
  if (capture?.kind === "rsp") {
    const tasks = { ...capture, microcode: flags.microcode ?? capture.microcode };
    if (seconds !== undefined) warn(`${label}: its tasks have no time, so --seconds is ignored; --frames picks tasks`);
    return { label, tv: "ntsc", run: (sink) => traceRspCapture(tasks, sink, filter) };
  }
  const playable = await naming(
    label,
    capture ? () => stageSource({ kind: "capture", name: found.name, capture }, setup) : stage,
  );
  for (const warning of playable.warnings) warn(`${label}: ${warning}`);
  const options = { seconds, filter, rspBudget, lateCarry, underrunFill };
  return { label, tv: playable.scenario.tv, run: (sink) => tracePlayable(playable, sink, options) };
}
