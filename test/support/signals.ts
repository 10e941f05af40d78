/** Repeatable numbers from 0 up to 1. */
export function seededRandom(seed: number) {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** Interleaved samples of a function of time and channel. */
export function sampled(sound: (time: number, channel: number) => number, rate: number, seconds: number, channels = 1) {
  const samples = new Float32Array(Math.round(rate * seconds) * channels);
  for (let i = 0; i < samples.length; i++) samples[i] = sound(Math.floor(i / channels) / rate, i % channels);
  return samples;
}

export const sine =
  (hertz: number, level = 1) =>
  (time: number) =>
    level * Math.sin(2 * Math.PI * hertz * time);
