import { describe, expect, it } from "vitest";
import { crc32 } from "../../common/bytes.js";
import { complete } from "../../common/steps.js";
import { describeEvent } from "../../harness/trace/describe.js";
import { builtinFont } from "../../src/builtin/font/index.js";
import { GAME_FONTS } from "../../src/builtin/stand-ins/fonts.js";
import { standInFont } from "../../src/builtin/stand-ins/index.js";
import { GAME_INSTRUMENTS } from "../../src/builtin/stand-ins/instruments.js";
import { envelopeFromStages } from "../../src/data/envelope.js";
import { singleRegionInstrument } from "../../src/data/font.js";
import { GAME_IDS, RETAIL } from "../../src/data/games.js";
import { tracePlayable } from "../../src/debug/trace.js";
import { readBareSequence } from "../../src/formats/containers/bare.js";
import { customFont, readCustomFont } from "../../src/formats/font/custom-font.js";
import { readRom } from "../../src/formats/rom/rom.js";
import { AudioSubsystem, openSong } from "../../src/index.js";
import { holdingLines } from "../../src/inspect/report.js";
import { compileSong } from "../../src/music/compile/song.js";
import { carriedInstruments } from "../../src/music/instruments.js";
import { catalogueSongs } from "../../src/staging/catalogue.js";
import { resolveFont } from "../../src/staging/resolve-font.js";
import { stageSong } from "../../src/staging/stage-song.js";
import { song } from "../check/support.js";
import { noteOf, partOf, scoreOf } from "../music/support.js";
import { playNote } from "../support/note.js";
import { buildRom } from "../support/roms.js";
import { amplitudeAt, centsOff, decibels, periodicity } from "../support/samples.js";
import { heard, isSilent } from "../support/staged.js";

const MIDDLE_C = 39;
const MIDDLE_C_CYCLES = 261.6256 / 32000;
const DRUMS = 127;
const gameFont = (id) => ({ source: "game", id });

/** As published fonts have them. The harp's tuning of 0.75 sounds middle C. */
const HARP = { address: 0x2ef650, loop: [19044, 27578] };
const TAMBOURINE = { address: 0x338450, length: 16913 };

/** A font with an instrument for each of these samples of the game, under an envelope that holds. */
function borrowing(sounds, sampleBanks = [1, 0xff]) {
  const book = { order: 2, coefficients: new Int16Array(16) };
  const instruments = sounds.map(({ loop, length = loop[1], tuning = 0.75 }) => {
    const sample = { codec: "adpcm", data: new Uint8Array(18), book, length };
    if (loop) sample.loop = { start: loop[0], end: loop[1], count: 1, state: new Int16Array(16) };
    return singleRegionInstrument({ sample, tuning }, envelopeFromStages([{ seconds: 0, level: 1 }]), 240);
  });
  const font = customFont({ instruments, drums: [], effects: [] });
  for (const [index, { headers }] of font.samples.entries()) {
    new DataView(font.bytes.buffer).setUint32(headers[0] + 4, sounds[index].address);
  }
  return { ...font, sampleBanks, samples: [] };
}

const labelOf = (changes, options) => stageSong(song(changes), options).labels[0];

describe.each(GAME_IDS)("the fonts of %s", (game) => {
  it("are all listed, in words that name instruments", () => {
    const { fonts } = GAME_FONTS[game];
    expect(Object.keys(fonts).map(Number)).toEqual([...Array(RETAIL[game].fontCount).keys()]);
    const words = Object.values(fonts).flatMap(([slots]) => slots.split(/\s+/));
    expect(words.filter((word) => word !== "-" && !GAME_INSTRUMENTS[word])).toEqual([]);
  });

  it("fit the smallest temporary font cache", () => {
    const sizes = Object.keys(GAME_FONTS[game].fonts).map((id) => customFont(standInFont(game, id).font).bytes.length);
    expect(Math.max(...sizes)).toBeLessThan(0x2880);
  });
});

describe("a font of the game, without a ROM", () => {
  const tenth = (sound, index) => decibels(sound.subarray(3200 * index, 3200 * (index + 1)));

  it("has a bandoneon that holds, an octave above its key", () => {
    const sound = playNote({ font: gameFont(8), instrument: 5, pitch: MIDDLE_C }, 75);
    expect(Math.abs(tenth(sound, 10) - tenth(sound, 1))).toBeLessThan(2);
    expect(Math.abs(centsOff(sound, 2 * MIDDLE_C_CYCLES))).toBeLessThanOrEqual(2);
    expect(amplitudeAt(sound, MIDDLE_C_CYCLES)).toBeLessThan(amplitudeAt(sound, 2 * MIDDLE_C_CYCLES) / 20);
  });

  it("has a harp that dies away", () => {
    const sound = playNote({ font: gameFont(0x22), instrument: 6, pitch: MIDDLE_C }, 75);
    expect(tenth(sound, 0) - tenth(sound, 10)).toBeGreaterThan(10);
    expect(Math.abs(centsOff(sound, MIDDLE_C_CYCLES))).toBeLessThanOrEqual(2);
  });

  it.each([
    [0x22, 5, 29],
    [8, DRUMS, 31],
  ])("has a tambourine with no pitch in font %i, on instrument %i", (id, instrument, pitch) => {
    const sound = playNote({ font: gameFont(id), instrument, pitch }, 15).subarray(0, 3000);
    expect(decibels(sound)).toBeGreaterThan(-45);
    expect(periodicity(sound)).toBeLessThan(0.5);
  });

  it("is silent on a slot that is empty in the game, where the built-in font is not", () => {
    const isSilentOn = (font) => isSilent(heard(stageSong(song({ font, channel: "instr 9" })), 45));
    expect([gameFont(3), { source: "builtin" }, gameFont(0x30)].map(isSilentOn)).toEqual([true, false, false]);
  });

  it("is the whole built-in one for a bare sequence that names none", () => {
    const { sequence } = song({ channel: "instr 20" });
    const isSilentWith = (options) => isSilent(heard(stageSong(readBareSequence("a.seq", sequence, options)), 45));
    expect([{}, { font: 3 }].map(isSilentWith)).toEqual([false, true]);
  });

  it("is the font of that number in the song's own game", () => {
    const names = GAME_IDS.map((game) => labelOf({ game, font: gameFont(0x20) }).instruments[1]);
    expect(names).toEqual(["Female choir", "Tenor saxophone"]);
  });
});

describe("a borrowed sample, without a ROM", () => {
  it("gets one stand-in, whatever the slot", () => {
    const { font } = resolveFont(song({ font: borrowing([HARP, TAMBOURINE, HARP, HARP]) }), {}, []);
    const sums = readCustomFont(font).font.instruments.map(({ normal }) => crc32(normal.sample.data));
    expect(sums.map((sum) => sums.indexOf(sum))).toEqual([0, 1, 0, 0]);
  });

  it.each([0, 7, -12])("sounds %i semitones from middle C when the font tunes it so", (semitones) => {
    const font = borrowing([{ ...HARP, tuning: 0.75 * 2 ** (semitones / 12) }]);
    const sound = playNote({ font, instrument: 0, pitch: MIDDLE_C }, 20);
    expect(Math.abs(centsOff(sound, MIDDLE_C_CYCLES * 2 ** (semitones / 12)))).toBeLessThanOrEqual(2);
  });

  it.each([
    ["its address, with a loop of the song's own", { ...HARP, loop: [16, 4000] }, 1, "Harp"],
    ["its address, before the loop of another", { ...HARP, address: TAMBOURINE.address }, 1, "Tambourine"],
    ["its address in a later sample bank", { address: 0x16480, length: 999 }, 3, "Crunch roar"],
    [
      "an address that reaches back from a later bank",
      { address: (HARP.address - 0x4377e0) >>> 0, length: 9 },
      6,
      "Harp",
    ],
    ["its loop, at an address that is not listed", { ...HARP, address: 0x1230 }, 1, "Harp"],
    ["its length, at an address that is not listed", { ...TAMBOURINE, address: 0x10eff0 }, 1, "Tambourine"],
    ["its address, as a copy of the same length as another", { address: 0, length: 16928 }, 5, "Bent conga"],
    ["nothing", { address: 0x1230, length: 999 }, 1, undefined],
  ])("is known by %s", (_, sample, bank, name) => {
    expect(labelOf({ font: borrowing([sample], [bank, 0xff]) }).instruments).toEqual([name]);
  });

  it("has no pitch if it is one of the game's sound effects", () => {
    const font = borrowing([{ address: 0x1230, loop: [0, 9000] }]);
    expect(periodicity(playNote({ font, instrument: 0, pitch: MIDDLE_C }, 15).subarray(1000, 4000))).toBeLessThan(0.6);
  });
});

describe("the first release's stand-ins", () => {
  const first = (font) => resolveFont(song({ font }), { standIns: "release-1" }, []).font;

  it("are the built-in font, whole or slot for slot", () => {
    const { font, model } = builtinFont();
    expect(crc32(first(gameFont(8)).bytes)).toBe(crc32(font));
    const marks = ({ instruments }) =>
      instruments.slice(0, 2).map(({ normal }) => [crc32(normal.sample.data), normal.tuning]);
    expect(marks(readCustomFont(first(borrowing([HARP, HARP]))).font)).toEqual(marks(model));
  });
});

describe("names", () => {
  function firstVoice(played, options) {
    const events = [];
    complete(tracePlayable(stageSong(played, options), (event) => events.push(event), { seconds: 0.7 }));
    return events.find(({ kind }) => kind === "voice.start");
  }

  it("stand in a trace, beside the game's number for the font", () => {
    const event = firstVoice(song({ font: gameFont(0x22), channel: "instr 6" }));
    expect(event).toMatchObject({ sound: "instrument 6", name: "Harp", font: 0, gameFont: 0x22 });
    expect(describeEvent(event)).toContain("on instrument 6 (Harp) of the game's font 0x22,");
    expect(firstVoice(song({ font: gameFont(3), channel: "instr 0x7f" })).name).toBe("Timpani");
  });

  it("reach the library's trace, where no line has the font's id in the scenario", async () => {
    const { sequence } = song({ channel: "instr 6", layer: "notedvg C4, 9, 9, 0 | instr 9" });
    const audio = new AudioSubsystem(await openSong("a.seq", sequence, { font: 0x22 }));
    const lines = [];
    audio.trace((event) => lines.push(describeEvent(event)), ["load", "voice.start", "problem"]);
    for (let frame = 0; frame < 45; frame++) audio.runFrame();
    expect(lines.filter((line) => /font/.test(line))).toEqual(
      ["to the temporary", "at 0x", "priority", "has no instrument 9"].map((text) =>
        expect.stringMatching(new RegExp(`the game's font 0x22,? ${text}`)),
      ),
    );
    expect(lines.join()).toContain("(Harp)");
  });

  it("are not given to a ROM's font whose samples are not the game's", () => {
    const event = firstVoice(song({ font: gameFont(3) }), { gameAudio: readRom(buildRom("hack")) });
    expect([event.name, event.gameFont]).toEqual([undefined, 3]);
  });

  it("of a song's own samples are those of their files, on one line", () => {
    const own = song();
    own.font.samples[0].name = "Slap\x1b[2J\nbass";
    expect(describeEvent(firstVoice(own))).toMatch(/instrument 0 \(Slap[ -~\ufffd]*bass\) of font 0,/);
  });

  it("follow the built-in font's sounds into the font that a MIDI file brings", () => {
    const notes = [{ program: 30 }, { program: 0, drums: true }].map((patch) => ({
      ...noteOf(0, 96, 54),
      patch: { bank: 0, drums: false, ...patch },
    }));
    const score = scoreOf([partOf(0, notes)]);
    const [label] = stageSong(compileSong(score, { game: "oot", instruments: carriedInstruments(score) }).song).labels;
    expect([label.instruments[30], ...label.drums.filter(Boolean)]).toEqual(["Electric guitar", "Tambourine"]);
  });

  it("are listed for a font that is not at hand, and for borrowed samples", () => {
    const listed = (font) => holdingLines({ catalogue: catalogueSongs([song({ font })]) }).join("\n");
    expect(listed(gameFont(0x16))).toMatch(/0x16.* 1 +Bandoneon.* 4 +Trumpet\n *10 +Cowbell.*60-63 +Cabasa/s);
    expect(listed(borrowing([HARP, TAMBOURINE]))).toMatch(/ 0 +Harp .* 1 +Tambourine /s);
  });
});
