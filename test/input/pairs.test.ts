import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadEntries } from "../../src/cli/entries.js";
import { loadHoldings } from "../../src/cli/holdings.js";
import { InputFiles } from "../../src/cli/input-files.js";
import { inputSite } from "../../src/cli/serve/input-site.js";
import { listSongs, openSong } from "../../src/index.js";
import { openInput } from "../../src/input/formats.js";
import { Library } from "../../src/web/engine/library.js";
import { fontParts, zip } from "../support/archives.js";
import { scratchFolder } from "../support/cli.js";
import { tune } from "../support/tunes.js";

const JINGLE = { "jingle.seq": tune(), "jingle.meta": "Three Up\n0x22\nfanfare\nItemFanfare\n" };
const THEME = { "theme.seq": tune({ ticks: 48 }), "theme.META": "Theme\r\n6\r\n" };
const THREE_UP = ["Three Up", 0x22, "fanfare"];

const facts = (entries) =>
  Promise.all(entries.map(({ read }) => read().then(({ title, font, kind }) => [title, font.id ?? font.source, kind])));
const zipped = async (members) => (await openInput({ name: "a.zip", bytes: zip(members) })).entries;

function folderOf(files) {
  const folder = join(scratchFolder(), "songs");
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

const named = async (paths, flags = {}) => (await loadEntries(paths, flags, new InputFiles())).entries;

describe("a sequence with a .meta of the same name", () => {
  it("is a song when it is named, with or without the .meta", async () => {
    const folder = folderOf(JINGLE);
    const [sequence, meta] = Object.keys(JINGLE).map((name) => join(folder, name));
    expect(await facts(await named([sequence]))).toEqual([THREE_UP]);
    expect(await facts(await named([meta, sequence]))).toEqual([THREE_UP]);
    await expect(facts(await named([meta]))).rejects.toThrow(/open the .seq of the same name/);
  });

  it("is found in any letter case", async () => {
    const folder = folderOf({ "jingle.SEQ": tune(), "Jingle.Meta": JINGLE["jingle.meta"] });
    expect(await facts(await named([folder]))).toEqual([THREE_UP]);
  });

  it("is a song to inspect and extract, which also find a text's headers", async () => {
    const files = {
      ...JINGLE,
      "text.mus": '#include "notes.h"\ndelay LENGTH\nend',
      "notes.h": "#define LENGTH 9",
      ...THEME,
    };
    const folder = folderOf(files);
    writeFileSync(join(folder, "../all.zip"), zip(files));
    for (const path of [folder, join(folder, "../all.zip")]) {
      const { members } = await loadHoldings(path, {}, new InputFiles());
      const holdings = await Promise.all(members.map(({ read }) => read()));
      expect(holdings.map(({ catalogue }) => catalogue.listing.sequences[0].title)).toEqual([
        "Three Up",
        "text",
        "Theme",
      ]);
    }
  });

  it("gives way to --font, and is a bare sequence for another game", async () => {
    const sequence = join(folderOf(JINGLE), "jingle.seq");
    expect(await facts(await named([sequence], { font: 5 }))).toEqual([["Three Up", 5, "fanfare"]]);
    expect(await facts(await named([sequence], { game: "mm" }))).toEqual([["jingle", 3, "bgm"]]);
  });

  it("is one song among others, in a folder and in a zip", async () => {
    const files = { ...JINGLE, "plain.seq": tune(), ...THEME };
    const expected = [THREE_UP, ["plain", 3, "bgm"], ["Theme", 6, "bgm"]];
    expect(await facts(await named([folderOf(files)]))).toEqual(expected);
    const entries = await zipped(files);
    expect(await facts(entries)).toEqual(expected);
    expect((await entries[2].read()).sequence).toEqual(THEME["theme.seq"]);
  });

  it("takes only the .meta of its own folder", async () => {
    const members = { "a/jingle.seq": tune(), "b/jingle.seq": tune(), "b/jingle.meta": JINGLE["jingle.meta"] };
    expect(await facts(await zipped(members))).toEqual([["jingle", 3, "bgm"], THREE_UP]);
  });

  it("brings the font and samples that lie beside it", async () => {
    const { zbank, bankmeta, sounds } = fontParts();
    const meta = "Own\n-\nbgm\n-\nZSOUND:../n.zsound:61616161";
    const files = { "own.seq": tune(), "own.meta": meta, "own.zbank": zbank, "own.bankmeta": bankmeta };
    const [, own] = await named([folderOf({ ...JINGLE, ...files, "n.zsound": sounds[0] })]);
    expect((await own.read()).font.samples.map(({ bytes }) => bytes)).toEqual([sounds[0]]);
  });

  it("is a song in the library", async () => {
    const meta = Buffer.from(JINGLE["jingle.meta"]);
    expect((await openSong("jingle.seq", tune(), { meta })).title).toBe("Three Up");
    expect((await listSongs("a.zip", zip({ ...JINGLE, ...THEME }))).map(({ name }) => name)).toEqual([
      "jingle",
      "theme",
    ]);
  });

  it("is served to the player whole, and is one song there", async () => {
    const site = inputSite(join(folderOf(JINGLE), "jingle.seq"), {});
    const { inputs } = JSON.parse(site.get("input.json"));
    const library = new Library();
    const opened = await library.open(inputs.map(({ name, url }) => ({ name, size: 99, read: () => site.get(url) })));
    expect([opened.listings.length, opened.errors]).toEqual([1, []]);
    expect((await library.stage(opened.listings[0].id)).playable.title).toBe("Three Up");
  });
});
