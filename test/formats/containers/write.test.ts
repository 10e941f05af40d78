import { describe, expect, it } from "vitest";
import { readSongs } from "../../../src/formats/containers/read.js";
import { writeMmrs, writeOotrs } from "../../../src/formats/containers/write.js";
import { readZip } from "../../../src/formats/zip.js";
import { stageSong } from "../../../src/staging/stage-song.js";
import { builtinSongFont } from "../../../src/staging/stand-ins.js";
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
    expect([images(staged), staged.warnings]).toEqual([images(stageSong(song)), []]);
  });
});

describe("the randomizers' rules", () => {
  it("gives each header of a shared sample its own line, since only the first match is patched", async () => {
    const song = await read("x.ootrs", ootrsWithFont());
    const [first, second, third] = song.font.samples;
    song.font.samples = [{ ...first, headers: [...first.headers, ...second.headers] }, third];
    const lines = filesOf(writeOotrs(song))["song.meta"].toString().split("\n");
    expect(lines.slice(1)).toEqual([
      ...["-", "bgm", "-"],
      ...["ZSOUND:sample0.zsound:61000010", "ZSOUND:sample0.zsound:61000020", "ZSOUND:sample1.zsound:61000030"],
    ]);
  });

  it("picks placeholders that occur nowhere else in the font", async () => {
    const song = await read("x.mmrs", mmrsWithFont());
    song.font.bytes = Uint8Array.of(...song.font.bytes, 0, 0x61, 0, 0, 0x10);
    expect(Object.keys(filesOf(writeMmrs(song)))).toEqual([
      ...["categories.txt", "28.zseq", "28.zbank", "28.bankmeta"],
      ...["sample0_61000020.zsound", "sample1_61000030.zsound", "sample2_61000040.zsound"],
    ]);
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
