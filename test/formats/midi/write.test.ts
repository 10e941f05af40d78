import { parseMidi } from "midi-file";
import { describe, expect, it } from "vitest";
import { TempoMap } from "../../../src/data/tempo-map.js";
import { readMidi } from "../../../src/formats/midi/read.js";
import { writeMidi } from "../../../src/formats/midi/write.js";
import { DRUMS, noteOf, partOf, scoreOf } from "../../music/support.js";
import { controller, marker, midiFile, note, parameter, program, tempo, wheel } from "./build.js";

const rewritten = (score) => readMidi(writeMidi(score).bytes);
const seconds = (score) => new TempoMap(score).secondsAt(score.length);

describe("writing MIDI", () => {
  it("gives back the score that was read", () => {
    const events = [
      [controller(0, 0, 8), program(0, 40), controller(0, 7, 90), controller(3, 93, 20), controller(9, 64, 127)],
      [...parameter(0, 0, 12), wheel(5, -8192), wheel(7, 1234), program(100, 41)],
      [...note(0, 48, 60), ...note(48, 48, 60), ...note(96, 0, 60), ...note(100, 500, 64), ...note(0, 9, 36, 9)],
    ].flat();
    const score = readMidi(midiFile([[tempo(0, 100), tempo(50, 150), marker(48, "["), marker(384, "]")], events]));
    expect(rewritten(score)).toEqual(score);
  });

  it("writes type 1, with the loop as markers and the title in UTF-8", () => {
    const score = scoreOf([partOf(0, [noteOf(0, 96, 60)])], { loopStart: 48, title: "Étoile ★" });
    const { header, tracks } = parseMidi(writeMidi(score).bytes);
    expect(header.format).toBe(1);
    expect(tracks[0].filter(({ type }) => type === "marker").map(({ text }) => text)).toEqual(["loopStart", "loopEnd"]);
    expect(rewritten(score).title).toBe("Étoile ★");
  });

  it("moves drums to channel 10 and melody off it, and marks further drums as such", () => {
    const drum = noteOf(0, 9, 36, { patch: DRUMS });
    const { parts } = rewritten(
      scoreOf([partOf(2, [drum]), partOf(3, [drum, { ...drum, tick: 9 }]), partOf(9, [noteOf(0, 9, 60)])]),
    );
    expect(parts.map(({ channel, notes }) => [channel, notes.length, notes[0].patch.drums])).toEqual([
      [0, 1, false],
      [2, 1, true],
      [9, 2, true],
    ]);
  });

  it("keeps more than sixteen parts apart on further ports", () => {
    const parts = Array.from({ length: 20 }, (_, index) => partOf(index % 16, [noteOf(0, 9, 40 + index)]));
    expect(rewritten(scoreOf(parts)).parts.map(({ notes }) => notes.length)).toEqual(Array(20).fill(1));
  });

  it.each([
    ["a tempo slower than MIDI has", { tempos: [{ tick: 0, value: 1 }] }],
    ["a beat that is not whole ticks", { ticksPerBeat: 14.985 }],
    ["a gap longer than a delta time", { length: 0x20000000 }],
  ])("keeps the time of %s", (_, timing) => {
    const score = scoreOf([partOf(0, [noteOf(0, 96, 60)])], timing);
    expect(seconds(rewritten(score)) / seconds(score)).toBeCloseTo(1, 5);
  });
});
