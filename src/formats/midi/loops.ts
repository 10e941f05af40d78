import type { MidiEvent } from "midi-file";
import type { Score } from "../../data/score.js";
import type { TempoMap } from "../../data/tempo-map.js";
import { ANY_SECTION, BLOCK_TEXT, JUMP_TEXT } from "./seq64.js";

const START_TEXT = /^(loop[ _-]?(start|begin|point)?|\[)$/i;
const END_TEXT = /^(loop[ _-]?end|\])$/i;

/** Start and end controllers as MusyX tools use them, and as XMI and EMIDI do. Each counts only with its partner. */
const CONTROLLER_PAIRS = [
  [102, 103],
  [116, 117],
];

/** RPG Maker's loop start. EMIDI gives it another meaning, and is known by its use of the controller before. */
const RPG_MAKER_START = 111;

export const LOOP_TEXT = { start: "loopStart", end: "loopEnd" } as const;

/** The ticks at which a file marks its loop, in order. */
export interface LoopMarks {
  starts: number[];
  ends: number[];
  /** The controllers that were read as marks. */
  controllers: number[];
}

/** Text markers count first, then each convention that uses controllers. */
export function findLoopMarks(events: { tick: number; event: MidiEvent }[]): LoopMarks {
  const ticksOf = (test: (event: MidiEvent) => boolean): number[] =>
    events.filter(({ event }) => test(event)).map(({ tick }) => tick);
  const textTicks = (pattern: RegExp): number[] =>
    ticksOf((event) => (event.type === "marker" || event.type === "cuePoint") && pattern.test(event.text.trim()));
  const controllerTicks = (controller: number): number[] =>
    ticksOf((event) => event.type === "controller" && event.controllerType === controller);

  const text = { starts: textTicks(START_TEXT), ends: textTicks(END_TEXT), controllers: [] };
  if (text.starts.length > 0 || text.ends.length > 0) return text;
  for (const controllers of CONTROLLER_PAIRS) {
    const [starts, ends] = controllers.map(controllerTicks);
    if (starts.length > 0 && ends.length > 0) return { starts, ends, controllers };
  }
  if (controllerTicks(RPG_MAKER_START - 1).length > 0) return text;
  return { starts: controllerTicks(RPG_MAKER_START), ends: [], controllers: [RPG_MAKER_START] };
}

/**
 * Adds seq64's loop where no start is marked. It loops at a jump to a block, or else from the end back to the first
 * section after the opening. Markers are sections only in a file that is known to be for one of the games.
 */
export function withSectionLoop(
  marks: LoopMarks,
  events: { tick: number; event: MidiEvent }[],
  isForGame: boolean,
): LoopMarks {
  if (marks.starts.length > 0) return marks;
  const blocks = new Map<string | undefined, number>();
  let afterOpening: number | undefined;
  for (const { tick, event } of events) {
    const named = (pattern: RegExp): string | undefined =>
      event.type === "text" ? pattern.exec(event.text)?.[1].trim().toLowerCase() : undefined;
    const [block, jump] = [named(BLOCK_TEXT), named(JUMP_TEXT)];
    const target = jump === "start" ? (blocks.get(jump) ?? 0) : blocks.get(jump);
    if (target !== undefined) return { ...marks, starts: [target], ends: [tick] };
    if (block !== undefined) blocks.set(block, tick);
    const isSection =
      block !== undefined || (isForGame && event.type === "marker" && ANY_SECTION.test(event.text.trim()));
    if (isSection && tick > 0) afterOpening ??= tick;
  }
  if (afterOpening === undefined || afterOpening >= (marks.ends.at(-1) ?? Infinity)) return marks;
  return { ...marks, starts: [afterOpening] };
}

/** Makes the score loop at the marks, and drops the notes that are then never reached. */
export function applyLoop(score: Score, { starts, ends }: LoopMarks, time: TempoMap): void {
  if (starts.length === 0 && ends.length === 0) return;
  const start = starts.at(-1) ?? 0;
  const end = ends.at(-1) ?? score.length;
  if (start >= end) {
    score.warnings.push(`${time.describe(start)}: the loop starts at or after its end, so it is ignored`);
    return;
  }
  if (new Set(starts).size > 1 || new Set(ends).size > 1) {
    score.warnings.push(`${time.describe(start)}: several loops are marked, and only this last one is used`);
  }
  score.loopStart = start;
  score.length = end;
  let unreached = 0;
  for (const part of score.parts) {
    const reached = part.notes.filter((note) => note.tick < end);
    unreached += part.notes.length - reached.length;
    part.notes = reached;
  }
  if (unreached > 0) {
    score.warnings.push(
      `${time.describe(end)}: the song loops here, so the notes that follow (${unreached}) are left out`,
    );
  }
}

/** A last note that is let go this many beats late does not begin another bar. */
const OVERHANG_BEATS = 1 / 4;

/** The bar line on which a piece ends. Each time signature begins a bar, and 4/4 holds until the first. */
export function lastBarLine(score: Score, events: { tick: number; event: MidiEvent }[]): number {
  const { ticksPerBeat, length, tempos, parts } = score;
  // SMPTE time has no beats.
  if (tempos.length === 0) return length;
  const lastOnset = parts.reduce((last, { notes }) => Math.max(last, notes.at(-1)?.tick ?? 0), 0);
  const earliest = Math.min(length, Math.max(lastOnset + 1, length - OVERHANG_BEATS * ticksPerBeat));
  let [from, bar] = [0, 4 * ticksPerBeat];
  for (const { tick, event } of events) {
    if (event.type !== "timeSignature" || tick >= earliest) continue;
    const ticks = (4 * ticksPerBeat * event.numerator) / event.denominator;
    if (ticks >= 1 && Number.isFinite(ticks)) [from, bar] = [tick, ticks];
  }
  return Math.ceil(from + Math.ceil((earliest - from) / bar) * bar);
}
