import type { MidiEvent } from "midi-file";
import type { Score } from "../../data/score.js";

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
