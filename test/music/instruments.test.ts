import { describe, expect, it } from "vitest";
import { builtinFont, builtinFontModel } from "../../src/builtin/font/index.js";
import { transcribe } from "../../src/convert/to-midi.js";
import { readSongs } from "../../src/formats/containers/read.js";
import { writeMmrs, writeOotrs } from "../../src/formats/containers/write.js";
import { compileSong } from "../../src/music/compile/song.js";
import { builtinInstruments, carriedInstruments, fontUsage, gameInstruments } from "../../src/music/instruments.js";
import { stageSong } from "../../src/staging/stage-song.js";
import { DRUMS, noteOf, PIANO, partOf, peakOf, rendered, scoreOf } from "./support.js";

const flute = { ...PIANO, program: 73 };
const score = scoreOf([
  partOf(0, [noteOf(0, 24, 30), noteOf(24, 24, 84), noteOf(48, 24, 72, { patch: flute })]),
  partOf(9, [noteOf(0, 6, 36, { patch: DRUMS }), noteOf(24, 6, 81, { patch: DRUMS })]),
]);

describe("a song that brings its own font", () => {
  it.each([
    ["oot", "a.ootrs", writeOotrs],
    ["mm", "a.mmrs", writeMmrs],
  ])("sounds, packed for %s, as the whole built-in font does", async (game, name, pack) => {
    const [packed] = await readSongs(name, pack(compileSong(score, { game }).song));
    const whole = rendered(compileSong(score, { game, instruments: builtinInstruments() }).song, 1);
    expect(whole.some((sample) => Math.abs(sample) > 1000)).toBe(true);
    expect(Buffer.from(rendered(packed, 1).buffer).equals(Buffer.from(whole.buffer))).toBe(true);
  });

  it.each([
    ["no notes", []],
    ["only drums", score.parts.slice(1)],
  ])("can be packed with %s", async (_, parts) => {
    const [packed] = await readSongs("a.ootrs", writeOotrs(compileSong(scoreOf(parts), { game: "oot" }).song));
    expect(transcribe(stageSong(packed)).parts).toHaveLength(parts.length);
  });

  it("keeps apart the instruments that share a program, and transposes as their font says", () => {
    const instrument = (_program, _bank, key) =>
      key < 60 ? { instrument: 18, transpose: 12 } : { instrument: 0, transpose: 0 };
    const { voicing } = carriedInstruments(score, {
      font: builtinFontModel(),
      mapping: { instrument, drum: () => undefined },
    });
    const sounds = score.parts.flatMap(({ notes }) => notes.map(voicing));
    expect(sounds).toEqual([
      { instrument: 0, pitch: 21 },
      { instrument: 1, pitch: 63 },
      { instrument: 73, pitch: 51 },
      undefined,
      undefined,
    ]);
  });

  it("carries only the samples that it plays", () => {
    const { samples } = compileSong(score, { game: "oot" }).song.font;
    expect(samples).toHaveLength(5);
    expect(samples.reduce((size, { bytes }) => size + bytes.length, 0)).toBeLessThan(
      builtinFont().sampleBank.length / 4,
    );
  });

  it("converts back to the programs and drum keys that it came from", () => {
    const { parts } = transcribe(stageSong(compileSong(score, { game: "oot" }).song));
    expect(parts.map(({ notes }) => notes)).toEqual(score.parts.map(({ notes }) => notes));
  });

  it("reports notes too high for their sample and too low for the driver", () => {
    expect(compileSong(scoreOf([partOf(0, [noteOf(0, 9, 127), noteOf(96, 9, 0)])]), { game: "oot" }).warnings).toEqual([
      "0:00.00, MIDI channel 1: a note is too high for its instrument's sample, and sounds flat",
      "0:01.00, MIDI channel 1: a note outside the driver's range is moved by octaves",
    ]);
  });
});

describe("one of the game's fonts", () => {
  it("takes programs as instrument numbers, and counts drums and effects from key 21", () => {
    const { font, voicing } = gameInstruments(5);
    const sounds = [flute, DRUMS, { ...PIANO, program: 126 }].map((patch) => voicing(noteOf(0, 1, 60, { patch })));
    expect(font).toEqual({ source: "game", id: 5 });
    expect(sounds).toEqual([73, 127, 126].map((instrument) => ({ instrument, pitch: 39 })));
  });
});

describe("the sounds that a score asks for", () => {
  it("are listed once each", () => {
    expect(fontUsage({ ...score, parts: [...score.parts, ...score.parts] })).toEqual({
      instruments: [
        { bank: 0, program: 0, keys: [30, 84] },
        { bank: 0, program: 73, keys: [72] },
      ],
      drums: [
        { program: 0, key: 36 },
        { program: 0, key: 81 },
      ],
    });
  });
});

describe("the volume of a compiled song", () => {
  it("leaves room for a loud chord", () => {
    const tutti = [0, 48, 56, 61].map((program, channel) => {
      const notes = [48, 55, 64, 72].map((key) => noteOf(0, 96, key, { velocity: 127, patch: { ...PIANO, program } }));
      return partOf(channel, notes, { volume: [[0, 127]] });
    });
    const peak = (volume) => peakOf(rendered(compileSong(scoreOf(tutti), { game: "oot", volume }).song, 1));
    expect(peak(127)).toBeGreaterThanOrEqual(32767);
    expect(peak(undefined)).toBeLessThan(32767);
  });
});
