import { describe, expect, it } from "vitest";
import { FRAME_CLOCKS, VI_CLOCK_RATE } from "../../ai/timing.js";
import { concatBytes } from "../../common/bytes.js";
import { pcmBytes } from "../../common/wav/write.js";
import { FrameRecorder } from "../../harness/capture/frame-recorder.js";
import { PlaybackFault } from "../../harness/fault.js";
import { Machine } from "../../harness/machine.js";
import { RSP_CLOCK } from "../../rsp/rsp.js";
import { fixtureCapture } from "../support/captures.js";

const scenarioOf = (name) => fixtureCapture(name).scenario;

function run(scenario, frames, options = {}) {
  const played = [];
  const onSamples = (samples, count) => played.push(pcmBytes(samples.slice(0, 2 * count)));
  const machine = new Machine(scenario, { ...options, observers: [{ onSamples }, ...(options.observers ?? [])] });
  for (let frame = 0; frame < frames; frame++) machine.runFrame();
  return { machine, played: Buffer.from(concatBytes(played)) };
}

function record(scenario, frames) {
  const recorder = new FrameRecorder();
  const machine = new Machine(scenario, { observers: [recorder] });
  return { machine, frames: Array.from({ length: frames }, () => recorder.recordFrame(machine)) };
}

describe("the machine", () => {
  it.each(["ntsc", "pal", "mpal"])("keeps the DAC fed on %s, with buffer lengths that follow AI_LEN", (tv) => {
    const { machine, frames } = record({ ...scenarioOf("oot/silence"), tv }, 1500);
    const steady = frames.slice(100).map(({ ai, task }) => ({ left: ai[0][2] / 4, made: task.samples }));
    const made = steady.reduce((sum, frame) => sum + frame.made, 0);
    const consumed = (steady.length * FRAME_CLOCKS[tv] * machine.ai.sampleRate) / VI_CLOCK_RATE[tv];
    const lengths = steady.toSorted((a, b) => a.left - b.left).map((frame) => frame.made);

    expect(machine.ai.underruns).toBe(0);
    // The driver aims to find 128 samples left, so over any stretch it makes what is consumed, give or take those.
    expect(steady.filter(({ left }) => left === 0 || left > 2 * 128)).toEqual([]);
    expect(Math.abs(made - consumed)).toBeLessThan(128);
    expect(new Set(lengths).size).toBeGreaterThan(1);
    expect(lengths).toEqual(lengths.toSorted((a, b) => b - a));
  });

  it("plays each task's buffer whole, after two buffers of silence", () => {
    const scenario = scenarioOf("oot/melody");
    const buffers = record(scenario, 60).frames.map((frame) => frame.sampleBytes);
    const { played } = run(scenario, 60);
    const expected = Buffer.concat([Buffer.alloc(2 * 2240), ...buffers]).subarray(0, played.length);
    expect(played.length).toBe(4 * Math.floor((60 * FRAME_CLOCKS.ntsc) / 1521));
    expect(played.equals(expected)).toBe(true);
  });

  it("takes a command that is sent live as it takes the scenario's", () => {
    const scenario = scenarioOf("oot/melody");
    const [start] = scenario.commands;
    const recorder = new FrameRecorder();
    const live = new Machine({ ...scenario, commands: [] }, { observers: [recorder] });
    const frames = Array.from({ length: 12 }, (_, frame) => {
      if (frame === 5) live.send(start);
      return recorder.recordFrame(live);
    });
    expect(frames.map((frame) => frame.players).join("")).toBe("000001111111");
    expect(frames).toEqual(record({ ...scenario, commands: [{ ...start, frame: 5 }] }, 12).frames);
  });

  it("sounds different without the late carry only where a buffer ends on a multiple of 0x2000", () => {
    const differs = (name) =>
      !run(scenarioOf(name), 60).played.equals(run(scenarioOf(name), 60, { lateCarry: false }).played);
    expect(differs("oot/ai-address-carry")).toBe(true);
    expect(differs("oot/melody")).toBe(false);
  });

  it("names the frame and the place of a script's fault", () => {
    const scenario = scenarioOf("oot/one-note");
    const spin = { address: scenario.segments.Audioseq, bytes: Uint8Array.of(0xfb, 0, 0) };
    const attempt = () => run({ ...scenario, cart: [...scenario.cart, spin] }, 5);
    expect(attempt).toThrow(PlaybackFault);
    expect(attempt).toThrow(/^frame 0: player 0, offset 0x0000/);
  });
});

describe("time on the RSP", () => {
  const scenario = scenarioOf("oot/full-load");

  it("ends a task at its start plus its cycles, and gives its share of the frame", () => {
    const tasks = [];
    run(scenario, 20, { observers: [{ onTask: (_, timing) => tasks.push({ ...timing }) }] });
    expect(tasks).toHaveLength(20);
    tasks.forEach(({ taskStart, taskEnd, taskCycles, load, late }, frame) => {
      const clocks = (taskCycles * VI_CLOCK_RATE.ntsc) / RSP_CLOCK;
      expect([taskStart, taskEnd - taskStart, late]).toEqual([
        (frame + 1) * FRAME_CLOCKS.ntsc,
        Math.ceil(clocks),
        false,
      ]);
      expect(load).toBeCloseTo(clocks / FRAME_CLOCKS.ntsc, 9);
    });
  });

  it("changes nothing under a budget that the load just fits", () => {
    const free = run(scenario, 60);
    const { machine, played } = run(scenario, 60, { rspBudget: free.machine.schedule.state.peakLoad + 0.001 });
    expect(machine.schedule.state).toMatchObject({ lateTasks: 0, missedRetraces: 0 });
    expect(played.equals(free.played)).toBe(true);
  });

  it("drops retraces and starves the DAC when tasks end late", () => {
    const { peakLoad } = run(scenario, 60).machine.schedule.state;
    const { machine } = run(scenario, 60, { rspBudget: 0.7 * peakLoad });
    expect(machine.schedule.state.lateTasks).toBeGreaterThan(10);
    expect(machine.schedule.state.missedRetraces).toBeGreaterThan(10);
    expect(machine.ai.underruns).toBeGreaterThan(10);
  });

  it("refuses a budget that is no share of a frame", () => {
    expect(() => new Machine(scenario, { rspBudget: 0 })).toThrow(/share of a frame/);
  });
});
