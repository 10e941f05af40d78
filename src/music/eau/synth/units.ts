import { type ByVelocity, MAX_VELOCITY } from "../../../formats/eau/model.js";

// Egg computes in 32-bit floats. Rates are rounded as it rounds them, because a last-bit error in one grows
// into a phase error that can be heard against its output.
const { fround } = Math;

export const NATIVE_RATE = 32000;
export const FRAMES_PER_MS = NATIVE_RATE / 1000;
/** The synthesiser's block. It affects the sound, since finished voices are dropped only between blocks. */
export const BLOCK_FRAMES = 2048;
/** A phase is a 32-bit fraction of a cycle. */
export const CYCLE = 2 ** 32;

/** Where a song's free-running oscillators stand. */
export interface Clock {
  beatMs: number;
  /** Frames since the song began. */
  startFrame: number;
}

const HALF_CYCLE = CYCLE / 2;
const A4_KEY = 69;

/** `ratio` to the power of `count`, rounded after each multiplication. */
function climb(start: number, ratio: number, count: number): number {
  let value = start;
  for (let step = 0; step < count; step++) value = fround(value * fround(ratio));
  return value;
}

const SEMITONE = 2 ** (1 / 12);
const SEMITONE_RATIOS = Float32Array.from({ length: 12 }, (_, semitones) => climb(1, SEMITONE, semitones));
const CENT_RATIOS = Float32Array.from({ length: 100 }, (_, cents) =>
  climb(climb(1, 2 ** (1 / 1200), cents % 10), 2 ** (1 / 120), Math.floor(cents / 10)),
);

/** In cycles a frame. */
export function keyFrequency(key: number): number {
  const octaves = Math.floor((key - A4_KEY) / 12);
  return Math.min(0.5, climb(fround(440 / NATIVE_RATE), SEMITONE, key - A4_KEY - octaves * 12) * 2 ** octaves);
}

/** The frequency ratio of a whole number of cents. */
export function centsRatio(cents: number): number {
  const size = Math.abs(cents);
  const octaves = 2 ** Math.floor(size / 1200);
  const coarse = SEMITONE_RATIOS[Math.floor((size % 1200) / 100)];
  const fine = CENT_RATIOS[size % 100];
  return cents > 0 ? fround(coarse * fine) * octaves : fround(fround(1 / coarse) * fround(1 / fine)) / octaves;
}

export function wheelCents(range: number, position: number): number {
  return Math.trunc(fround(range * position));
}

/** Deliberate: a step of half a cycle or more, either way, becomes exactly half, as Egg's overflow does on x86. */
export function phaseStep(step: number): number {
  return step < HALF_CYCLE && step > -HALF_CYCLE ? step | 0 : HALF_CYCLE;
}

export function keyStep(key: number, cents: number): number {
  return phaseStep(fround(Math.trunc(keyFrequency(key) * CYCLE) * centsRatio(cents)));
}

function exactFrames(beats: number, beatMs: number): number {
  return fround(fround(fround(beatMs / 1000) * beats) * NATIVE_RATE);
}

export function beatFrames(beats: number, beatMs: number): number {
  return Math.trunc(exactFrames(beats, beatMs));
}

/** The phase step of an oscillator whose period is `beats`. A period of 0 stands still. */
export function beatStep(beats: number, beatMs: number): number {
  return beats > 0 ? fround(CYCLE / exactFrames(beats, beatMs)) >>> 0 : 0;
}

export function atVelocity([soft, loud]: ByVelocity, velocity: number): number {
  const share = fround(velocity / MAX_VELOCITY);
  return fround(fround(soft * fround(1 - share)) + fround(loud * share));
}

/** Left and right gains for a pan from -1 to 1. The centre is at full level on both sides. */
export function panGains(pan: number): [number, number] {
  const limited = clamp(pan, -1, 1);
  return [Math.min(1, 1 - limited), Math.min(1, 1 + limited)];
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** The level of the straight fade that ends a song, `framesLeft` before silence. */
export function endFadeGain(framesLeft: number, fadeMs: number): number {
  return framesLeft > 0 ? Math.min(1, framesLeft / (fadeMs * FRAMES_PER_MS)) : 0;
}
