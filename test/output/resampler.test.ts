import fc from "fast-check";
import { expect, it } from "vitest";
import { Resampler, resample } from "../../common/resample/resampler.js";
import { sampled, sine } from "../support/signals.js";

/** The worst difference from `expected`, in dB, away from the ends where a tone starts and stops abruptly. */
function errorDb(hertz: number, inputRate: number, outputRate: number, expected: (time: number) => number) {
  const out = resample(sampled(sine(hertz), inputRate, 0.05), { inputRate, outputRate, channels: 1 });
  let worst = 0;
  for (let i = 100; i < out.length - 100; i++) worst = Math.max(worst, Math.abs(out[i] - expected(i / outputRate)));
  return 20 * Math.log10(worst);
}

const sweep = (from: number, to: number) => Array.from({ length: 24 }, (_, i) => from + ((to - from) * i) / 23);

const DOWNWARDS = [
  [32006.45, 22050],
  [48000, 8000],
];

it.each([[32006.45, 48000], [32006.45, 44100], [22047.9, 48000], ...DOWNWARDS])(
  "keeps tones up to 0.43 of the lower rate in level and time, with all error below -87 dB, from %d to %d Hz",
  (inputRate, outputRate) => {
    for (const hertz of sweep(20, 0.43 * Math.min(inputRate, outputRate))) {
      expect(errorDb(hertz, inputRate, outputRate, sine(hertz))).toBeLessThan(-87);
    }
  },
);

it.each(DOWNWARDS)("keeps aliases below -90 dB from %d to %d Hz", (inputRate, outputRate) => {
  for (const hertz of sweep(outputRate / 2, inputRate / 2)) {
    expect(errorDb(hertz, inputRate, outputRate, () => 0)).toBeLessThan(-90);
  }
});

function drain(resampler: Resampler, channels: number) {
  const out = new Float32Array(resampler.available * channels);
  resampler.read(out, Infinity);
  return [...out];
}

it("gives the same frames however the stream is cut, and keeps channels apart", () => {
  const input = sampled((time, channel) => sine(300 + 500 * channel)(time), 32000, 0.02, 3);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 700 }), fc.constantFrom(11025, 48000), (size, outputRate) => {
      const resampler = new Resampler({ inputRate: 32000, outputRate, channels: 3 });
      const out: number[] = [];
      for (let start = 0; start < 640; start += size) {
        resampler.write(input.subarray(3 * start), Math.min(size, 640 - start));
        out.push(...drain(resampler, 3));
      }
      resampler.end();
      out.push(...drain(resampler, 3));
      expect(out.length).toBe(3 * Math.ceil(0.02 * outputRate));
      for (const channel of [0, 1, 2]) {
        const mono = input.filter((_, i) => i % 3 === channel);
        const alone = resample(mono, { inputRate: 32000, outputRate, channels: 1 });
        expect(alone.every((sample, i) => Math.abs(sample - out[3 * i + channel]) < 1e-6)).toBe(true);
      }
    }),
    { numRuns: 15 },
  );
});

it("follows changes of input rate and speed", () => {
  const resampler = new Resampler({ inputRate: 32000, outputRate: 24000, channels: 1 });
  resampler.write(new Int16Array(32000).fill(1000), 32000);
  resampler.setInputRate(22050);
  resampler.speed = 1.01;
  resampler.write(new Int16Array(22050).fill(1000), 22050);
  resampler.end();
  const out = drain(resampler, 1);
  expect(Math.abs(out.length - 24000 - 24000 / 1.01)).toBeLessThan(24);
  expect(out.slice(100, -100).every((sample) => Math.abs(sample - 1000) < 0.1)).toBe(true);
});

it.each([0, -1, Number.NaN, Infinity])("refuses a rate of %s", (outputRate) => {
  expect(() => new Resampler({ inputRate: 32000, outputRate, channels: 2 })).toThrow(/sample rate/);
});
