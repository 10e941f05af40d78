import { frameSeconds } from "../../../../ai/timing.js";
import type { Note, Score } from "../../../data/score.js";
import { TEMPO_CEILING, TRUE_TICK_RATE_AT_CEILING } from "../../voicing.js";

const UPDATE_MS = (1000 * frameSeconds("ntsc")) / 3;
const TICK_MS = 1000 / TRUE_TICK_RATE_AT_CEILING;
/** A player takes two updates at 120 BPM to reach its first tick, and keeps what is over. */
const HEAD_START_TICKS = ((2 * 120) / TEMPO_CEILING) * (UPDATE_MS / TICK_MS) - 1;
/** A driver that has just started makes longer buffers until the AI has its cushion, which delays all that follows. */
const CUSHION = { delayMs: 3, afterMs: 70 } as const;

/**
 * Moves each note of a score in milliseconds to the tick that is heard nearest to its time. That is not always the
 * nearest tick: ticks fall on the driver's updates, and at the highest tempo one update in 598 has none.
 */
export function alignToDriver(score: Score): Score {
  const loopStart = score.loopStart === undefined ? undefined : tickHeardAt(score.loopStart);
  const length = score.length + (loopStart ?? 0) - (score.loopStart ?? 0);
  const align = (note: Note): Note => {
    const beforeLoop = loopStart && note.tick < (score.loopStart ?? 0);
    return { ...note, tick: Math.min(tickHeardAt(note.tick), (beforeLoop ? loopStart : length) - 1) };
  };
  return { ...score, loopStart, length, parts: score.parts.map((part) => ({ ...part, notes: part.notes.map(align) })) };
}

/** The score's time for the tick that is heard nearest to `ms`. */
function tickHeardAt(ms: number): number {
  const nearest = Math.round(ms / TICK_MS);
  const error = (tick: number): number => Math.abs(heardMs(tick) - ms);
  const candidates = [nearest - 2, nearest - 1, nearest, nearest + 1].filter((tick) => tick >= 0);
  return Math.round(TICK_MS * candidates.reduce((a, b) => (error(b) < error(a) ? b : a)));
}

function heardMs(tick: number): number {
  const ms = UPDATE_MS * Math.ceil(((tick - HEAD_START_TICKS) * TICK_MS) / UPDATE_MS);
  return ms + CUSHION.delayMs * Math.min(1, ms / CUSHION.afterMs);
}
