import { describe, expect, it } from "vitest";
import { builtinSongFont } from "../../../src/builtin/font/index.js";
import { readSongs } from "../../../src/formats/containers/read.js";
import { writeMmrs, writeOotrs } from "../../../src/formats/containers/write.js";
import { customFont, readCustomFont } from "../../../src/formats/font/custom-font.js";
import { readZip } from "../../../src/formats/zip.js";
import { stageSong } from "../../../src/staging/stage-song.js";
import { mmrs, mmrsWithFont, ootrs, ootrsWithFont } from "../../support/archives.js";

const read = async (name, bytes) => (await readSongs(name, bytes))[0];
const filesOf = (archive) => Object.fromEntries(readZip(archive).map((file) => [file.name, Buffer.from(file.read())]));
const MASK = `[${'"Zora, Swim", "None",'.repeat(8)} "Swim"]`;

describe.each([
  ["x.ootrs", writeOotrs, ootrs({ "a.meta": "Pokémon\n22\nfanfare\nItemGet,Fun" }), ootrsWithFont()],
  ["x.mmrs", writeMmrs, mmrs({ "3.formmask": MASK }), mmrsWithFont()],
])("writing %s", (name, write, onGameFont, onOwnFont) => {
  it("keeps everything of a song on one of the game's fonts", async () => {
    const song = await read(name, onGameFont);
    expect(await read(name, write(song))).toEqual(song);
  });

  it("keeps a song's own font and samples", async () => {
    const song = await read(name, onOwnFont);
    const again = await read(name, write(song));
    expect([stageSong(again).scenario, again.warnings]).toEqual([stageSong(song).scenario, []]);
  });

  it("takes the built-in font along", async () => {
    const song = { ...(await read(name, onGameFont)), font: { source: "builtin" } };
    const staged = stageSong(await read(name, write({ ...song, font: builtinSongFont() })));
    const images = ({ scenario }) => scenario.cart.map(({ bytes }) => Buffer.from(bytes).toString("hex"));
    const trailer = new RegExp(`${Buffer.from("bankmeta").toString("hex")}.{16}$`);
    const untagged = images(staged).map((image) => image.replace(trailer, ""));
    expect([untagged, staged.warnings]).toEqual([images(stageSong(song)), []]);
  });
});

describe("the randomizers' rules", () => {
  it("gives each header of a shared sample its own line, since only the first match is patched", async () => {
    const song = await read("x.ootrs", ootrsWithFont());
    const [first, second, third] = song.font.samples;
    song.font.samples = [{ ...first, headers: [...first.headers, ...second.headers] }, third];
    const lines = filesOf(writeOotrs(song))["song.meta"].toString().split("\n");
    expect(lines.slice(1, 4)).toEqual(["-", "bgm", "-"]);
    const links = lines.slice(4).map((line) => /^ZSOUND:(sample\d)\.zsound:(6[12][0-9A-F]{5}0)$/.exec(line));
    expect(links.map((link) => link[1])).toEqual(["sample0", "sample0", "sample1"]);
    expect(new Set(links.map((link) => link[2])).size).toBe(3);
    const sounds = Object.keys(filesOf(writeMmrs({ ...song, game: "mm" }))).slice(4);
    expect(sounds).toEqual(links.map(([, name, address]) => `${name}_${address}.zsound`));
  });

  it("has one line for equal samples that the font's writer made one header", async () => {
    const [drum] = readCustomFont((await read("x.ootrs", ootrsWithFont())).font).font.drums;
    const font = customFont({ instruments: [], drums: [drum, { ...drum, sample: { ...drum.sample } }], effects: [] });
    const again = await read("x.ootrs", writeOotrs({ ...(await read("x.ootrs", ootrs())), font }));
    expect([again.font.samples.length, again.warnings]).toEqual([1, []]);
  });

  it("picks placeholders that occur nowhere else in the font", async () => {
    const song = await read("x.mmrs", mmrsWithFont());
    const names = () => Object.keys(filesOf(writeMmrs(song)));
    const first = names()[4].slice(8, 16);
    song.font.bytes = Uint8Array.of(...song.font.bytes, 0, ...Buffer.from(first, "hex"));
    const after = (steps) => (Number.parseInt(first, 16) + 16 * steps).toString(16).toUpperCase();
    expect(names()).toEqual([
      ...["categories.txt", "28.zseq", "28.zbank", "28.bankmeta"],
      ...[0, 1, 2].map((index) => `sample${index}_${after(index + 1)}.zsound`),
    ]);
  });

  it("gives fonts with other samples other bytes, since equal fonts are patched in once", async () => {
    const song = await read("x.ootrs", ootrsWithFont());
    const before = filesOf(writeOotrs(song))["song.zbank"];
    song.font.samples[1].bytes = song.font.samples[1].bytes.map((byte, i) => (i === 20 ? byte ^ 1 : byte));
    expect(filesOf(writeOotrs(song))["song.zbank"]).not.toEqual(before);
  });

  describe("a font with sound effects, which aborts a seed if it comes twice with other metadata", () => {
    const withEffects = async (changes, fontChanges) => ({
      ...(await read("x.ootrs", ootrs())),
      font: { ...builtinSongFont(), ...fontChanges },
      ...changes,
    });
    const zbankOf = (archive) => Object.entries(filesOf(archive)).find(([name]) => name.endsWith(".zbank"))[1];

    it("differs in its bytes wherever its metadata does", async () => {
      const songs = [withEffects(), withEffects({ kind: "fanfare" }), withEffects({}, { sampleBanks: [0, 0xff] })];
      const fonts = (await Promise.all(songs)).map((song) => zbankOf(writeOotrs(song)).toString("hex"));
      expect(new Set(fonts).size).toBe(3);
    });

    it("is written as music in a fanfare's slot, which is how the other game's randomizer reads that", async () => {
      const write = async (kind, groups) => zbankOf(writeMmrs(await withEffects({ game: "mm", kind, groups })));
      expect(await write("fanfare", ["122"])).toEqual(await write("bgm", ["0"]));
      expect(await write("fanfare", ["122"])).not.toEqual(await write("fanfare", ["8"]));
    });

    it("does not grow when it is converted again", async () => {
      const once = writeOotrs(await withEffects());
      const twice = writeOotrs({ ...(await read("x.ootrs", once)), kind: "fanfare" });
      expect(zbankOf(twice).length).toBe(zbankOf(once).length);
      expect(zbankOf(twice)).not.toEqual(zbankOf(once));
    });
  });

  it("pads a short sequence in an .mmrs too", async () => {
    const song = { ...(await read("x.mmrs", mmrs())), sequence: Uint8Array.of(0xd3, 0x20, 0xff) };
    expect(filesOf(writeMmrs(song))["03.zseq"].length).toBe(32);
  });

  it.each([
    ["122", "fanfare"],
    ["0x137-139", "fanfare"],
    ["12B", "fanfare"],
    ["8,102", "fanfare"],
    ["102", "bgm"],
    ["3,17E", "bgm"],
    ["22", "bgm"],
  ])("takes the categories %s for %s, and keeps them", async (categories, kind) => {
    const song = await read("x.mmrs", mmrs({ "categories.txt": categories }));
    expect(song.kind).toBe(kind);
    expect((await read("x.mmrs", writeMmrs(song))).groups).toEqual(song.groups);
  });

  it("avoids the name None and a sequence too short, and warns of the overwritten byte", async () => {
    const song = { ...(await read("x.ootrs", ootrs())), title: "None", sequence: Uint8Array.of(0xdb, 1, 0xff) };
    const warnings = [];
    const files = filesOf(writeOotrs(song, warnings));
    expect([files["song.meta"].toString(), files["song.seq"].length]).toEqual(["(None)\n0x03\nbgm", 32]);
    expect(warnings).toEqual([expect.stringMatching(/starts with 0xDB/)]);
  });

  it("gives a song from elsewhere the categories of its kind", async () => {
    const song = { ...(await read("x.ootrs", ootrsWithFont())), kind: "fanfare", groups: ["Fade"] };
    expect(filesOf(writeMmrs(song))["categories.txt"].toString()).toBe("8,9,10");
  });

  it("refuses a song that needs the other game's font", async () => {
    const song = await read("x.ootrs", ootrs());
    expect(() => writeMmrs(song)).toThrow(/needs font 0x03 of Ocarina of Time/);
  });
});
