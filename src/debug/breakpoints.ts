// Breakpoints as users write them. See docs/debugger.md.

import { InputError } from "../../common/errors.js";
import { hex, quote } from "../../common/text.js";
import { Op, PROBLEM_CODES } from "../../driver/index.js";
import { RDRAM_BYTES } from "../../harness/rdram.js";
import { EVENT_KINDS, kindsNamed } from "../../harness/trace/describe.js";
import type { EventKind } from "../../harness/trace/events.js";
import type { Symbols } from "./symbols.js";

const RDRAM_MASK = 0x1fff_ffff;
const NUMBER = "(?:0x[\\da-f]+|\\d+)";
const MAX_SUGGESTIONS = 8;

/** An instruction, in one sequence or in any. */
export interface CodeTarget {
  sequence?: number;
  offset: number;
}

export type Breakpoint = {
  /** As the user wrote it. */
  text: string;
  /** It stops on this hit and on each later one. Default 1. */
  count?: number;
} & (
  | { type: "code"; targets: CodeTarget[] }
  | { type: "frame"; frame: number }
  | { type: "event"; kinds: EventKind[]; code?: string }
  /** `start` is in RDRAM or, with `sequence`, an offset in that sequence wherever a player has it. */
  | { type: "write"; start: number; bytes: number; sequence?: number }
);

/** A label, a kind of event or a problem's code may stand without its prefix, and so may an offset in hex. */
export function parseBreakpoint(text: string, symbols: Symbols): Breakpoint {
  try {
    const [, where, count = "1"] = /^\s*(.*?)\s*(?:#(\d+))?\s*$/s.exec(text) ?? [];
    const [, prefix = "", rest = where] = /^([a-z]+)\s*[:=\s]\s*(.*)$/is.exec(where) ?? [];
    const common = { text: text.trim(), count: Math.max(1, Number(count)) };
    switch (prefix === "" ? guessPrefix(rest, symbols) : prefix.toLowerCase()) {
      case "label":
        return { ...common, type: "code", targets: labelTargets(rest, symbols) };
      case "offset":
        return { ...common, type: "code", targets: [{ offset: numberIn(rest) }] };
      case "line":
        return { ...common, type: "code", targets: lineTargets(numberIn(rest), symbols) };
      case "frame":
        return { ...common, type: "frame", frame: numberIn(rest.replace(/^@/, "")) };
      case "event":
      case "kind":
        return { ...common, type: "event", kinds: kindsIn(rest) };
      case "problem":
        return { ...common, type: "event", kinds: ["problem"], code: problemCode(rest) };
      case "write":
        return { ...common, type: "write", ...writeRange(rest, symbols) };
      default:
        throw new InputError(`expected label, offset, line, frame, event, problem or write before ${quote(rest)}`);
    }
  } catch (error) {
    throw error instanceof InputError ? new InputError(`breakpoint ${quote(text)}: ${error.message}`) : error;
  }
}

function guessPrefix(word: string, symbols: Symbols): string {
  if (/^0x[\da-f]+$/i.test(word)) return "offset";
  if (word.startsWith("@")) return "frame";
  if (/^\d+$/.test(word)) throw new InputError(`write frame:${word}, offset:${word} or line:${word}`);
  if (word === "") throw new InputError("it is empty");
  if (labelsOf(symbols).some(({ name }) => name === word)) return "label";
  if (kindsNamed(word.toLowerCase()).length > 0) return "event";
  return PROBLEM_CODES.some((code) => code === word) ? "problem" : "label";
}

function numberIn(text: string): number {
  if (new RegExp(`^${NUMBER}$`, "i").test(text) && Number(text) <= 0xffff_ffff) return Number(text);
  throw new InputError(`expected a whole number, in decimal or with 0x, not ${quote(text)}`);
}

function kindsIn(text: string): EventKind[] {
  const kinds = kindsNamed(text.toLowerCase());
  if (kinds.length > 0) return kinds;
  throw new InputError(`expected one of ${EVENT_KINDS.join(", ")}, or the part before a dot`);
}

function problemCode(text: string): string {
  if (PROBLEM_CODES.some((code) => code === text)) return text;
  throw new InputError(`expected one of ${PROBLEM_CODES.join(", ")}`);
}

/** Those that the scenario starts, or that a player is running. */
function sequencesOf(symbols: Symbols): number[] {
  const started = symbols.scenario.commands.filter(({ op }) => op === Op.play || op === Op.playFrom);
  return [...new Set([...started.map(({ args }) => args[1]), ...symbols.running()])];
}

function labelsOf(symbols: Symbols, sequences = sequencesOf(symbols)): (Required<CodeTarget> & { name: string })[] {
  return sequences.flatMap((sequence) => symbols.listing(sequence).labels.map((label) => ({ ...label, sequence })));
}

/** Takes [SEQUENCE/]LABEL[+DISTANCE]. */
function labelTargets(text: string, symbols: Symbols): Required<CodeTarget>[] {
  const [, id, wanted, distance = "0"] =
    new RegExp(`^(?:(${NUMBER})/)?(.*?)(?:\\s*\\+\\s*(${NUMBER}))?$`, "is").exec(text) ?? [];
  const labels = labelsOf(symbols, id === undefined ? undefined : [Number(id)]);
  const found = labels.filter(({ name }) => name === wanted);
  if (found.length > 0) return found.map(({ sequence, offset }) => ({ sequence, offset: offset + Number(distance) }));
  const stem = wanted.toLowerCase().slice(0, 3);
  const alike = labels.filter(({ name }) => name.toLowerCase().startsWith(stem));
  const names = [...new Set((alike.length > 0 ? alike : labels).map(({ name }) => name))];
  const some = `${names.slice(0, MAX_SUGGESTIONS).join(", ")}${names.length > MAX_SUGGESTIONS ? " and more" : ""}`;
  throw new InputError(`there is no such label${names.length > 0 ? `. The sequence has ${some}` : ""}`);
}

/** A line that lays down no bytes, such as a label's, stands for the next that does. */
function lineTargets(line: number, symbols: Symbols): CodeTarget[] {
  const sequence = sequencesOf(symbols).find((id) => symbols.listing(id).isSource);
  if (sequence === undefined) throw new InputError("only assembly text has lines: give a label or an offset");
  const later = symbols.listing(sequence).lines.filter((each) => each.file === undefined && each.line >= line);
  if (later.length === 0) throw new InputError("there is no statement on or after that line");
  return [{ sequence, offset: later.reduce((first, each) => (each.line < first.line ? each : first)).offset }];
}

/** Takes ADDRESS, ADDRESS..END or a label, for a script that rewrites itself. */
function writeRange(text: string, symbols: Symbols): { start: number; bytes: number; sequence?: number } {
  const [, from, to] = new RegExp(`^(${NUMBER})(?:\\s*(?:\\.\\.|-)\\s*(${NUMBER}))?$`, "i").exec(text) ?? [];
  if (from === undefined) {
    const [{ sequence, offset }] = labelTargets(text, symbols);
    const statement = symbols.listing(sequence).lines.findLast((each) => each.offset <= offset);
    return { sequence, start: offset, bytes: statement?.offset === offset ? statement.size : 1 };
  }
  const start = numberIn(from) & RDRAM_MASK;
  const bytes = to === undefined ? 1 : (numberIn(to) & RDRAM_MASK) - start;
  if (bytes <= 0)
    throw new InputError("the end of the range is one past its last byte, so it must lie after the start");
  if (start >= RDRAM_BYTES) throw new InputError(`RDRAM ends at ${hex(RDRAM_BYTES)}`);
  return { start, bytes };
}
