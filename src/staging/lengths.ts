import { FRAME_CLOCKS, type TvType, VI_CLOCK_RATE } from "../../ai/timing.js";
import { InputError, LIMITS } from "../../common/errors.js";

/** How a render without a stated length ends. Times are in seconds. */
export const LENGTHS = {
  loops: 2,
  fade: 8,
  /** A quicker loop is a script that waits for the game, not music that repeats. */
  shortestLoop: 0.25,
  /** Longer than any reverb's delay, so that an echo cannot follow. */
  quietTail: 0.5,
  /** For notes that ring on after the sequence has ended. */
  longestTail: 20,
  longestSilence: 30,
  /** For a song that neither ends nor loops. */
  longestPass: 15 * 60,
  /** Many sound effects, and all ambiences, go on until the game stops them. */
  longestSfx: 20,
  ambience: 60,
  shortFade: 2,
} as const;

/** By the whole rate that a file states, so that players show exactly `seconds`. */
export function framesIn(seconds: number, rate: number): number {
  if (!(seconds >= 0 && seconds <= LIMITS.renderSeconds)) {
    throw new InputError(`a render lasts from 0 to ${LIMITS.renderSeconds} s, not ${seconds}`);
  }
  return Math.round(seconds * Math.round(rate));
}

/** The video frame that begins nearest to a time. */
export function frameAt(seconds: number, tv: TvType): number {
  return Math.round(framesIn(seconds, VI_CLOCK_RATE[tv]) / FRAME_CLOCKS[tv]);
}
