import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { viewOf } from "../../../common/bytes.js";
import { parseRomOverrides } from "../../../src/formats/rom/overrides.js";
import { describeRom, isRom, readRom } from "../../../src/formats/rom/rom.js";
import { catalogueRom } from "../../../src/staging/catalogue.js";
import { soundtrack, stageRomSequence } from "../../../src/staging/stage-rom.js";
import { FUZZ, mutated, unlessRefused } from "../../support/fuzz.js";
import {
  buildRom,
  byteSwapped,
  LAYOUTS,
  mmrSeed,
  ootrSeed,
  romTune,
  table,
  wordSwapped,
  words,
} from "../../support/roms.js";

const offsetsOf = ({ layout: { tablePlaces: at } }) =>
  [at.fonts, at.sequenceFonts, at.sequences, at.sampleBanks].map(({ offset }) => offset);
const sequenceOf = (rom, id) => catalogueRom(rom).sequences.get(id).subarray(0, romTune(id).length);
const rowOf = (name, index) => LAYOUTS[name].dmadata + 16 * index;

describe("readRom", () => {
  it.each([
    ["ntsc-1.0", "oot", "ntsc", "oot"],
    ["pal-1.1", "oot", "pal", "oot"],
    ["gc-us", "oot", "ntsc", "oot"],
    ["ique-cn", "oot", "ntsc", "oot"],
    ["n64-us", "mm", "ntsc", "mm-us"],
  ])("finds and names %s", (version, game, tv, microcode) => {
    const rom = readRom(buildRom(version));
    expect([rom.game, offsetsOf(rom), rom.warnings]).toEqual([game, LAYOUTS[version].tables, []]);
    expect(rom.layout).toMatchObject({ version, tv, microcode, profile: "vanilla", compressed: true });
    expect(sequenceOf(rom, 7)).toEqual(romTune(7));
  });

  it.each([
    ["z64", (image) => image],
    ["v64", byteSwapped],
    ["n64", wordSwapped],
  ])("reads the byte order %s and leaves the input as it was", (byteOrder, swap) => {
    const image = buildRom("hack", { compressed: false });
    const input = swap(image);
    const rom = readRom(input);
    expect([isRom(input), rom.image, input]).toEqual([true, image, swap(image)]);
    expect(rom.layout).toMatchObject({ byteOrder, compressed: false });
  });

  it("finds tables in any order, with no known microcode, among noise", () => {
    const noise = Uint8Array.from({ length: 0x800 }, (_, i) => Math.imul(i + 1, 0x9e3779b1) >>> 24);
    const rom = readRom(buildRom("hack", { signature: 0, editFiles: ({ code }) => code.set(noise, 0x800) }));
    expect(offsetsOf(rom)).toEqual(LAYOUTS.hack.tables);
    expect(rom.layout).toMatchObject({ version: undefined, microcode: undefined });
  });

  it("passes over a false file table and a broken file that it does not need", () => {
    const image = buildRom("hack", {
      editFiles: ({ files }) => files.push({ bytes: new Uint8Array(0x9000), packs: true }),
    });
    image.set(words(0, 0x1060, 0, 0, 0x1060), 0x1100);
    image.fill(0x55, viewOf(image).getUint32(rowOf("hack", 9) + 8));
    expect(readRom(image).layout.fileTable).toEqual({ offset: 0x1200, files: 10 });
  });

  it("tells the game by its contents where the header does not", () => {
    expect(readRom(buildRom("hack", { signature: 0x1f801250 })).game).toBe("mm");
    expect(readRom(buildRom("n64-us", { gameCode: "", title: "", dmadata: 0x2000, signature: 0 })).game).toBe("mm");
  });

  it("says what it found", () => {
    const lines = describeRom(readRom(buildRom("n64-us")));
    expect(lines[0]).toBe("Majora's Mask, n64-us, big-endian, compressed, NTSC");
    expect(lines).toContain("Sequence table: 128 entries at 0x13BB70 in file 31");
  });

  it("obeys overrides", () => {
    const editFiles = ({ code, audio }) => code.set(table([...audio.fonts, ...audio.fonts]), 0x800);
    const image = buildRom("hack", { editFiles });
    const rom = readRom(image, parseRomOverrides(["font-table=0x500,game=mm", "audioseq=4096"]));
    expect([offsetsOf(readRom(image))[0], offsetsOf(rom)[0]]).toEqual([0x800, 0x500]);
    expect([rom.game, rom.layout.segments.Audioseq]).toEqual(["mm", 4096]);
    expect(() => readRom(image, { fontTable: 0x504 })).toThrow(
      /offset 0x504 of the code file, expected the font table/,
    );
    expect(() => parseRomOverrides(["fonts=1"])).toThrow(/"fonts=1" is not a ROM override/);
  });
});

describe("randomizer seeds", () => {
  it.each([{}, { instructions: false }, { font: 3 }])(
    "takes OoTR's live font table, not the stale one: %j",
    (options) => {
      const rom = readRom(ootrSeed(options));
      expect([rom.layout.profile, rom.layout.tablePlaces.fonts]).toEqual(["ootr", { file: 29, offset: 0x8010 }]);
    },
  );

  it("looks in other files when a sequence names a font past the table", () => {
    const editAudio = (audio) => audio.fontOf.fill(9, 1, 2);
    const editFiles = ({ files, audio }) => files.push({ bytes: table([...audio.fonts, ...audio.fonts]), packs: true });
    expect(readRom(buildRom("hack", { editAudio, editFiles })).layout.tablePlaces.fonts).toEqual({
      file: 9,
      offset: 0,
    });
    expect(readRom(buildRom("hack", { editAudio })).warnings).toEqual([expect.stringMatching(/fonts up to 9/)]);
  });

  it.each([{}, { instructions: false }])("follows MMR's moved font table and Audioseq: %j", (options) => {
    const rom = readRom(mmrSeed(options));
    expect([rom.layout.profile, offsetsOf(rom)[0], sequenceOf(rom, 7)]).toEqual(["mmr", 0xbe300, romTune(7)]);
  });

  it("reads on past a blanked row for Audioseq", () => {
    const image = mmrSeed().fill(0, rowOf("n64-us", 4), rowOf("n64-us", 5));
    expect(sequenceOf(readRom(image), 7)).toEqual(romTune(7));
  });

  it("declines OoTMM", () => {
    const editFiles = ({ files }) => files.push({ bytes: Buffer.from("custom/bank_table") });
    expect(() => readRom(buildRom("hack", { title: "OOT+MM COMBO" }))).toThrow(/OoTMM.*unsupported/);
    expect(() => readRom(buildRom("hack", { editFiles }))).toThrow(/OoTMM.*unsupported/);
  });
});

describe("bad ROMs", () => {
  it("names a file that is no ROM, or another game", () => {
    expect(() => readRom(new Uint8Array(100))).toThrow(/at offset 0x0, expected 80 37 12 40/);
    expect(() => readRom(words(0x80371240, ...Array(999).fill(0)))).toThrow(/no Zelda64 file table/);
  });

  it("names a cut, a missing table and a Yaz0 header that claims 4 GB", () => {
    const image = buildRom("ntsc-1.0");
    const code = viewOf(image).getUint32(rowOf("ntsc-1.0", 27) + 8);
    expect(() => readRom(image.subarray(0, code + 100))).toThrow(/expected file 27, but the data ends/);
    expect(() => readRom(image.fill(0xff, code + 4, code + 8))).toThrow(/Yaz0 header gives file 27.*4294967295 bytes/);
    const editFiles = (parts) => parts.code.fill(0, 0x300, 0x400);
    expect(() => readRom(buildRom("hack", { editFiles }))).toThrow(/no valid sequence font table/);
  });

  it.each([true, false])("reads or refuses any damaged image, compressed: %s", async (compressed) => {
    const image = buildRom("hack", { compressed });
    const code = viewOf(image).getUint32(rowOf("hack", 7) + 8);
    const use = (bytes) => {
      const rom = readRom(bytes);
      catalogueRom(rom);
      for (const { id } of soundtrack(rom)) stageRomSequence(rom, id);
    };
    const images = fc.oneof(
      mutated(image, { focus: [0x1200, 0x1500] }),
      mutated(image, { focus: [code, code + (compressed ? 0x100 : 0x560)] }),
    );
    await fc.assert(
      fc.asyncProperty(images, (bytes) => unlessRefused(() => use(bytes))),
      FUZZ,
    );
  });
});
