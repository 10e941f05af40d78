/** A synthesised sound, before compression. Its samples lie within ±1. */
export interface Recording {
  signal: Float64Array;
  sampleRate: number;
  /** The MIDI key that it sounds, for a pitched sound. */
  rootKey?: number;
  /** The loop runs from here to the end. */
  loopStart?: number;
}

export const TURN = 2 * Math.PI;

/** Leaves room for the codec's error and the resampler's overshoot. */
const MAX_PEAK = 0.92;
const FADE_SHARE = 0.4;

export const hertzOf = (key: number): number => 440 * 2 ** ((key - 69) / 12);

/** A repeatable source of numbers from 0 to 1, so that every build gives the same font. */
export function randomSource(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export interface NoiseBand {
  hertz: number;
  /** The higher, the narrower. */
  q: number;
  /** RMS level at the start. */
  level: number;
  /** Seconds in which it falls by a factor of e. */
  decay: number;
}

/** Adds band-passed noise, shaped by `shape` of the time in seconds as well as by its own decay. */
export function addNoise(
  { signal, sampleRate }: Recording,
  { hertz, q, level, decay }: NoiseBand,
  shape: (seconds: number) => number = () => 1,
): void {
  const random = randomSource(Math.round(hertz));
  const angle = TURN * Math.min(hertz / sampleRate, 0.4);
  const damping = Math.sin(angle) / (2 * q);
  const band = new Float64Array(signal.length);
  let [in1, in2, out1, out2] = [0, 0, 0, 0];
  for (let n = 0; n < band.length; n++) {
    const input = random() - 0.5;
    band[n] = (damping * (input - in2) + 2 * Math.cos(angle) * out1 - (1 - damping) * out2) / (1 + damping);
    [in1, in2, out1, out2] = [input, in1, band[n], out1];
  }
  const gain = level / rms(band);
  band.forEach((value, n) => {
    signal[n] += gain * value * Math.exp(-n / sampleRate / decay) * shape(n / sampleRate);
  });
}

export function rms(signal: Float64Array): number {
  return Math.sqrt(signal.reduce((sum, value) => sum + value * value, 0) / signal.length);
}

/** Multiplies by `gain`, or by less if that would take the peak above `maxPeak`. */
export function amplify(signal: Float64Array, gain: number, maxPeak: number = MAX_PEAK): void {
  const peak = signal.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const safeGain = Math.min(gain, maxPeak / peak);
  for (let n = 0; n < signal.length; n++) signal[n] *= safeGain;
}

/** Rises smoothly from 0 at 0 to 1 at 1, and stays there. */
export function ease(x: number): number {
  return x >= 1 ? 1 : 0.5 - 0.5 * Math.cos(Math.PI * Math.max(0, x));
}

/** Brings a sound that has no loop to silence at its end. */
export function fadeOut(signal: Float64Array): void {
  for (let n = 0; n < signal.length; n++) signal[n] *= ease((1 - n / signal.length) / FADE_SHARE);
}
