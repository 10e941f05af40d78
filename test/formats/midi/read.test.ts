import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../common/errors.js";
import { TempoMap } from "../../../src/data/tempo-map.js";
import { isMidi, parseMidiFile } from "../../../src/formats/midi/file.js";
import { readMidi } from "../../../src/formats/midi/read.js";
import { convertsOrRefuses } from "../../music/support.js";
import { FUZZ, mutated } from "../../support/fuzz.js";
import { hasShared, sharedPath } from "../../support/shared.js";
import { controller, marker, midiFile, note, parameter, program, rawTrack, tempo, wheel } from "./build.js";

const read = (...events) => readMidi(midiFile([events.flat()]));
const seconds = (score) => new TempoMap(score).secondsAt(score.length);
const spans = (part) => part.notes.map(({ tick, length, key }) => [tick, length, key]);
const sysex = (tick, ...data) => ({ tick, type: "sysEx", data: [...data, 0xf7] });

describe("reading MIDI", () => {
  it("follows a tempo change in the middle of a note", () => {
    expect(seconds(read(note(0, 192, 60), tempo(96, 60)))).toBe(1.5);
  });

  it("plays the tracks of a type 2 file one after another", () => {
    const score = readMidi(midiFile([note(0, 96, 60), note(0, 96, 62)], { format: 2 }));
    expect(spans(score.parts[0])).toEqual([
      [0, 96, 60],
      [96, 96, 62],
    ]);
  });

  it("times drop-frame SMPTE by the clock, whatever the tempo says", () => {
    const file = midiFile([[tempo(0, 60), ...note(0, 3000, 60)]], { framesPerSecond: 29, ticksPerFrame: 100 });
    expect(seconds(readMidi(file))).toBeCloseTo(1.001, 9);
  });

  it("finds the data in a RIFF file behind a chunk of odd length", () => {
    const inner = midiFile([note(0, 96, 60)]);
    const riff = Buffer.concat([
      Buffer.from(`RIFF\0\0\0\0RMIDnote\x01\0\0\0x\0data${String.fromCharCode(inner.length)}\0\0\0`),
      inner,
    ]);
    expect(isMidi(riff)).toBe(true);
    expect(readMidi(riff)).toEqual(readMidi(inner));
  });

  it("ends the oldest of two notes on one key first, and unfinished notes with the piece", () => {
    const score = read(note(0, 20, 60), note(10, 30, 60), note(50, 0, 62)[0], marker(90, "end"));
    expect(spans(score.parts[0])).toEqual([
      [0, 20, 60],
      [10, 30, 60],
      [50, 40, 62],
    ]);
  });

  it("ends every note at All Notes Off", () => {
    expect(spans(read(note(0, 90, 60), controller(30, 123, 0)).parts[0])).toEqual([[0, 30, 60]]);
  });

  it("scales the wheel by the bend range, cents included, and again when the range changes", () => {
    const score = read(wheel(0, -4096), parameter(10, 0, 12), controller(20, 38, 50), note(0, 30, 60));
    expect(score.parts[0].controls.bend.map(({ value }) => value)).toEqual([-1, -6, -6.25]);
  });

  it("does not take a private parameter for the bend range", () => {
    const score = read(parameter(0, 0, 4), controller(0, 99, 1), controller(0, 6, 90), wheel(0, -8192), note(0, 9, 60));
    expect(score.parts[0].controls.bend).toEqual([{ tick: 0, value: -4 }]);
  });

  it("applies coarse tuning to keys and fine tuning to the bend", () => {
    const [part] = read(parameter(0, 2, 66), parameter(0, 1, 96), note(0, 9, 60)).parts;
    expect([part.notes[0].key, part.controls.bend[0].value]).toEqual([62, 0.5]);
  });

  it("resets expression and the wheel, but not volume", () => {
    const { controls } = read(
      controller(0, 7, 50),
      controller(0, 11, 9),
      wheel(0, 99),
      controller(5, 121, 0),
      note(0, 9, 60),
    ).parts[0];
    expect([controls.volume, controls.expression, controls.bend].map((list) => list.at(-1).value)).toEqual([
      50, 127, 0,
    ]);
  });

  it.each([
    ["channel 10", 9, [], true],
    ["a General MIDI 2 drum bank", 0, [controller(0, 0, 120), program(0, 0)], true],
    ["a melody bank on channel 10", 9, [controller(0, 0, 121, 9), program(0, 0, 9)], false],
    ["bank 0 on channel 10", 9, [controller(0, 0, 0, 9), program(0, 8, 9)], true],
    ["a GS drum part", 10, [sysex(0, 0x41, 0x10, 0x42, 0x12, 0x40, 0x1a, 0x15, 1, 0x10)], true],
    ["bank 127 under XG", 0, [sysex(0, 0x43, 0x10, 0x4c, 0, 0, 0x7e, 0), controller(0, 0, 127), program(0, 0)], true],
    ["bank 127 otherwise", 0, [controller(0, 0, 127), program(0, 0)], false],
  ])("knows whether %s plays drums", (_, channel, setup, drums) => {
    expect(read(setup, note(1, 9, 40, channel)).parts[0].notes[0].patch.drums).toBe(drums);
  });

  it("keeps the same channel on two ports apart, and names parts after their tracks", () => {
    const track = (port, text) => [
      { tick: 0, type: "portPrefix", port },
      { tick: 0, type: "trackName", text },
      ...note(0, 9, 60),
    ];
    const score = readMidi(midiFile([track(0, "Harp"), track(1, "Horn\x1b")]));
    expect(score.parts.map(({ name }) => name)).toEqual(["Harp", "Horn"]);
  });

  it.each([
    ["markers", [marker(96, "loopStart"), marker(288, "Loop End")], 288],
    ["a LOOP cue", [{ tick: 96, type: "cuePoint", text: "LOOP" }], 384],
    ["controller 111", [controller(96, 111, 0)], 384],
    ["controllers 102 and 103", [controller(96, 102, 0), controller(288, 103, 0)], 288],
    ["controllers 116 and 117", [controller(96, 116, 0), controller(288, 117, 127)], 288],
  ])("takes a loop from %s", (_, marks, length) => {
    expect(read(note(0, 384, 60), marks)).toMatchObject({ loopStart: 96, length, warnings: [] });
  });

  it("says what it leaves out, and when", () => {
    const pressure = { tick: 96, type: "channelAftertouch", channel: 0, amount: 5 };
    expect(read(note(0, 9, 60), note(192, 9, 60), marker(192, "loopEnd"), pressure).warnings).toEqual([
      "0:00.50: aftertouch is ignored",
      "0:01.00: the song loops here, so the notes that follow (1) are left out",
    ]);
  });

  it("reads past an empty sequence number, a very long text, and padding after the end of a track", () => {
    const text = [0, 0xff, 1, 0x8c, 0x80, 0, ...Array(0x30000).fill(65)];
    const file = rawTrack([0, 0xff, 0, 0, ...text, 0, 0x90, 60, 9, 5, 60, 0, 0, 0xff, 0x2f, 0, 0xf4, 0xf4]);
    expect(spans(readMidi(file).parts[0])).toEqual([[0, 5, 60]]);
  });
});

describe("malformed MIDI", () => {
  const good = midiFile([
    [tempo(0, 133), marker(48, "loopStart"), tempo(96, 90)],
    [
      ...parameter(0, 0, 7),
      program(0, 5),
      wheel(9, 700),
      controller(9, 64, 127),
      ...note(0, 96, 60),
      ...note(48, 200, 38, 9),
    ],
  ]);

  it.each([
    [rawTrack([0, 60, 100]), "at offset 0x17, expected an event's status byte, not 0x3C"],
    [rawTrack([0, 0x90, 60]), "at offset 0x19, expected a data byte, but the data ends"],
    [rawTrack([0, 0x90, 60, 0x90]), "at offset 0x19, expected a data byte below 0x80"],
    [rawTrack([0x80, 0x80, 0x80, 0x80, 0]), "at offset 0x16, expected a delta time of at most four bytes"],
    [rawTrack([0, 0xff, 0x51, 3, 0, 0, 0]), "at offset 0x19, expected a tempo"],
    [midiFile([[]], { format: 3 }), "at offset 0x8, expected type 0, 1 or 2"],
  ])("gives the offset and what was expected (%#)", (bytes, message) => {
    expect(() => readMidi(bytes)).toThrow(message);
  });

  it("is refused wherever it is cut short", () => {
    for (let size = 0; size < good.length; size++) expect(() => readMidi(good.subarray(0, size))).toThrow(InputError);
  });

  it("ends in a sequence or a message, however it is damaged", () => {
    fc.assert(
      fc.property(mutated(good), (bytes) => convertsOrRefuses(() => readMidi(bytes))),
      FUZZ,
    );
  });
});

describe.skipIf(!hasShared)("the reference MIDI files", () => {
  it("give their expected counts and lengths", () => {
    const expected = JSON.parse(readFileSync(sharedPath("formats", "midi", "expected.json"), "utf8"));
    expect(Object.keys(expected)).toHaveLength(18);
    for (const [name, { format, tracks, noteCount, seconds: length }] of Object.entries(expected)) {
      const bytes = readFileSync(sharedPath("formats", "midi", name));
      const [file, score] = [parseMidiFile(bytes), readMidi(bytes)];
      expect([file.header.format, file.tracks.length], name).toEqual([format, tracks]);
      expect(
        score.parts.flatMap((part) => part.notes),
        name,
      ).toHaveLength(noteCount);
      expect(seconds(score), name).toBeCloseTo(length, 4);
    }
  });
});
