// Shorthand for the games' spec tables, in which most values are the same throughout.

import type { AudioSpec, CacheSizes, ReverbSpec } from "../config.js";

export function reverb(windowSize: number, decayRatio: number, changes: Partial<ReverbSpec> = {}): ReverbSpec {
  return {
    downsampleRate: 1,
    windowSize,
    decayRatio,
    subDelay: 0,
    subVolume: 0,
    volume: 0x7fff,
    leakRightToLeft: 0,
    leakLeftToRight: 0,
    mixIntoReverb: -1,
    mixGain: 0,
    lowPassLeft: 0,
    lowPassRight: 0,
    ...changes,
  };
}

/** A reverb with the same low-pass filter on both sides. */
export function muffled(windowSize: number, decayRatio: number, cutoff: number): ReverbSpec {
  return reverb(windowSize, decayRatio, { lowPassLeft: cutoff, lowPassRight: cutoff });
}

/** A muffled reverb whose sides also leak into each other. */
export function diffuse(windowSize: number, decayRatio: number, cutoff: number, leak: number): ReverbSpec {
  return { ...muffled(windowSize, decayRatio, cutoff), leakRightToLeft: leak, leakLeftToRight: leak, mixGain: 0x3000 };
}

/** A long reverb whose echoes turn from side to side. */
export function swirling(downsampleRate: number, decayRatio: number): ReverbSpec {
  const leaks = { leakRightToLeft: 0xd000, leakLeftToRight: 0x3000 };
  return reverb(0x50, decayRatio, { downsampleRate, ...leaks, mixGain: 0x3000 });
}

/** Reverb 0 of every spec, which music uses. The others are for the scene's sound effects. */
const MUSIC_REVERB = reverb(0x30, 0x3000, { mixGain: 0x3000 });

type Changes = Partial<Omit<AudioSpec, "caches" | "reverbs">> & { caches?: Partial<CacheSizes> };

export function specMaker(
  usual: Omit<AudioSpec, "reverbs">,
): (sceneReverbs: ReverbSpec[], changes?: Changes) => AudioSpec {
  return (sceneReverbs, changes = {}) => ({
    ...usual,
    ...changes,
    reverbs: [MUSIC_REVERB, ...sceneReverbs],
    caches: { ...usual.caches, ...changes.caches },
  });
}

/** Both games have these. */
export const SLIGHT = reverb(0x20, 0x800);
export const ROOM = muffled(0x30, 0x1800, 11);
