import type { Eau } from "../../../formats/eau/model.js";
import { msLeft } from "../notes.js";
import type { SynthCache } from "../synth/player.js";
import { FRAMES_PER_MS } from "../synth/units.js";
import { loudness, soloPlayer } from "./solo.js";
import type { Take } from "./takes.js";
import { SILENCE } from "./traits.js";

/** The span over which `ceilings` are measured. */
export const WINDOW_MS = 10;
export const WINDOW_FRAMES = WINDOW_MS * FRAMES_PER_MS;

/** A take as Egg plays it, folded to one channel. */
export interface Recording {
  take: Take;
  /** On the scale of the native output. */
  samples: Float32Array;
  /** Where it sits, in radians: the left side has its cosine and the right its sine. */
  angle: number;
  /** For each window that is kept, the highest RMS level of it and those after it. */
  ceilings: number[];
  /** The level of a member's velocity, as a share of the model's. */
  gainAt(velocity: number): number;
}

export function record(eau: Eau, take: Take, cache: SynthCache): Recording {
  const { velocity, ms: startMs } = take.model.note;
  const excerpt = { startMs, lengthMs: take.lengthMs, leftMs: msLeft(eau, take.members[0].note.ms) };
  const solo = soloPlayer(eau, take.track.channel, excerpt, cache);
  const play = (at: number): Float32Array[] => solo([{ ...take.model.note, ms: 0, velocity: at }, ...take.wheel]);
  const [left, right] = play(velocity);
  const angle = Math.atan2(loudness([right]), loudness([left]));
  const [toLeft, toRight] = [Math.cos(angle), Math.sin(angle)];
  const samples = left.map((sample, frame) => toLeft * sample + toRight * right[frame]);

  // Post stages may distort, so the levels of the softest and loudest members are measured and not worked out.
  const own = loudness([left, right]);
  const [softest, loudest] = [Math.min, Math.max].map((pick) => {
    const end = take.members.reduce((found, { note }) => pick(found, note.velocity), velocity);
    return { velocity: end, gain: end === velocity || own === 0 ? 1 : loudness(play(end)) / own };
  });
  const gainAt = (wanted: number): number => {
    const end = wanted < velocity ? softest : loudest;
    return wanted === velocity ? 1 : 1 + ((end.gain - 1) * (wanted - velocity)) / (end.velocity - velocity);
  };
  return { take, samples, angle, ceilings: audibleCeilings(samples), gainAt };
}

function audibleCeilings(samples: Float32Array): number[] {
  const levels = Array.from({ length: Math.ceil(samples.length / WINDOW_FRAMES) }, (_, index) => {
    const window = samples.subarray(index * WINDOW_FRAMES, (index + 1) * WINDOW_FRAMES);
    return loudness([window]) / Math.sqrt(WINDOW_FRAMES);
  });
  for (let index = levels.length - 2; index >= 0; index--) levels[index] = Math.max(levels[index], levels[index + 1]);
  return levels.filter((level) => level > SILENCE * levels[0]);
}
