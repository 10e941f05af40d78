import { expect, it } from "vitest";
import { toInt16 } from "../../common/wav/write.js";
import { kWeighting, LevelMeter } from "../../src/analysis/loudness.js";
import { sampled, sine } from "../support/signals.js";

const pcm = (samples: Float32Array) => Int16Array.from(samples, (level) => toInt16(0x8000 * level));

/** Adds a 1 kHz tone in both channels, a tenth of a second at a time. */
function addTone(meter: LevelMeter, rate: number, dbfs: number, seconds: number) {
  const tenth = pcm(sampled(sine(1000, 10 ** (dbfs / 20)), rate, 0.1, 2));
  for (let step = 0; step < Math.round(10 * seconds); step++) meter.add(tenth, tenth.length / 2);
}

it("has the coefficients of BS.1770 at 48 kHz", () => {
  const published = [
    [1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585],
    [1, -2, 1, -1.99004745483398, 0.99007225036621],
  ];
  const ours = kWeighting(48000).map(({ b0, b1, b2, a1, a2 }) => [b0, b1, b2, a1, a2]);
  expect(ours).toEqual(published.map((stage) => stage.map((value) => expect.closeTo(value, 10))));
});

it.each([
  [48000, 0.005],
  [44100, 0.01],
  [32006.45, 0.05],
  [22047.9, 0.05],
  [96000, 0.05],
])("reads -3.01 LKFS for a full-scale 997 Hz tone in one channel at %d Hz", (rate, tolerance) => {
  const meter = new LevelMeter(rate, 2);
  const samples = pcm(sampled((time, channel) => (channel ? 0 : sine(997)(time)), rate, 2, 2));
  meter.add(samples, samples.length / 2);
  expect(Math.abs(meter.levels().loudness + 3.01)).toBeLessThan(tolerance);
});

it.each([
  { name: 1, levels: [-23], seconds: [20], lufs: -23 },
  { name: 2, levels: [-33], seconds: [20], lufs: -33 },
  { name: 3, levels: [-36, -23, -36], seconds: [10, 60, 10], lufs: -23 },
  { name: 4, levels: [-72, -36, -23, -36, -72], seconds: [10, 10, 60, 10, 10], lufs: -23 },
  { name: 5, levels: [-26, -20, -26], seconds: [20, 20.1, 20], lufs: -23 },
])("meets case $name of EBU Tech 3341 to its 0.1 LU", ({ levels, seconds, lufs }) => {
  const meter = new LevelMeter(48000, 2);
  for (const [part, dbfs] of levels.entries()) addTone(meter, 48000, dbfs, seconds[part]);
  expect(Math.abs(meter.levels().loudness - lufs)).toBeLessThan(0.1);
});

it("follows a change of rate", () => {
  const meter = new LevelMeter(48000, 2);
  addTone(meter, 48000, -23, 1);
  meter.setSampleRate(22050);
  addTone(meter, 22050, -23, 1);
  expect(meter.levels().loudness).toBeCloseTo(-23, 1);
});

it.each([
  ["below the absolute gate", -72, 1],
  ["shorter than one block", -23, 0.3],
])("has no loudness for a sound %s", (_, dbfs, seconds) => {
  const meter = new LevelMeter(48000, 2);
  addTone(meter, 48000, dbfs, seconds);
  expect(meter.levels()).toMatchObject({ loudness: -Infinity, clippedSamples: 0, firstClipSeconds: undefined });
  expect(meter.levels().peakDb).toBeCloseTo(dbfs, 0);
});

it("counts clipped samples, and their longest run in one channel across calls", () => {
  const meter = new LevelMeter(8000, 2);
  meter.add(Int16Array.of(32759, -32759, 0, 32766, -32768, 32767), 3);
  meter.add(Int16Array.of(0, 32767, 32767, 32767), 1);
  expect(meter.levels()).toMatchObject({ peakDb: 0, clippedSamples: 4, longestClip: 3, firstClipSeconds: 1 / 8000 });
});
