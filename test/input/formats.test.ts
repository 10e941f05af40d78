import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { hasPlayableName } from "../../src/formats/extensions.js";
import { songEntry } from "../../src/input/entry.js";
import { openInput } from "../../src/input/formats.js";
import { SM64_SONG } from "../formats/m64/support.js";
import { entryOf } from "../support/inputs.js";
import { buildRom } from "../support/roms.js";
import { tune } from "../support/tunes.js";

const text = (string) => new TextEncoder().encode(string);
const ootrs = zipSync({ "a.meta": text("Title\n0x03\nbgm\n"), "a.seq": tune() });
const [short, long] = [tune(), tune({ channels: [0, 1] })];
const mmrs = zipSync({ "categories.txt": text("0"), "a_03.zseq": short, "b_03.zseq": long });

async function songs(name, bytes, options) {
  const { entries } = await openInput({ name, bytes }, options);
  return Promise.all(entries.map((entry) => entry.read()));
}

describe("opening an input", () => {
  it("goes by content before the name", async () => {
    expect((await songs("download.bin", ootrs))[0].title).toBe("Title");
    await expect(openInput({ name: "a.seq", bytes: Uint8Array.of(0x37, 0x80, 0x40, 0x12) })).rejects.toThrow(/^ROM/);
  });

  it("knows a bare sequence by its name, in any case", async () => {
    expect(hasPlayableName("A.ZSEQ")).toBe(true);
    expect(hasPlayableName("readme.txt")).toBe(false);
    expect(await songs("A.SEQ", short, { game: "mm", font: 5 })).toMatchObject([{ game: "mm", font: { id: 5 } }]);
  });

  it("assembles text that is named as a sequence", async () => {
    const source = "// Thème\ntempo 120\nend\n";
    for (const bytes of [text(source), Buffer.from(source, "latin1"), Buffer.from(`\ufeff${source}`, "utf16le")]) {
      expect([...(await songs("a.prg.seq", bytes))[0].sequence]).toEqual([0xdd, 120, 0xff]);
    }
    expect((await songs("a.zseq", text(source)))[0].game).toBe("mm");
  });

  it("does not take bytecode with no control codes for text", async () => {
    const bytes = Uint8Array.of(0xd3, 0x20, 0xdd, 0x78, 0xff);
    expect((await songs("a.seq", bytes))[0].sequence).toEqual(bytes);
  });

  it("warns of a choice that an archive has already made", async () => {
    const [{ warnings }] = await songs("a.ootrs", ootrs, { game: "mm", font: 5 });
    expect(warnings.join()).toMatch(/choice of font is ignored.*choice of game is ignored/);
  });

  it("warns of a choice that a ROM has already made", async () => {
    const { entries } = await openInput({ name: "a.z64", bytes: buildRom("hack") }, { sequence: 2, font: 5 });
    expect(entries[0].rom.warnings).toEqual([expect.stringContaining("choice of font is ignored")]);
  });

  it("says what it expected of any other file", async () => {
    await expect(songs("a.txt", text("hello"))).rejects.toThrow(/expected a capture or .ootrs, .mmrs/);
    await expect(songs("a.ootrs", new Uint8Array(0))).rejects.toThrow("the file is empty");
  });

  it("takes the first of several sequences with a warning, or the chosen one, or all", async () => {
    expect((await songs("a.mmrs", mmrs))[0].warnings.join()).toContain("holds 2 sequences and the first is used");
    expect((await songs("a.mmrs", mmrs, { sequence: 1 }))[0].sequence).toEqual(long);
    expect((await songs("a.mmrs", mmrs, { all: true })).map((song) => song.sequence)).toEqual([short, long]);
    await expect(songs("a.mmrs", mmrs, { sequence: 2 })).rejects.toThrow("there is no sequence 2");
  });

  it.each([false, true])("lists a pack's songs, and a bad one fails alone (all: %s)", async (all) => {
    const bytes = zipSync({ "bad.ootrs": text("junk"), "fields/good.ootrs": ootrs });
    const { entries } = await openInput({ name: "pack.zip", bytes }, { all });
    const results = await Promise.allSettled(entries.map((entry) => entry.read()));
    expect(entries.map((entry) => entry.part)).toEqual(["bad", "fields/good"]);
    expect(results.map((result) => result.status)).toEqual(["rejected", "fulfilled"]);
  });
});

describe("staging an entry", () => {
  it("asks for the game's audio only for a song that can use it", async () => {
    const [song] = await songs("a.mmrs", mmrs);
    const asked = [];
    const findGameAudio = async (game) => void asked.push(game);
    await songEntry(async () => ({ ...song, font: { source: "builtin" } })).stage({ findGameAudio });
    await songEntry(async () => song).stage({ findGameAudio });
    expect(asked).toEqual(["mm"]);
  });
});

describe("a bare sequence under an unknown extension", () => {
  const dialectOf = async (bytes, options) => (await entryOf("song.bin", bytes, options)).parse().dialect;

  it("is read if it is Super Mario 64's, or if its game is given", async () => {
    expect(await dialectOf(SM64_SONG)).toBe("sm64");
    expect(await dialectOf(tune(), { game: "mm" })).toBe("mm");
    await expect(dialectOf(tune())).rejects.toThrow(/not a kind of file.*give --game/);
  });
});
