import { describe, expect, it } from "vitest";
import { isEau, readEau } from "../../../src/formats/eau/read.js";
import { readMidi } from "../../../src/formats/midi/read.js";
import { writeMidi } from "../../../src/formats/midi/write.js";
import { eauScore } from "../../../src/music/eau/score.js";
import { hasShared } from "../../support/shared.js";
import {
  channel,
  drum,
  eauFile,
  LOOP,
  MODE,
  meta,
  midiFile,
  note,
  noteOff,
  noteOn,
  solo,
  u16,
  wait,
  wheel,
} from "./build.js";
import { referenceBytes } from "./reference.js";

const headers = meta(0x77, channel({ mode: MODE.trivial }));
const on = (deltaTime, noteNumber) => ({ deltaTime, type: "noteOn", channel: 0, noteNumber, velocity: 90 });
const off = (deltaTime, noteNumber) => ({ deltaTime, type: "noteOff", channel: 0, noteNumber, velocity: 0 });
const tempo = (deltaTime, microsecondsPerBeat) => ({ deltaTime, type: "setTempo", microsecondsPerBeat });
const timing = (eau) => eau.events.map(({ kind, ms, holdMs }) => [kind, ms, holdMs]);

describe("a MIDI file with EAU headers", () => {
  it("is told from one without, one with headers too late, and one that only has their bytes", () => {
    const tracks = [[headers], [on(0, 60)], [{ ...headers, deltaTime: 1 }], [meta(0x60, [0xff, 0x77, 0])]];
    expect(tracks.map((track) => isEau(midiFile(track)))).toEqual([true, false, false, false]);
  });

  it("works tempo changes into its times, and declares the first tempo", () => {
    const eau = readEau(midiFile([headers, tempo(0, 250_000), tempo(500, 1_000_000)], [on(500, 60), off(250, 60)]));
    expect(eau).toMatchObject({ beatMs: 250, lengthMs: 750 });
    expect(timing(eau)).toEqual([["note", 250, 496]]);
  });

  it("closes the oldest note first, keeps a long one as a pair, and gives an open one no hold", () => {
    const eau = readEau(
      midiFile([headers, on(0, 60), on(32, 60), off(32, 60), off(17_000, 60), on(0, 61), off(0, 62)]),
    );
    expect(timing(eau)).toEqual([
      ["note", 0, 64],
      ["note", 32, 20_000],
      ["release", 17_064, undefined],
      ["note", 17_064, 0],
    ]);
  });

  it("takes the loop point, the wheel and the names, and says that controllers are ignored", () => {
    const eau = readEau(
      midiFile([
        headers,
        meta(0x78, [0, 0xff, 1, 0x41]),
        { deltaTime: 100, type: "cuePoint", text: "LOOP" },
        { deltaTime: 0, type: "pitchBend", channel: 0, value: -4096 },
        { deltaTime: 100, type: "controller", channel: 0, controllerType: 7, value: 1 },
      ]),
    );
    expect(eau).toMatchObject({ loop: { ms: 100 }, events: [{ position: -0.5 }], channels: [{ name: "A" }] });
    expect(eau.warnings).toEqual([expect.stringMatching(/controllers/)]);
  });

  it("refuses bad headers with their offset in the MIDI file, and a second set", () => {
    expect(() => readEau(midiFile([meta(0x77, channel({ mode: 9 }))]))).toThrow(/offset 0x1D, expected a mode/);
    expect(() => readEau(midiFile([headers], [headers]))).toThrow(/not a second/);
  });

  it("refuses a delay of days", () => {
    expect(() => readEau(midiFile([headers, on(0xfff_ffff, 60)]))).toThrow(/to end within/);
  });

  it.skipIf(!hasShared).each(["derived-loop", "song-around-here-somewhere", "song-sand-farming", "song-snake-shakin"])(
    "reads %s.mid as Egg's tool converted it",
    (name) => {
      const [midi, eau] = [".mid", ".eau"].map((suffix) => readEau(referenceBytes(name + suffix)));
      expect({ ...midi, warnings: [] }).toEqual(eau);
    },
  );
});

describe("the score of an EAU file", () => {
  const notesOf = (score) => score.parts.map(({ notes }) => notes.map(({ tick, length, key }) => [tick, length, key]));

  it("keeps notes, wheel, loop and tempo through a MIDI file", () => {
    const beep = solo({}, note(60, 0), wait(50));
    const channels = [
      channel({ id: 2, trim: 64, pan: 0, mode: MODE.trivial, voice: u16(1200) }),
      channel({ id: 9, mode: MODE.drum, voice: drum(36, beep) }),
    ];
    const events = [noteOn(60, 2), wait(100), LOOP, wheel(0x3000, 2), note(36, 0, { channel: 9 }), wait(150)];
    const file = eauFile({ tempo: 400, channels, events: [events, noteOff(60, 2), wait(50)] });
    const score = readMidi(writeMidi(eauScore(readEau(file))).bytes);
    expect(score).toMatchObject({ ticksPerBeat: 400, tempos: [{ value: 150 }], length: 300, loopStart: 100 });
    expect(notesOf(score)).toEqual([[[0, 250, 60]], [[100, 1, 36]]]);
    expect(score.parts[0].controls).toMatchObject({ volume: [{ value: 64 }], pan: [{ value: 0 }] });
    expect(score.parts[0].controls.bend.at(-1).value).toBeCloseTo(6, 2);
    expect(score.parts[1].notes[0].patch.drums).toBe(true);
  });

  it("keeps a note at the loop point or at the end on its own side of it", () => {
    const score = eauScore(readEau(solo({}, wait(100), note(60, 16), LOOP, note(62, 16), wait(100), note(64, 16))));
    expect(notesOf(score)[0].map(([tick]) => tick)).toEqual([99, 100, 199]);
  });

  it("ends a held note with the song, and leaves out the notes that Egg has no voice for", () => {
    const score = eauScore(readEau(solo({}, Array(34).fill(noteOn(60)), wait(100))));
    expect(notesOf(score)).toEqual([Array(32).fill([0, 350, 60])]);
    expect(score.warnings).toContain("channel 0: no voice is free for 2 notes");
  });
});
