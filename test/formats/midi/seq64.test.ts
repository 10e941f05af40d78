import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { TempoMap } from "../../../src/data/tempo-map.js";
import { readMidi } from "../../../src/formats/midi/read.js";
import { writeMidi } from "../../../src/formats/midi/write.js";
import { disassemble } from "../../../src/formats/mus/disassemble/index.js";
import { compile } from "../../music/support.js";
import { fixturePath } from "../../support/shared.js";
import { controller, marker, midiFile, note, program, wheel } from "./build.js";

const caseFile = (name) => readFileSync(fixturePath("cases", name));
const text = (tick, words) => ({ tick, type: "text", text: words });
const masterVolume = (tick, value) => ({ tick, type: "sysEx", data: [0x7f, 0x7f, 4, 1, 0, value, 0xf7] });
const RESET = { tick: 0, type: "sysEx", data: [0x7e, 0x7f, 9, 1, 0xf7] };

const read = (events, options) => readMidi(midiFile([[...events, ...note(0, 384, 60)]]), options);

function scriptOf(score) {
  const { bytes, warnings } = compile(score, { compress: false });
  return { script: disassemble(bytes, "oot").replace(/\s+/g, " "), warnings: [...score.warnings, ...warnings] };
}

describe("seq64's sections", () => {
  it("loop from the end back to the first after the opening", () => {
    const score = readMidi(caseFile("seq64-section-loop.mid"));
    expect([score.loopStart, score.length].map((tick) => new TempoMap(score).secondsAt(tick))).toEqual([2, 6]);
  });

  it.each([
    ["the first of several", [marker(0, "Section 0"), marker(96, "section1"), marker(192, "Section 2")], [96, 384]],
    ["none that opens the piece", [marker(0, "Section 0")], [undefined, 384]],
    ["no rehearsal mark", [marker(96, "Section B")], [undefined, 384]],
    ["one with a letter, after a numbered one", [marker(0, "Section 0"), marker(96, "Section B")], [96, 384]],
    ["up to a marked end", [marker(96, "Section 1"), marker(288, "loopEnd")], [96, 288]],
    ["none after a marked end", [marker(96, "loopEnd"), marker(288, "Section 1")], [0, 96]],
    ["a jump to the start", [text(288, "jump:start")], [0, 288]],
    ["loop markers first", [marker(96, "Section 1"), marker(192, "loopStart")], [192, 384]],
    ["a jump to a block", [text(96, "block:a"), text(192, "block:B"), text(288, "jump:b")], [192, 288]],
  ])("count: %s", (_, events, loop) => {
    const { loopStart, length } = read(events);
    expect([loopStart, length]).toEqual(loop);
  });

  it.each(["Section B", "SECTIONLOOP", "Loop 1"])("include %s in music for a game's font", (name) => {
    expect(read([marker(96, name)], { font: 3 }).loopStart).toBe(96);
  });

  it("give music for a game's font seq64's volume, and its drums their channel's pan", () => {
    const { script } = scriptOf(read([marker(0, "Section 0"), program(0, 127), controller(0, 10, 40)], { font: 3 }));
    expect(script).toMatch(/vol 88 .* pan 40 delay/);
  });

  it("let channel 10 play an instrument of the game's font", () => {
    const playsDrums = (events, options) =>
      readMidi(midiFile([[...events, ...note(0, 96, 60, 9)]]), options).parts[0].notes[0].patch.drums;
    const marked = (number) => [marker(0, "Section 0"), program(0, number, 9)];
    expect([playsDrums(marked(9), { font: 3 }), playsDrums(marked(127), { font: 3 })]).toEqual([false, true]);
    expect([playsDrums(marked(9)), playsDrums([program(0, 9, 9)], { font: 3 })]).toEqual([true, true]);
  });

  it("give the wheel the driver's range of an octave", () => {
    expect(read([marker(0, "Section 0"), wheel(0, -4096)]).parts[0].controls.bend).toEqual([{ tick: 0, value: -6 }]);
  });
});

describe("seq64's controllers", () => {
  it("set the release rate and the vibrato", () => {
    const { script, warnings } = scriptOf(readMidi(caseFile("seq64-controllers.mid")));
    expect(script).toContain("vibdepth 40 vibfreq 30 releaserate 100");
    expect(warnings).toEqual([]);
  });

  it.each([
    [
      { 8: 20, 9: 0x25, 70: 3, 71: 24, 75: 4, 90: 1 },
      "panweight 20 notepri 2, 5 sustain 3 gain 24 vibdelay 4 reverbidx 1",
    ],
    [{ 78: 1, 79: 2, 80: 3, 81: 4, 83: 6 }, "vibdepthgrad 4, 0, 6 vibfreqgrad 1, 2, 3"],
    [{ 72: 100, 76: 30, 77: 64 }, "vibdepth 64"],
    [{ 77: 0 }, "vibdepth 0"],
  ])("turn %j into %s", (values, expected) => {
    const events = Object.entries(values).map(([number, value]) => controller(0, Number(number), value));
    expect(scriptOf(read(events)).script).toContain(expected);
  });

  it("are put back on each pass of a loop", () => {
    const { script } = scriptOf(read([marker(96, "Section 1"), controller(192, 76, 9), controller(192, 72, 9)]));
    expect(script).toMatch(/: vibfreq 64 instr 0 delay 48 vibfreq 9 releaserate 9 delay 96 jump/);
  });

  it("reach a layer that changes its instrument", () => {
    const events = [controller(0, 72, 9), program(384, 5), controller(384, 72, 30), ...note(384, 96, 60)];
    expect(scriptOf(read(events)).script).toMatch(/\.layer \w+ instr 0 releaserate 9 .* instr 5 releaserate 30 /);
  });

  it.each([
    ["a reset", RESET],
    ["a sound controller at its centre", controller(0, 76, 64)],
    ["brightness", controller(0, 74, 90)],
  ])("are left alone in a file that has %s, also once it is written again", (_, sign) => {
    const score = read([sign, controller(0, 77, 70)]);
    for (const each of [score, readMidi(writeMidi(score).bytes)]) {
      expect(scriptOf(each)).toEqual({
        script: expect.not.stringContaining("vibdepth"),
        warnings: [expect.stringMatching(/nothing for controller .*77 .*"Section 0"/)],
      });
    }
  });

  it("count despite a reset where there are sections, or a font of the game's", () => {
    const events = [RESET, controller(0, 77, 70)];
    expect(scriptOf(read([...events, marker(0, "Section 0")])).script).toContain("vibdepth 70");
    expect(scriptOf(read(events, { font: 3 })).script).toContain("vibdepth 70");
  });
});

describe("master volume", () => {
  const chord = [48, 52, 55, 64, 67, 72].flatMap((key) => [controller(0, 7, 127), ...note(0, 384, key, 0, 127)]);
  const volumes = (score) =>
    scriptOf(score)
      .script.split(".channel")[0]
      .match(/(?<=vol )\d+/g)
      .map(Number);

  it("is the sequence's volume, and is written out again", () => {
    const score = read([masterVolume(0, 91), masterVolume(192, 40)]);
    expect([volumes(score), volumes(readMidi(writeMidi(score).bytes))]).toEqual([
      [91, 40],
      [91, 40],
    ]);
    expect(score.warnings).toEqual([]);
  });

  it("is kept at any level in a file for seq64", () => {
    expect(volumes(read([marker(0, "Section 0"), masterVolume(0, 127), ...chord]))).toEqual([127]);
  });

  it("is otherwise lowered to leave headroom", () => {
    const [usual] = volumes(read(chord));
    expect(usual).toBeLessThan(100);
    expect(volumes(read([masterVolume(0, 127), masterVolume(192, 0), ...chord]))).toEqual([usual, 0]);
  });
});

it("knows nothing of seq64 for the first release's snapshots", () => {
  const events = [marker(96, "Section 1"), controller(0, 77, 40), masterVolume(0, 50)];
  expect(compile(read(events, { firstRelease: true })).bytes).toEqual(compile(read([])).bytes);
});
