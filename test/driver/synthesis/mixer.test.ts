import { describe, expect, it } from "vitest";
import { setOutputMode, stop } from "../../../driver/commands/builders.js";
import { physical } from "../../../driver/cpu.js";
import { Resident } from "../../../driver/data/resident.js";
import { GAMES } from "../../../driver/games/index.js";
import { fontOf, instrumentOn, Rig, song, testSample } from "../rig.js";

describe("the mixer", () => {
  it("holds a note to two octaves above its sample, and says so", () => {
    const pitchOf = (key) => {
      const sequences = [song({ layer: "notedv 39, 99, 99", channel: `transpose ${key - 39}` })];
      const rig = new Rig({ sequences }).run(2);
      const { pitch, decimated } = rig.driver.voices.at(-1).sampleStates[0];
      return [pitch, decimated, rig.problemCodes];
    };
    expect(pitchOf(39)).toEqual([0x8000, false, []]);
    expect(pitchOf(51)).toEqual([0x8000, true, []]);
    expect(pitchOf(70)).toEqual([0xffff, true, ["pitch-ceiling"]]);
  });

  it("mixes a channel that is left out at zero, with its voice kept", () => {
    const rig = new Rig();
    rig.driver.audibleChannels[0] = 0xfffe;
    const { left, right } = rig.run(2).driver.voices.at(-1).sampleStates[2];
    expect([left, right, rig.driver.activeVoices()]).toEqual([0, 0, 1]);
    rig.driver.audibleChannels[0] = 1;
    expect(rig.run(1).driver.voices.at(-1).sampleStates[2].left).toBeGreaterThan(1000);
  });

  it("plays random samples for the noise wave", () => {
    const rig = new Rig({ sequences: [song({ channel: "instr 0x80 | samplebook 1" })] }).run(3);
    const start = physical(Resident.Noise);
    expect(rig.commands("LOADBUFF").filter((line) => /0x0[23]\w{4}\b/.test(line))).toHaveLength(3);
    expect(new Set(rig.bytes.subarray(start, start + 4096)).size).toBe(256);
  });

  it("plays silence, and decodes nothing, for a sample that the game's own code would fill in", () => {
    const rig = new Rig({ game: "mm", fonts: [{ font: fontOf(testSample({ codec: "pcm16-in-memory" })) }] }).run(1);
    expect([rig.commands("ADPCM"), rig.driver.activeVoices()]).toEqual([[], 1]);
    expect(rig.commands("CLEARBUFF").filter((line) => line.includes("at=0x570"))).toHaveLength(2);
  });

  it("reports a built-in wave that does not exist", () => {
    expect(new Rig({ sequences: [song({ channel: "instr 0x90" })] }).run(1).problemCodes).toEqual([
      "missing-instrument",
    ]);
  });

  it("multiplies a voice by itself in Ocarina of Time's sample mode 2", () => {
    const commands = (mode) => new Rig({ sequences: [song({ channel: `samplebook ${mode}` })] }).run(2).commands();
    expect(commands(2).length - commands(0).length).toBe(3);
  });

  it("offers a reverb's ring as an instrument", () => {
    const rig = new Rig({ sequences: [song({ channel: "instr 0xC0" })] }).run(1);
    const header = (offset) => Buffer.from(rig.bytes.buffer).readUInt32BE(physical(offset));
    const sample = header(rig.driver.voices.at(-1).source);
    const ring = rig.driver.heapMap().regions.find(({ name }) => name === "reverbs");
    expect([physical(header(sample + 4)), header(header(sample + 8) + 4)]).toEqual([ring.address, 0x30 * 64]);
  });

  it("mixes a later reverb into the first", () => {
    const [reverb] = GAMES.oot.specs[0].reverbs;
    const reverbs = [reverb, { ...reverb, mixIntoReverb: 0, mixGain: 0x1234 }];
    expect(new Rig({ spec: { reverbs } }).run(1).commands("MIXER").join()).toContain("0x1234");
  });

  it("drops the Haas delay of a held note when the game leaves headset mode", () => {
    const rig = new Rig({ sequences: [song({ channel: "effects 0x80 | pan 0" })] });
    const delayIn = (mode) =>
      rig.send(setOutputMode("oot", mode)).run(2).driver.voices.at(-1).sampleStates[0].haasRightDelay;
    expect([delayIn("headset") > 0, delayIn("stereo")]).toEqual([true, 0]);
  });

  it("reports a command list that overruns its buffer", () => {
    const font = { instruments: [instrumentOn(testSample({ loop: { start: 16, end: 20 } }))], drums: [], effects: [] };
    expect(new Rig({ fonts: [{ font }], spec: { notes: 1 } }).run(2).problemCodes).toEqual(["command-overflow"]);
  });

  it("makes a task of twice the length on every other retrace when the spec says so", () => {
    const rig = new Rig({ spec: { retracesPerTask: 2, notes: 8 } });
    expect([0, 1, 2, 3, 4].map(() => rig.run(1).hasTask)).toEqual([false, false, true, false, true]);
    expect([rig.driver.task.samples, rig.commands("INTERLEAVE").length]).toEqual([1088, 6]);
  });

  it("falls silent within two frames of a stop", () => {
    expect(new Rig().run(5).send(stop(0)).run(2).driver.activeVoices()).toBe(0);
  });
});
