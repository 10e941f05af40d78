import { readFileSync } from "node:fs";
import fc from "fast-check";
import { parseMidi } from "midi-file";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../common/errors.js";
import { loopOf } from "../../../src/data/score.js";
import { isSng } from "../../../src/formats/csng/file.js";
import { readCsng } from "../../../src/formats/csng/read.js";
import { readMidi } from "../../../src/formats/midi/read.js";
import { writeMidi } from "../../../src/formats/midi/write.js";
import { convertsOrRefuses } from "../../music/support.js";
import { FUZZ, mutated } from "../../support/fuzz.js";
import { hasShared, sharedPath } from "../../support/shared.js";

const u16 = (value) => [(value >> 8) & 0xff, value & 0xff];
const u32 = (value) => [...u16(value >>> 16), ...u16(value)];
const note = (delta, key, length, velocity = 100) => [...u16(delta), key, velocity, ...u16(length)];
const entry = (tick, region, { program = 0xff, volume = 0xff, tail = [0, 0] } = {}) => [
  ...u32(tick),
  program,
  volume,
  0,
  0,
  ...u16(region),
  ...tail,
];
const END = entry(0, -1);
const loopAt = (tick, toEntry) => entry(tick, -2, { tail: u16(toEntry) });

/** A bare SNG. Track n plays on `channels[n]`. */
function sng({ tracks, regions, channels = tracks.map((_, index) => index), tempo = 120, tempos, loopStart = 0 }) {
  const bytes = Array(0x18 + 4 * 64).fill(0);
  const append = (data) => bytes.push(...data) - data.length;
  tracks.forEach((entries, index) => {
    bytes.splice(0x18 + 4 * index, 4, ...u32(append(entries.flat())));
  });
  const regionOffsets = regions.map(({ commands, pitch }) => {
    const pitchOffset = pitch ? append([...pitch, 0x80, 0]) : 0;
    return append([...u32(8), ...u32(pitchOffset), ...u32(0), ...commands.flat(), 0, 0, 0xff, 0xff]);
  });
  const tables = [
    append(regionOffsets.flatMap(u32)),
    append(channels),
    tempos ? append([...tempos, -1].flatMap(u32)) : 0,
  ];
  bytes.splice(0, 0x18, ...[0x18, ...tables, tempo, loopStart].flatMap(u32));
  return Uint8Array.from(bytes);
}

const wrapped = (song) => Uint8Array.from([...[2, 0, 0, 0, song.length].flatMap(u32), ...song]);
const spans = (part) => part.notes.map(({ tick, length, key }) => [tick, length, key]);
const phrase = { commands: [note(0, 60, 90), note(100, 62, 90)], pitch: [10, 0x7f, 0x80, 20, 0x90, 0x01] };
const looping = sng({
  tracks: [[entry(0, 0), entry(384, 0), loopAt(768, 1)]],
  regions: [phrase],
  loopStart: 384,
  tempos: [200, 90],
});

describe("reading SNG", () => {
  it("reads the same song with and without the CSNG header", () => {
    expect([looping, wrapped(looping)].map(isSng)).toEqual([true, true]);
    expect(readCsng(wrapped(looping))).toEqual(readCsng(looping));
    expect(readCsng(looping)).toMatchObject({
      loopStart: 384,
      length: 768,
      tempos: [{ value: 120 }, { tick: 200, value: 90 }],
    });
  });

  it("starts a pitch stream again at each use of its region", () => {
    const bends = readCsng(looping).parts[0].controls.bend.map(({ tick, value }) => [tick, value * 4096]);
    expect(bends).toEqual([
      [10, -1],
      [30, 4096],
      [394, -1],
      [414, 4096],
    ]);
  });

  it("adds each no-op's own delta", () => {
    const song = sng({
      tracks: [[entry(0, 0), END]],
      regions: [{ commands: [[...u16(40000), 0, 0], note(65535, 60, 1)] }],
    });
    expect(spans(readCsng(song).parts[0])).toEqual([[105535, 1, 60]]);
  });

  it("applies an entry's program, volume, transposition and velocity offset", () => {
    const song = sng({ tracks: [[entry(5, 0, { program: 9, volume: 70, tail: [0xfe, 50] }), END]], regions: [phrase] });
    const [{ notes, controls }] = readCsng(song).parts;
    expect(notes[0]).toMatchObject({ key: 58, velocity: 127, patch: { program: 9 } });
    expect(controls.volume).toEqual([{ tick: 5, value: 70 }]);
  });

  it("reads tempos in 1024ths when the flag says so", () => {
    expect(readCsng(sng({ tracks: [[END]], regions: [], tempo: 0x40000000 + 102912 })).tempos[0].value).toBe(100.5);
  });

  it("cuts a region where the next takes over, and says so", () => {
    const score = readCsng(sng({ tracks: [[entry(0, 0), entry(96, 0), END]], regions: [phrase] }));
    expect(spans(score.parts[0]).map(([tick]) => tick)).toEqual([0, 96, 196]);
    expect(score.warnings).toEqual(["0:00.13, MIDI channel 1: a region is cut short by what follows it"]);
  });

  it("lets a track without a loop play once beside one that repeats on its channel", () => {
    const tracks = [
      [entry(0, 0), loopAt(768, 0)],
      [entry(200, 0), END],
    ];
    const { parts } = readCsng(sng({ tracks, regions: [phrase], channels: [3, 3] }));
    expect(parts.map(({ channel, loop, notes }) => [channel, loop, notes[0].tick])).toEqual([
      [3, undefined, 0],
      [3, null, 200],
    ]);
  });
});

describe("malformed SNG", () => {
  it.each([
    [{ channels: [16] }, "the channel of track 0, from 0 to 15, not 16"],
    [{ tempo: 0 }, "at offset 0x10, expected a tempo above 0"],
    [{ tracks: [[entry(0, 0), loopAt(9, 5)]] }, "at offset 0x12E, expected a loop to one of the track's 1 entries"],
    [{ tracks: [[entry(0, 900), END]] }, "expected the offset of region 900, but the data ends"],
  ])("gives the offset and what was expected (%#)", (fault, message) => {
    expect(() => readCsng(sng({ tracks: [[entry(0, 0), END]], regions: [phrase], ...fault }))).toThrow(message);
  });

  it("refuses a small file whose regions multiply into millions of events", () => {
    const tracks = [[...Array(1500).fill(entry(0, 0)), END]];
    expect(() => readCsng(sng({ tracks, regions: [{ commands: Array(1500).fill(note(1, 60, 1)) }] }))).toThrow(
      "events in all",
    );
  });

  it("is refused wherever it is cut short", () => {
    for (let size = 0; size < looping.length; size++)
      expect(() => readCsng(looping.subarray(0, size))).toThrow(InputError);
  });

  it("ends in a sequence or a message, however it is damaged", () => {
    fc.assert(
      fc.property(mutated(wrapped(looping)), (bytes) => convertsOrRefuses(() => readCsng(bytes))),
      FUZZ,
    );
  });
});

/** The controller, program and wheel events of a MIDI track, in the form of the reference. */
function settingsOf(track) {
  const lists = { controllers: [], programs: [], pitchWheel: [], modWheel: [] };
  let tick = 0;
  for (const { type, deltaTime, controllerType, value, programNumber } of track) {
    tick += deltaTime;
    if (type === "programChange") lists.programs.push([tick, programNumber]);
    else if (type === "pitchBend") lists.pitchWheel.push([tick, value + 8192]);
    else if (controllerType === 1) lists.modWheel.push([tick, value]);
    else if (type === "controller") lists.controllers.push([tick, controllerType, value]);
  }
  return lists;
}

describe.skipIf(!hasShared)("the reference CSNG files", () => {
  it("give their expected events, through to MIDI", () => {
    const expected = JSON.parse(readFileSync(sharedPath("formats", "csng", "expected.json"), "utf8"));
    expect(Object.keys(expected)).toHaveLength(8);
    for (const [name, { initialTempo, tempoChanges, tracks }] of Object.entries(expected)) {
      const score = readCsng(readFileSync(sharedPath("formats", "csng", name)));
      const tempos = score.tempos.map(({ tick, value }) => [tick, value]);
      expect([tempos, score.warnings], name).toEqual([
        tempoChanges.length > 0 ? tempoChanges : [[0, initialTempo]],
        [],
      ]);
      const midi = writeMidi(score).bytes;
      expect(score.parts, name).toHaveLength(tracks.length);
      for (const { channel, notes, loop, controllers, programs, pitchWheel, modWheel } of tracks) {
        const index = score.parts.findIndex((part) => part.channel === channel);
        const written = readMidi(midi).parts[index].notes;
        expect(
          written.map((each) => [each.tick, each.key, each.velocity, each.length]),
          name,
        ).toEqual(notes);
        const settings = settingsOf(parseMidi(midi).tracks[index + 1]);
        settings.controllers.sort();
        expect(settings, name).toEqual({ controllers: controllers.sort(), programs, pitchWheel, modWheel });
        if (loop) expect(loopOf(score, score.parts[index]), name).toEqual({ start: loop.startTick, end: loop.endTick });
      }
    }
  });
});
