import { describe, expect, it, onTestFinished } from "vitest";
import { SincKernel } from "../../common/resample/sinc.js";
import { CushionedOutput } from "../../src/output/cushioned-output.js";
import { seededRandom } from "../support/signals.js";

const DAC_RATE = 32006.45;
const DEVICE_RATE = 48000;
const QUANTUM = 128;
const RETRACE_RATE = 59.826;
const JITTER_SECONDS = 0.008;
/** Browsers render several quanta in a burst. */
const QUANTA_PER_CALLBACK = 4;

const steady = new Int16Array(2 * 16384).fill(16384);
const [left, right] = [new Float32Array(QUANTUM), new Float32Array(QUANTUM)];

interface Host {
  displayRate: number;
  /** Retraces that the host has emulated after a number of its own ticks. */
  retraces(ticks: number): number;
  deviceError: number;
}

/** The filter's arithmetic would take most of a minute, and has no bearing on when frames are there. */
function skipFiltering() {
  const { sampleInto } = SincKernel.prototype;
  SincKernel.prototype.sampleInto = ({ samples }, sourceFrames, _start, _step, frames, out, at) =>
    void out.fill(samples[sourceFrames], 2 * at, 2 * (at + frames));
  onTestFinished(() => void Object.assign(SincKernel.prototype, { sampleInto }));
}

function simulate({ displayRate, retraces, deviceError }: Host, seconds: number, output: CushionedOutput) {
  skipFiltering();
  const random = seededRandom(1);
  const seen = { maxBufferedMs: 0, minSpeed: 1, maxSpeed: 1 };
  let deviceTime = 0;
  let pushed = 0;
  for (let tick = 1; tick < seconds * displayRate; tick++) {
    const now = tick / displayRate + random() * JITTER_SECONDS;
    for (; deviceTime < now; deviceTime += (QUANTA_PER_CALLBACK * QUANTUM) / DEVICE_RATE / (1 + deviceError)) {
      for (let quantum = 0; quantum < QUANTA_PER_CALLBACK; quantum++) output.pull(left, right);
    }
    const { bufferedMs, speed } = output.stats;
    seen.maxBufferedMs = Math.max(seen.maxBufferedMs, bufferedMs);
    seen.minSpeed = Math.min(seen.minSpeed, speed);
    seen.maxSpeed = Math.max(seen.maxSpeed, speed);
    const due = Math.floor((retraces(tick) / RETRACE_RATE) * DAC_RATE);
    output.push(steady, due - pushed, DAC_RATE);
    pushed = due;
  }
  return seen;
}

const byTheClock = (displayRate: number, deviceError: number): Host => ({
  displayRate,
  retraces: (ticks) => Math.floor((ticks * RETRACE_RATE) / displayRate),
  deviceError,
});
const onePerTick = (displayRate: number, deviceError: number): Host => ({
  displayRate,
  retraces: (ticks) => ticks,
  deviceError,
});

describe("ten minutes with jitter and a device clock that is off", () => {
  it.each([
    ["30 Hz", byTheClock(30, 0.001)],
    ["59.826 Hz", onePerTick(RETRACE_RATE, 0.002)],
    ["60 Hz, locked to the display", onePerTick(60, -0.0005)],
    ["120 Hz", byTheClock(120, 0.001)],
  ])("play with no underrun or drop at %s", (_, host) => {
    const output = new CushionedOutput(DEVICE_RATE);
    const seen = simulate(host, 600, output);
    expect(output.stats).toMatchObject({ underruns: 0, underrunFrames: 0, droppedFrames: 0 });
    expect(left[0]).toBeCloseTo(0.5, 4);
    expect(seen.maxBufferedMs).toBeLessThan(120);
    expect(seen.minSpeed).toBeGreaterThanOrEqual(0.995);
    expect(seen.maxSpeed).toBeLessThanOrEqual(1.005);
  });
});

it("runs dry in the same simulation without rate control", () => {
  const output = new CushionedOutput(DEVICE_RATE, { maxSpeedChange: 0 });
  simulate(onePerTick(RETRACE_RATE, 0.002), 30, output);
  expect(output.stats.underruns).toBeGreaterThan(0);
});

function play(output: CushionedOutput, seconds: number) {
  const heard: number[] = [];
  while (heard.length < seconds * DEVICE_RATE) {
    output.pull(left, right);
    heard.push(...left);
  }
  return heard;
}

function primed(seconds: number) {
  const output = new CushionedOutput(DEVICE_RATE);
  output.push(steady, Math.round(seconds * DAC_RATE), DAC_RATE);
  return output;
}

it("counts a stall as one underrun, and passes through it without a click", () => {
  const output = primed(0.1);
  const heard = play(output, 0.3).slice(0.07 * DEVICE_RATE);
  expect(heard.at(-1)).toBe(0);
  output.push(steady, Math.round(0.2 * DAC_RATE), DAC_RATE);
  heard.push(...play(output, 0.1));
  expect(heard.at(-1)).toBeCloseTo(0.5, 4);
  expect(output.stats.underruns).toBe(1);
  expect(output.stats.underrunFrames / DEVICE_RATE).toBeCloseTo(0.2, 1);
  expect(Math.max(...heard.slice(1).map((sample, i) => Math.abs(sample - heard[i])))).toBeLessThan(0.02);
});

it.each([
  ["end", 0.1],
  ["clear", 0.02],
] as const)("counts no underrun after %s, and has played %d s", (signal, seconds) => {
  const output = primed(0.1);
  const heard = play(output, 0.065);
  output[signal]();
  heard.push(...play(output, 0.2));
  expect(Math.abs(heard.filter((sample) => sample > 0.25).length / DEVICE_RATE - seconds)).toBeLessThan(0.005);
  expect(output.stats).toMatchObject({ underruns: 0, bufferedMs: 0 });
});

it("drops back to the cushion, and says so, when the host runs ahead", () => {
  const output = primed(0.4);
  output.push(steady, 0, DAC_RATE);
  expect(output.stats.bufferedMs).toBe(25);
  expect(output.stats.droppedFrames / DEVICE_RATE).toBeCloseTo(0.37, 1);
});

it("refuses a cushion outside 20 to 50 ms", () => {
  expect(() => new CushionedOutput(48000, { cushionMs: 5 })).toThrow("cushionMs is from 20 to 50, not 5");
});
