import type { Eau, EauEvent } from "../model.js";
import { Player, type SynthCache } from "../synth/player.js";
import { clamp, endFadeGain, FRAMES_PER_MS } from "../synth/units.js";
import { msLeft, type Take } from "./takes.js";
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
  const play = notePlayer(eau, take, cache);
  const { velocity } = take.model.note;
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

/** Gives a function that plays the take's model alone on its channel, at any velocity. */
function notePlayer(eau: Eau, take: Take, cache: SynthCache): (velocity: number) => Float32Array[] {
  const { channel } = take.track;
  const { note } = take.model;
  const { lengthMs } = take;
  const run = (events: EauEvent[]): Float32Array[] => {
    const sides = [0, 1].map(() => new Float32Array(lengthMs * FRAMES_PER_MS));
    const solo = { ...eau, channels: [channel], events, lengthMs };
    new Player(solo, { stereo: true, repeat: false, cache, startMs: note.ms }).render(sides);
    return sides;
  };
  // A waveshaper turns silence into a constant offset, which belongs to no note.
  const idle = channel.post.some(({ kind }) => kind === "waveshaper") ? run([]) : undefined;
  const end = msLeft(eau, take) * FRAMES_PER_MS;
  return (velocity) => {
    const sides = run([{ ...note, ms: 0, velocity }, ...take.wheel]);
    for (const [side, samples] of sides.entries()) {
      for (let frame = 0; frame < samples.length; frame++) {
        const level = (samples[frame] - (idle?.[side][frame] ?? 0)) * endFadeGain(end - frame, eau.fadeMs);
        // A runaway filter gives NaN, which the native output also plays as silence.
        samples[frame] = clamp(level, -1, 1) || 0;
      }
    }
    return sides;
  };
}

/** The root of the sum of squares. */
function loudness(sides: readonly Float32Array[]): number {
  let energy = 0;
  for (const samples of sides) for (let frame = 0; frame < samples.length; frame++) energy += samples[frame] ** 2;
  return Math.sqrt(energy);
}

function audibleCeilings(samples: Float32Array): number[] {
  const levels = Array.from({ length: Math.ceil(samples.length / WINDOW_FRAMES) }, (_, index) => {
    const window = samples.subarray(index * WINDOW_FRAMES, (index + 1) * WINDOW_FRAMES);
    return loudness([window]) / Math.sqrt(WINDOW_FRAMES);
  });
  for (let index = levels.length - 2; index >= 0; index--) levels[index] = Math.max(levels[index], levels[index + 1]);
  return levels.filter((level) => level > SILENCE * levels[0]);
}
