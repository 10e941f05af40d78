import { readFileSync } from "node:fs";
import { readWav, wavToPcm16 } from "../../common/wav/read.js";
import { envelopeFromStages } from "../../src/data/envelope.js";
import { type Font, singleRegionInstrument, tuningFor } from "../../src/data/font.js";
import { decodeSample } from "../../src/formats/vadpcm/decode.js";
import { encodeSample } from "../../src/formats/vadpcm/encode.js";
import { fixturePath } from "./shared.js";

/** Signal to error in dB of the encoder in zeldaret/oot, which made the fixtures. */
export const REFERENCE_QUALITY = {
  pluck: 42.4,
  bell: 45.2,
  organ: 30.3,
  strings: 28.3,
  bass: 76.7,
  pluck2bit: 45.8,
  pad2bit: 30.6,
  kick: 51.6,
  snare: 22.3,
};

export const soundFixture = (name) => new Uint8Array(readFileSync(fixturePath("vadpcm", name)));
export const pcmOf = (wav) => wavToPcm16(readWav(wav));

export function signalToError(original, copy) {
  let [signal, error] = [0, 0];
  original.forEach((value, n) => {
    signal += value ** 2;
    error += (value - copy[n]) ** 2;
  });
  return 10 * Math.log10(signal / error);
}

export const tone = (length, period, level = 12000) =>
  Int16Array.from({ length }, (_, n) => Math.round(level * Math.sin((2 * Math.PI * n) / period)));

/** What a held note plays of a sample, at the sample's own rate. */
export function held(sample, length) {
  const pcm = decodeSample(sample);
  const { start, end } = sample.loop ?? { start: 0, end: Number.POSITIVE_INFINITY };
  return Float64Array.from({ length }, (_, n) => pcm[n < end ? n : start + ((n - start) % (end - start))] ?? 0);
}

/** The amplitude at one frequency, in cycles for each sample. */
export function amplitudeAt(signal, frequency) {
  let [re, im] = [0, 0];
  for (let n = 0; n < signal.length; n++) {
    const windowed = signal[n] * (1 - Math.cos((2 * Math.PI * n) / signal.length));
    re += windowed * Math.cos(2 * Math.PI * frequency * n);
    im += windowed * Math.sin(2 * Math.PI * frequency * n);
  }
  return (2 * Math.hypot(re, im)) / signal.length;
}

/** How many cents from `frequency` the strongest sound within a semitone of it lies, to the nearest one. */
export function centsOff(signal, frequency) {
  const strongest = (cents) =>
    cents.map((cent) => [cent, amplitudeAt(signal, frequency * 2 ** (cent / 1200))]).sort((a, b) => b[1] - a[1])[0][0];
  const around = (centre, step, reach) => Array.from({ length: 2 * reach + 1 }, (_, i) => centre + step * (i - reach));
  return strongest(around(strongest(around(0, 10, 10)), 1, 6));
}

/** The furthest that a sample lies from where a sine through the two before it would go. A click makes it large. */
export function strainOf(signal, frequency) {
  const turn = 2 * Math.cos(2 * Math.PI * frequency);
  return Math.max(...Array.from(signal.subarray(2), (value, n) => Math.abs(value - turn * signal[n + 1] + signal[n])));
}

/** Three key regions, an empty slot in each list, shared parts, both codecs, and samples with and without loops. */
export function smallFont(): Font {
  const looped = encodeSample(tone(640, 40), { loop: { start: 100, end: 620 } });
  const plain = encodeSample(tone(300, 25), { codec: "small-adpcm", predictors: 2 });
  const bright = { ...encodeSample(tone(480, 12), { loop: { start: 0, end: 480 } }), preload: true };
  const envelope = envelopeFromStages([
    { seconds: 0.05, level: 1 },
    { seconds: 0.5, level: 0.25 },
  ]);
  const split = {
    envelope,
    decayIndex: 239,
    lowestNormalNote: 30,
    highestNormalNote: 50,
    low: { sample: plain, tuning: tuningFor(16000, 48) },
    normal: { sample: looped, tuning: tuningFor(22050, 62) },
    high: { sample: bright, tuning: tuningFor(32000, 84) },
  };
  return {
    instruments: [split, undefined, singleRegionInstrument(split.normal, envelope, 251), split],
    drums: [undefined, { sample: plain, tuning: 0.75, envelope, decayIndex: 240, pan: 32 }],
    effects: [{ sample: bright, tuning: 0.5 }, undefined],
  };
}

/** The level of 16-bit samples, below full scale. */
export const decibels = (signal) =>
  10 * Math.log10(signal.reduce((sum, value) => sum + value ** 2, 0) / signal.length / 2 ** 30);

/** How nearly a sound repeats, from 0 to 1, at the best lag of up to 400 samples after it has first stopped doing so. */
export function periodicity(signal) {
  const span = signal.length - 400;
  const product = (a, b) => {
    let sum = 0;
    for (let n = 0; n < span; n++) sum += signal[n + a] * signal[n + b];
    return sum;
  };
  const energy = product(0, 0);
  const likeness = Array.from({ length: 400 }, (_, lag) => product(0, lag) / Math.sqrt(energy * product(lag, lag)));
  return Math.max(
    0,
    ...likeness.slice(
      Math.max(
        20,
        likeness.findIndex((value) => value < 0),
      ),
    ),
  );
}
