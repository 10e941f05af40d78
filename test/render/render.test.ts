import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { complete } from "../../common/steps.js";
import { pcmBytes } from "../../common/wav/write.js";
import { FrameRecorder } from "../../harness/capture/frame-recorder.js";
import { Machine } from "../../harness/machine.js";
import { captureEntry } from "../../src/input/capture.js";
import { openInput } from "../../src/input/formats.js";
import { Render } from "../../src/render/render.js";
import { LENGTHS } from "../../src/staging/lengths.js";
import { fixtureFiles } from "../support/captures.js";
import { hasShared, sharedPath } from "../support/shared.js";
import { tune } from "../support/tunes.js";

const RATE = 32006;
const LEADING_SILENCE = 2 * 560;

const capture = (name) => captureEntry(name, fixtureFiles(name)).stage();
const song = async (bytes, name = "tune.seq") => (await openInput({ name, bytes })).entries[0].stage();
const peak = (samples) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
const between = (samples, from, to) => samples.subarray(2 * Math.round(from * RATE), 2 * Math.round(to * RATE));
const same = (a, b) => Buffer.compare(pcmBytes(a), pcmBytes(b)) === 0;

function play(playable, options = {}, masks = [undefined]) {
  const parts = masks.map(() => []);
  const outputs = masks.map((channels, index) => ({
    channels,
    write: (samples, frames) => parts[index].push(pcmBytes(samples.slice(0, 2 * frames))),
  }));
  const render = new Render(playable, outputs, options);
  complete(render.run());
  const tracks = parts.map((list) => new Int16Array(new Uint8Array(Buffer.concat(list)).buffer));
  return { render, tracks, samples: tracks[0], seconds: tracks[0].length / 2 / render.sampleRate };
}

describe("the length of a render", () => {
  it("is a capture's frames, which hold its output after the leading silence", async () => {
    const { samples, render } = play(await capture("oot/one-note"));
    const expected = Buffer.concat([
      Buffer.alloc(4 * LEADING_SILENCE),
      fixtureFiles("oot/one-note")("output.wav").subarray(44),
    ]);
    expect(samples.length / 2).toBe(Math.floor((75 * 813_722) / 1521));
    expect(expected.subarray(0, 2 * samples.length).equals(pcmBytes(samples))).toBe(true);
    expect(render.warnings).toEqual([]);
  });

  it("is exactly the seconds that were asked for, with no fade", async () => {
    const playable = await song(tune({ ending: "loop" }));
    const { samples } = play(playable, { seconds: 0.3 });
    expect(samples.length / 2).toBe(Math.round(0.3 * RATE));
    expect(same(samples, play(playable, { seconds: 2 }).samples.subarray(0, samples.length))).toBe(true);
  });

  it("runs past a song's end until its last echo has gone", async () => {
    const { samples, seconds, render } = play(await song(tune({ ticks: 40 })));
    expect(peak(between(samples, 0.55, 0.65))).toBeGreaterThan(16);
    expect(peak(between(samples, seconds - 0.4, seconds))).toBeLessThanOrEqual(16);
    expect(seconds).toBeLessThan(4);
    expect(render.warnings).toEqual([]);
  });

  it("is two loops and a fade", async () => {
    const { samples, seconds } = play(await song(tune({ ending: "loop" })));
    const levels = [1, 4, 7, 9].map((second) => peak(between(samples, second, second + 1)));
    expect(seconds).toBeCloseTo(2 + LENGTHS.fade, 0);
    expect(levels).toEqual(levels.toSorted((a, b) => b - a));
    expect(levels[3]).toBeLessThan(levels[0] / 30);
  });

  it("takes a script that only waits for no loop, and stops on its silence with a warning", async () => {
    const { seconds, render } = play(await song(tune({ ending: "idle" })));
    expect(seconds).toBeGreaterThan(LENGTHS.longestSilence);
    expect(seconds).toBeLessThan(LENGTHS.longestSilence + 4);
    expect(render.warnings).toEqual([expect.stringContaining("of silence")]);
  });

  it("is refused past the limit", async () => {
    const playable = await capture("oot/silence");
    expect(() => play(playable, { seconds: 1e6 })).toThrow("a render lasts from 0 to 21600 s");
  });
});

describe("the rate of a render", () => {
  it("is that of the first sound, which then passes untouched", async () => {
    const playable = await capture("oot/no-reverb");
    const recorder = new FrameRecorder();
    const machine = new Machine(playable.scenario, { observers: [recorder] });
    const { sampleBytes } = Array.from({ length: 50 }, () => recorder.recordFrame(machine)).at(-1);
    const { samples, render } = play(playable);
    expect(Math.round(render.sampleRate)).toBe(26807);
    expect(sampleBytes.some(Boolean)).toBe(true);
    expect(Buffer.from(samples.buffer).includes(sampleBytes)).toBe(true);
    expect(render.warnings.join()).not.toContain("resampled");
  });

  it("stays when the DAC changes its own, with true timing and a warning", async () => {
    const { seconds, render } = play(await capture("oot/specs-9-to-17"));
    expect(seconds).toBeCloseTo((504 * 813_722) / 48_681_812, 3);
    expect(render.warnings.join()).toContain("did not play at 32006 Hz are resampled");
  });

  it("can be chosen, which moves no sound in time", async () => {
    const playable = await capture("oot/one-note");
    const native = play(playable, { seconds: 0.5 }).samples;
    const doubled = play(playable, { seconds: 0.5, rate: 64013 }).samples;
    expect(doubled.length / 2).toBe(32007);
    const error = native.map((sample, index) => sample - doubled[2 * index - (index & 1)]);
    expect(peak(error)).toBeLessThan(peak(native) / 10);
  });
});

describe("a render of some channels", () => {
  it("gives stems that add up to the full mix, and knows which are silent", async () => {
    const { tracks, render } = play(await song(tune({ channels: [0, 5] })), {}, [0xffff, 1 << 0, 1 << 5, 1 << 6]);
    const [full, first, second] = tracks;
    expect(render.heard).toEqual([true, true, true, false]);
    expect(new Set(tracks.map((track) => track.length)).size).toBe(1);
    expect(peak(full.map((sample, index) => sample - first[index] - second[index]))).toBeLessThan(peak(second) / 50);
  });

  it.each(["oot/random", "oot/note-stealing"])("keeps the notes of the full mix in %s", async (name) => {
    const [full, even, odd] = play(await capture(name), {}, [0xffff, 0x5555, 0xaaaa]).tracks;
    const loudness = (samples) => Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0));
    expect(loudness(full.map((sample, index) => sample - even[index] - odd[index]))).toBeLessThan(loudness(full) / 30);
  });
});

describe("a render under a budget", () => {
  it("reports late tasks and the gaps that they cause", async () => {
    const { render } = play(await capture("oot/full-load"), { rspBudget: 0.1 });
    expect(render.warnings.join("\n")).toMatch(/tasks ended late.*\n.*missed \d+ retraces.*\n\d+ underruns/);
  });
});

describe.skipIf(!hasShared)("a community song", () => {
  it("holds the samples of the original after the AI's leading silence", async () => {
    const name = sharedPath("songs", "ootrs", "Insect Gym.ootrs");
    const { samples } = play(await song(new Uint8Array(readFileSync(name)), name), { seconds: 12 });
    const original = readFileSync(sharedPath("captures", "oot-songs", "insect-gym", "output.wav")).subarray(44);
    expect(samples.length / 2).toBe(12 * RATE);
    expect(peak(samples.subarray(0, 2 * LEADING_SILENCE))).toBe(0);
    const sound = pcmBytes(samples.subarray(2 * LEADING_SILENCE));
    expect(original.subarray(0, sound.length).equals(sound)).toBe(true);
  });
});
