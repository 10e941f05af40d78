/** Finds the AI's register accesses and interrupts in a text trace, in JSON Lines, or in a log of ares's tracer. */
import * as v from "valibot";
import { AI_REGISTERS, type AiAccessKind, type AiRegister } from "../../../ai/registers.js";
import { InputError } from "../../../common/errors.js";
import { integer, parseJson, u32, validate } from "../../capture/json.js";
import { TRACE_VERSION } from "../formats.js";

export interface LogTime {
  frame: number;
  clock: number;
}

export interface LoggedAccess {
  /** From 1. */
  line: number;
  kind: AiAccessKind;
  register: AiRegister;
  value: number;
  /** ares logs none. */
  time?: LogTime;
}

export interface LoggedInterrupt {
  line: number;
  kind: "interrupt";
  time: LogTime;
}

export type LogEntry = LoggedAccess | LoggedInterrupt;

type Access = Omit<LoggedAccess, "line">;
type Entry = Access | Omit<LoggedInterrupt, "line">;

const count = integer(0, Number.MAX_SAFE_INTEGER);
const versionSchema = v.object({ version: v.optional(integer(1, Number.MAX_SAFE_INTEGER), 1) });
const kindSchema = v.object({ kind: v.string("the name of a kind of event") });
const timeSchema = v.object({ frame: count, clock: count });
const accessSchema = v.object({ ...timeSchema.entries, register: v.picklist(AI_REGISTERS), value: u32 });

/** The line that tells of a breakpoint may repeat an access. */
const TEXT_SIGN = /^(?!Stopped at ).*\bai\.(read|write)\b/i;
const TEXT_LINE = /^(\d+)\s+(\d+)\s+[\d.,]+\s+ai\.(read|write)\s+(\w+)\s*=\s*0x([\da-f]{8})\b/i;
const TEXT_INTERRUPT = /^(\d+)\s+(\d+)\s+[\d.,]+\s+ai\.interrupt\b/i;
// The prefix "AI I/O:" is a setting of ares, so a line may lack it.
const ARES_SIGN = /\bAI I\/O\b|\bAI_\w+\s*(=>|<=)/i;
const ARES_LINE = /\bAI_(\w+)\s*(=>|<=)\s*(?:0x)?([\da-f]{8})\b/i;
const ARES_NAMES = new Map([
  ["DRAM_ADDRESS", "DRAM_ADDR"],
  ["LENGTH", "LEN"],
]);

/** Lines about anything else are passed over. A damaged line is an error, unless the log was cut off within it. */
export function* readLog(lines: Iterable<string>, warn: (message: string) => void): Generator<LogEntry, void> {
  let line = 0;
  let damage: InputError | undefined;
  let previous: LoggedAccess | undefined;
  for (const text of lines) {
    if (damage) throw damage;
    let entry: Entry | undefined;
    try {
      entry = parseLine(text, `line ${++line}`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      damage = error;
    }
    if (entry?.kind === "interrupt") yield { line, ...entry };
    else if (entry) {
      if (previous) checkOrder(previous, entry, line);
      previous = { line, ...entry };
      yield previous;
    }
  }
  if (!previous) throw damage ?? new InputError("it holds no AI register access, in our formats or in ares's");
  if (damage) warn(`the last line is cut short, and is left out: ${damage.message}`);
}

function checkOrder({ time: before }: Access, { time }: Access, line: number): void {
  if (!before !== !time) throw new InputError(`line ${line}: lines with a clock and lines without one are mixed`);
  if (before && time && time.clock < before.clock) {
    throw new InputError(`line ${line}: the clock goes back from ${before.clock} to ${time.clock}`);
  }
}

function parseLine(text: string, where: string): Entry | undefined {
  if (/^\{\s*"/.test(text)) return parseJsonLine(text, where);
  if (text.startsWith("#")) return undefined;
  if (/"ai\.(read|write)"/.test(text)) throw new InputError(`${where}: expected one whole JSON object on each line`);
  if (TEXT_SIGN.test(text)) return parseTextLine(text, where);
  if (ARES_SIGN.test(text)) return parseAresLine(text, where);
  const [, frame, clock] = TEXT_INTERRUPT.exec(text) ?? [];
  return clock ? interruptAt({ frame: Number(frame), clock: Number(clock) }) : undefined;
}

/** Interrupts are optional, so a line that does not say when is passed over. */
function interruptAt(fields: unknown): Entry | undefined {
  const { success, output } = v.safeParse(timeSchema, fields);
  return success ? { kind: "interrupt", time: output } : undefined;
}

function parseJsonLine(text: string, where: string): Entry | undefined {
  if (text.includes('"traceEvents"')) throw new InputError("Chrome trace events cannot be replayed: use text or jsonl");
  const json = parseJson(text, where);
  const { version } = validate(versionSchema, json, where);
  if (version > TRACE_VERSION) {
    throw new InputError(`${where}: the trace has version ${version}, but this release reads up to ${TRACE_VERSION}`);
  }
  const { kind } = validate(kindSchema, json, where);
  if (kind === "ai.interrupt") return interruptAt(json);
  if (kind !== "ai.read" && kind !== "ai.write") return undefined;
  const { register, value, ...time } = validate(accessSchema, json, where);
  return { kind: kind === "ai.read" ? "read" : "write", register, value, time };
}

function parseTextLine(text: string, where: string): Access {
  const [, frame, clock, kind, name, value] = TEXT_LINE.exec(text) ?? [];
  if (!value) throw new InputError(`${where}: expected frame, clock, seconds and kind, then such as LEN = 0x00000230`);
  const fields = { frame: Number(frame), clock: Number(clock), register: name.toUpperCase(), value: fromHex(value) };
  const { register, value: word, ...time } = validate(accessSchema, fields, where);
  return { kind: kind.toLowerCase() === "read" ? "read" : "write", register, value: word, time };
}

function parseAresLine(text: string, where: string): Access | undefined {
  const [, spelling, arrow, value] = ARES_LINE.exec(text) ?? [];
  if (!value) throw new InputError(`${where}: expected an access with eight hex digits, such as AI_LENGTH => 00000230`);
  const kind = arrow === "=>" ? "read" : "write";
  const name = spelling.toUpperCase();
  // The two spare words of the block read as LEN, and take no write.
  if (name === "UNKNOWN") return kind === "read" ? { kind, register: "LEN", value: fromHex(value) } : undefined;
  const register = AI_REGISTERS.find((known) => known === (ARES_NAMES.get(name) ?? name));
  if (!register) throw new InputError(`${where}: the AI has no register AI_${name.slice(0, 40)}`);
  return { kind, register, value: fromHex(value) };
}

function fromHex(digits: string): number {
  return Number.parseInt(digits, 16);
}

const LONGEST_LINE = 1 << 20;
/** Some Windows tools double the carriage return. */
const LINE_END = /\r{0,2}\n|\r/;

/**
 * The lines of a log that may be too large to hold. As with `split`, the last is empty if the log ends with a newline.
 * Only ASCII matters in a log, so UTF-16 and UTF-32 are read by dropping their zeros and their mark.
 */
export function* linesOf(chunks: Iterable<Uint8Array>): Generator<string, void> {
  const decoder = new TextDecoder();
  let rest = "";
  let unbrokenBytes = 0;
  for (const chunk of chunks) {
    const text = rest + decoder.decode(chunk, { stream: true }).replaceAll("\0", "");
    // A newline may yet follow these.
    const held = text.slice(-2).replace(/^.*[^\r]/s, "");
    const lines = text.slice(0, text.length - held.length).split(LINE_END);
    rest = lines.pop() + held;
    unbrokenBytes = lines.length > 0 ? 0 : unbrokenBytes + chunk.length;
    if (unbrokenBytes > LONGEST_LINE)
      throw new InputError(`not a trace: it has a line of over ${LONGEST_LINE >> 20} MiB`);
    yield* lines.map(trimmed);
  }
  yield* rest.split(LINE_END).map(trimmed);
}

function trimmed(line: string): string {
  return line.replace(/^[\s\ufffd]+/, "").trimEnd();
}
