import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readWav, type Wav } from "../../common/wav/read.js";
import { encodeWav } from "../../common/wav/write.js";
import { type CompareOptions, type Comparison, compareWavs } from "../../src/analysis/compare.js";
import { comparisonReport } from "../../src/analysis/report/report.js";
import { formatComparison } from "../../src/analysis/summary.js";
import { seededRandom, sine } from "../support/signals.js";
import { recorded, type Sound, spliced, tune, wavOf } from "./sounds.js";

const RATE = 8000;
const music = tune(1);
const reference = wavOf(music, RATE, 6);
const compare = (a: Wav, b: Wav, options?: CompareOptions) => compareWavs(a, b, options).comparison;
const align = (a: Wav, b: Wav, minSnr = 30) => compare(a, b, { align: true, minSnr });
const fromSamples = (samples: number[], sampleRate = RATE, channels = 2) =>
  readWav(encodeWav({ sampleRate, channels, samples: Int16Array.from(samples) }));

function expectFound({ alignment }: Comparison, { delay = 0, ppm = 0, gain = 1 }) {
  expect(alignment?.delaySeconds).toBeCloseTo(delay, 5);
  expect(alignment?.driftPpm).toBeCloseTo(ppm, 0);
  expect(alignment?.gain).toBeCloseTo(gain, 2);
}

describe("exact comparison", () => {
  const four = fromSamples([1, 2, 3, 4]);

  it("passes equal values, whatever their depth", () => {
    const data = new DataView(Float32Array.from([1, 2, 3, 4], (value) => value / 0x8000).buffer);
    const comparison = compare(four, { ...four, encoding: "32-bit float", data });
    expect(comparison.passed).toBe(true);
    expect(formatComparison(comparison)).toMatch(/Identical/);
  });

  it("names the first sample that differs", () => {
    const comparison = compare(fromSamples([1, 2, 3, 4, 5, 6]), fromSamples([1, 2, 3, 5, 9, 6]));
    expect(comparison).toMatchObject({
      passed: false,
      divergenceSeconds: 1 / RATE,
      differences: { count: 2, largest: 4 },
    });
    expect(formatComparison(comparison)).toContain("frame 1 (0.000125 s), right: 4 against 5");
  });

  it.each([
    ["2 against 3 frames", fromSamples([1, 2, 3, 4, 0, 0])],
    ["8000 against 8001 Hz", fromSamples([1, 2, 3, 4], 8001)],
    ["2 against 1 channels", fromSamples([1, 3], RATE, 1)],
  ])("fails on %s alone", (reason, other) => {
    const comparison = compare(four, other);
    expect(comparison.passed).toBe(false);
    expect(formatComparison(comparison)).toContain(`Different: ${reason}`);
  });

  it("judges by signal to error instead when given a limit", () => {
    const quieter = wavOf(recorded(music, { gain: 0.99 }), RATE, 6);
    expect(compare(reference, quieter).snr?.db).toBeCloseTo(40, 1);
    expect([39, 41].map((minSnr) => compare(reference, quieter, { minSnr }).passed)).toEqual([true, false]);
  });
});

describe("alignment", () => {
  it("finds any delay, gain and drift, whether the recording starts earlier or later", () => {
    const between = (min: number, max: number) =>
      fc.integer({ min: 0, max: 1e6 }).map((n) => min + ((max - min) * n) / 1e6);
    const change = fc.record({
      delay: between(-2, 2),
      ppm: fc.oneof(between(-200, 200), between(-5000, 5000)),
      gain: fc.oneof(between(0.2, 2), between(-2, -0.2)),
      noise: fc.constantFrom(0, 0.0002),
    });
    fc.assert(
      fc.property(change, fc.constantFrom(8000, 11025, 6000), (applied, rate) => {
        const comparison = align(reference, wavOf(recorded(music, applied), rate, 6));
        expectFound(comparison, applied);
        expect(comparison.passed).toBe(true);
      }),
      { numRuns: Number(process.env.ALIGN_RUNS ?? 5) },
    );
  });

  it("finds little error in a drifting copy of a sound at the edge of the band", () => {
    const high = (time: number) => music(time, 0) + sine(0.4 * RATE, 0.3)(time);
    const copy = wavOf(recorded(high, { ppm: 4000 }), 11025, 2, 1);
    expect(align(wavOf(high, RATE, 2, 1), copy).snr?.db).toBeGreaterThan(60);
  });

  it("finds no error at all in a copy that is shifted by whole frames", () => {
    const comparison = align(reference, wavOf(recorded(music, { delay: 0.5 }), RATE, 7));
    expect(comparison.alignment).toMatchObject({ delaySeconds: 0.5, driftPpm: 0, gain: 1, bandwidth: undefined });
    expect(comparison.snr?.db).toBe(Infinity);
  });

  const tone: Sound = (time) => Math.max(0, Math.min(1, 200 * time)) * sine(440, 0.5)(time);
  const opposed: Sound = (time, channel) => (channel ? -1 : 1) * music(time, 0);

  it.each([
    ["a loop of one second", tune(2, 4)],
    ["one note repeated", tune(3, 1)],
    ["a steady tone", tone],
    ["channels that cancel", opposed],
  ])("is not misled by %s", (_, sound) => {
    const applied = { delay: 1.23456, ppm: 150, gain: 0.5 };
    expectFound(align(wavOf(sound, RATE, 6), wavOf(recorded(sound, applied), 11025, 9)), applied);
  });

  it("finds a short excerpt of noise, from either side", () => {
    const noise = wavOf(recorded(music, { gain: 0, noise: 0.5 }), RATE, 8, 1);
    const part = {
      ...noise,
      frames: RATE,
      data: new DataView(noise.data.buffer, noise.data.byteOffset + 2 * 5 * RATE),
    };
    expectFound(align(noise, part), { delay: -5 });
    expectFound(align(part, noise), { delay: 5 });
  });

  it("compares stereo with mono at common rates, and ignores a constant offset", () => {
    const applied = { delay: 0.0123, ppm: -80, gain: 0.7, offset: 0.02 };
    const mono = recorded((time) => (music(time, 0) + music(time, 1)) / 2, applied);
    const comparison = align(wavOf(music, 32006, 2), wavOf(mono, 48000, 2, 1), 60);
    expectFound(comparison, applied);
    expect(formatComparison(comparison)).toMatch(/in mono, below 12.8 kHz[\s\S]*Passed/);
  });

  it("takes a reference at many times the recording's rate", () => {
    const applied = { delay: 0.1, ppm: 50, gain: 2 };
    const comparison = align(wavOf(music, 96000, 1, 1), wavOf(recorded(music, applied), RATE, 1, 1), 55);
    expectFound(comparison, applied);
    expect(comparison.passed).toBe(true);
  });

  it("passes a file against itself even if it has no sound to align by", () => {
    const constant = fromSamples([5, 5, 5, 5]);
    expect(align(constant, constant).passed).toBe(true);
  });

  it("measures the noise that was added", () => {
    const noisy = wavOf(recorded(music, { noise: 0.01 }), RATE, 6);
    const filteredShare = 0.75;
    const expected = (compare(reference, noisy).snr?.db ?? 0) - 10 * Math.log10(filteredShare);
    const shifted = wavOf(recorded(music, { noise: 0.01, delay: 0.00004 }), RATE, 6);
    expect(align(reference, shifted).snr?.db).toBeCloseTo(expected, 0);
  });

  it.each([
    ["another tune", tune(5)],
    ["noise", recorded(music, { gain: 0, noise: 0.3 })],
    ["silence", () => 0],
  ])("says that %s is unrelated", (_, sound) => {
    const comparison = compare(reference, wavOf(sound, RATE, 6), { align: true });
    expect([comparison.passed, comparison.alignment]).toEqual([false, undefined]);
    expect(formatComparison(comparison)).toContain("Unrelated");
  });

  it("refuses a rate that no recording has", () => {
    expect(() => align(reference, fromSamples([0, 0], 1))).toThrow(/not one at 1 Hz/);
  });
});

describe("the verdict by windows", () => {
  const applied = { delay: 0.3, ppm: 100, gain: 0.5, noise: 0.0005 };
  const failing = ({ snr }: Comparison) =>
    snr?.windows.filter(({ db, nearSilence }) => db < 20 && !nearSilence).map(({ seconds }) => seconds);
  const withRest = spliced(music, 2, 3, () => 0);
  const against = (a: Sound, b: Sound) => align(wavOf(a, RATE, 6), wavOf(recorded(b, applied), 11025, 6.5), 20);

  it("fails just the windows of a dropout, which leaves the gain alone", () => {
    const comparison = against(
      music,
      spliced(music, 2, 2.5, () => 0),
    );
    expectFound(comparison, applied);
    expect(failing(comparison)).toEqual([2, 2.1, 2.2, 2.3, 2.4]);
    expect(formatComparison(comparison)).toContain("Failed: 5 windows of 100 ms below 20 dB, the first at 2.0 s");
  });

  it("follows the start of a recording that skips, even if most of it comes after", () => {
    const comparison = against(music, spliced(music, 2, 9, recorded(music, { delay: 0.02 })));
    expectFound(comparison, applied);
    expect(comparison.divergenceSeconds).toBe(2);
  });

  it("ignores noise in a rest, but not a sound there", () => {
    const quiet = against(withRest, withRest);
    expect(quiet.passed).toBe(true);
    expect(formatComparison(quiet)).toMatch(/^ +2\.0 s( +\.){10}$/m);
    expect(against(withRest, music)).toMatchObject({ passed: false, divergenceSeconds: 2 });
  });
});

it("gives a verdict and a report with no NaN for any small files", () => {
  const file = fc
    .tuple(fc.oneof(fc.nat(4), fc.nat(3000)), fc.constantFrom(2000, 8000, 44100), fc.nat(2), fc.nat(3))
    .map(([frames, rate, extraChannels, kind]) => {
      const random = seededRandom(frames);
      const sound = [() => 0, () => 0.5, sine(300, 0.5), () => random() - 0.5][kind];
      return wavOf(sound, rate, frames / rate, 1 + extraChannels);
    });
  const options = fc.record({ align: fc.boolean(), minSnr: fc.constantFrom(undefined, 30) });
  fc.assert(
    fc.property(file, fc.option(file), options, (a, b, chosen) => {
      const result = compareWavs(a, b ?? a, chosen);
      const page = comparisonReport(result, { reference: "a", recording: "b" }).replace(/base64,[^"]*/g, "");
      expect(formatComparison(result.comparison) + page).not.toMatch(/NaN|undefined|Infinity/);
      if (!b) expect(result.comparison.passed).toBe(true);
    }),
    { numRuns: Number(process.env.ALIGN_RUNS ?? 5) * 2 },
  );
});
