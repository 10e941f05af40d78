import { readWav } from "../../common/wav/read.js";
import { encodeWav, toInt16 } from "../../common/wav/write.js";
import { sampled, seededRandom } from "../support/signals.js";

/** Sounds are functions of time, so a delayed or stretched copy is exact and owes nothing to our resampler. */
export type Sound = (time: number, channel: number) => number;

/** Plucked notes, four a second, that repeat exactly after `notes` of them. */
export function tune(seed: number, notes = 1000): Sound {
  const random = seededRandom(seed);
  const pitches = Array.from({ length: notes }, () => 200 * 2 ** (Math.floor(24 * random()) / 12 + seed / 97));
  return (time, channel) => {
    if (time < 0) return 0;
    const age = time % 0.25;
    const phase = 2 * Math.PI * pitches[Math.floor(4 * time) % notes] * age;
    const level = Math.min(1, age / 0.005, (0.25 - age) / 0.02) * Math.exp(-8 * age);
    return level * (0.3 * Math.sin(phase) + 0.1 * Math.sin(2 * phase + channel));
  };
}

export function wavOf(sound: Sound, sampleRate: number, seconds: number, channels = 2) {
  const samples = Int16Array.from(sampled(sound, sampleRate, seconds, channels), (level) => toInt16(0x8000 * level));
  return readWav(encodeWav({ sampleRate, channels, samples }));
}

export function recorded(sound: Sound, { delay = 0, ppm = 0, gain = 1, noise = 0, offset = 0 }): Sound {
  const random = seededRandom(7);
  return (time, channel) =>
    gain * sound((time - delay) / (1 + ppm / 1e6), channel) + noise * (2 * random() - 1) + offset;
}

/** `sound`, with `other` in its place for a while. */
export function spliced(sound: Sound, from: number, to: number, other: Sound): Sound {
  return (time, channel) => (time >= from && time < to ? other : sound)(time, channel);
}
