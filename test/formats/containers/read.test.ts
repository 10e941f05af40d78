import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { containerKind, readSongs } from "../../../src/formats/containers/read.js";
import { readZip } from "../../../src/formats/zip.js";
import { catalogueSongs } from "../../../src/staging/catalogue.js";
import { stageSong } from "../../../src/staging/stage-song.js";
import { fontParts, mmrs, mmrsWithFont, ootrs, ootrsWithFont, zip } from "../../support/archives.js";
import { FUZZ, mutated, unlessRefused } from "../../support/fuzz.js";
import { tune } from "../../support/tunes.js";

const { zbank, bankmeta, sounds, headers } = fontParts();
const read = async (name, bytes, options) => (await readSongs(name, bytes, options))[0];
const withMeta = (meta) => read("x.ootrs", ootrs({ "a.meta": meta }));
const placement = (song) => song.font.samples.map((sample) => [sample.bytes, sample.headers]);
const EACH_IN_PLACE = sounds.map((bytes, i) => [bytes, [headers[i]]]);

const YAML = `game: mm
metadata:
  display name: Yaml Song
  instrument set: custom
  song type: fanfare
  music groups: [ItemFanfares]
  audio samples:
    n.zsound: {instrument type: INST, list index: 0, key region: PRIM}
    h.zsound: {temp address: 0x62626262}
    d.zsound: {instrument type: DRUM, list index: 1, key region: null}
formmask:
  channel 1: [Goron, Swim]
  cumulative states: [Swim]
`;

describe(".ootrs", () => {
  it("gives the title, font, kind, groups and sequence", async () => {
    expect(await withMeta("Tune\r\n0x1C \r\nFanfare\r\nItemGet, Fields\r\n")).toEqual({
      ...{ title: "Tune", game: "oot", kind: "fanfare", sequence: tune(), font: { source: "game", id: 0x1c } },
      ...{ container: "ootrs", groups: ["ItemGet", "Fields"], warnings: [] },
    });
  });

  it.each([
    ["hex without 0x, and no type", "T\n12", "T", []],
    ["blank lines", "\nT\n\n12\n\nbgm\n", "T", [/blank lines/]],
    ["a blank name", "\n12\nbgm", "x", []],
    ["a name that is hex", "Face\n12\nbgm", "Face", []],
    ["swapped lines", "T\nbgm\n12", "T", [/Lines 2 and 3 .* swapped/]],
    ["an unknown type", "T\n12\nOcarinasong", "T", [/"Ocarinasong".*would skip it/]],
    ["UTF-16", Buffer.from("\ufeffTé\r\n12\r\nbgm", "utf16le"), "Té", []],
    ["a terminal escape", "T\x1b[2J\n12", "T [2J", []],
  ])("reads a .meta with %s", async (_, meta, title, warnings) => {
    const expected = {
      title,
      kind: "bgm",
      font: { id: 0x12 },
      warnings: warnings.map((w) => expect.stringMatching(w)),
    };
    expect(await withMeta(meta)).toMatchObject(expected);
  });

  it("ties samples to headers by placeholder", async () => {
    const song = await read("x.ootrs", ootrsWithFont());
    expect(song.font).toMatchObject({ instrumentCount: 1, drumCount: 2, effectCount: 0, sampleBanks: [1, 0xff] });
    expect([placement(song), song.warnings]).toEqual([EACH_IN_PLACE, []]);
  });

  it("ties samples to headers by slot, in either form on each line", async () => {
    const meta = "T\n-\nbgm\nZSOUND:INST:0:NORM:n.zsound\nzsound:h.zsound:62626262\nZSOUND:DRUM:1::d.zsound";
    expect(placement(await read("x.ootrs", ootrsWithFont({ "a.meta": meta })))).toEqual(EACH_IN_PLACE);
  });

  it("finds a sample whose name the .meta has in another code page", async () => {
    const meta = Buffer.from("T\n-\nbgm\nZSOUND:fl\x96te.zsound:61616161", "latin1");
    const song = await read("x.ootrs", ootrsWithFont({ "a.meta": meta, "flûte.zsound": sounds[0] }));
    expect(placement(song)).toEqual([EACH_IN_PLACE[0]]);
  });

  it("finds members in folders and in any case, among stray ones", async () => {
    const members = readZip(ootrsWithFont()).map((member) => [`Song/${member.name.toUpperCase()}`, member.read()]);
    const song = await read("X.OOTRS", zip({ ...Object.fromEntries(members), "a.ocarinaseq": "x", "._a.seq": "x" }));
    expect([placement(song), song.sequence, song.warnings]).toEqual([EACH_IN_PLACE, tune(), []]);
  });

  it.each([
    ["a short .bankmeta", { "a.bankmeta": bankmeta.subarray(0, 6) }, /6 bytes, not 8.*no sound effects/],
    ["an absent sample", { "d.zsound": undefined }, /"d.zsound", which is not in the archive/],
    ["a sample with no line", { "e.zsound": sounds[0] }, /Nothing says where "e.zsound" goes/],
    ["a second sequence", { "b.seq": tune() }, /2 .seq files. The last, "b.seq"/],
    ["a font that the .meta passes over", { "a.meta": "T\n3\nbgm" }, /names font 0x03, so the randomizer ignores/],
  ])("warns of %s", async (_, members, warning) => {
    expect((await read("x.ootrs", ootrsWithFont(members))).warnings).toContainEqual(expect.stringMatching(warning));
  });

  it.each([
    ["no sequence", { "a.seq": undefined }, /holds no sequence/],
    ["an empty sequence", { "a.seq": "" }, /"a.seq" is empty/],
    ["a huge sequence", { "a.seq": new Uint8Array(2 << 20) }, /past the limit/],
    ["an empty .meta", { "a.meta": "\r\n" }, /.meta is empty/],
    ["no .meta", { "a.meta": undefined }, /no .meta/],
    ["a font that is no number", { "a.meta": "T\nzelda" }, /Line 2 .* "zelda"/],
    ["a font past the game's", { "a.meta": "T\n26" }, /font 0x26 .* end at 0x25/],
    ["a custom font that is absent", { "a.meta": "T\n-" }, /no .zbank/],
    ["a font without .bankmeta", { "a.meta": "T\n-", "a.zbank": zbank }, /no .bankmeta/],
    ["a cut font", { "a.meta": "T\n-", "a.zbank": zbank.subarray(0, 9), "a.bankmeta": bankmeta }, /offset 0x9/],
    ["a bad ZSOUND line", { "a.meta": "T\n3\nbgm\n\nZSOUND:x" }, /Line 5 .* "ZSOUND:x"/],
  ])("refuses %s", async (_, members, message) => {
    await expect(read("x.ootrs", ootrs(members))).rejects.toThrow(message);
  });
});

describe(".mmrs", () => {
  it("takes the title from its name, and the font from its sequence's", async () => {
    const song = await read("dir/My Song.mmrs", mmrs({ "3.zseq": undefined, "slow_0x1A.aseq": tune() }));
    expect(song).toMatchObject({ title: "My Song", game: "mm", font: { source: "game", id: 0x1a }, warnings: [] });
  });

  it.each([
    ["0,1,11A,", "bgm", ["0", "1", "11A"]],
    ["8-152", "fanfare", ["8", "152"]],
    ["0x10\r\n\r\n 16", "fanfare", ["10", "16"]],
  ])("reads the categories %j", async (text, kind, groups) => {
    expect(await read("x.mmrs", mmrs({ "categories.txt": text }))).toMatchObject({ kind, groups, warnings: [] });
  });

  it("offers each of several sequences, with its own font and form mask", async () => {
    const mask = `// by form\n[${'"Human",'.repeat(16)} "Epona, Swim",]`;
    const [own, game] = await readSongs("x.mmrs", mmrsWithFont({ "alt_05.zseq": tune(), "alt_05.formmask": mask }));
    expect([own.title, placement(own), own.formMask]).toEqual(["x (28)", EACH_IN_PLACE, undefined]);
    expect(game).toMatchObject({ title: "x (alt_05)", font: { source: "game", id: 5 }, warnings: [] });
    expect(game.formMask).toEqual({ channels: Array(16).fill(["Human"]), cumulative: ["Epona", "Swim"] });
  });

  it("warns of empty categories", async () => {
    const { warnings } = await read("x.mmrs", mmrs({ "categories.txt": "" }));
    expect(warnings).toEqual([expect.stringMatching(/no category/)]);
  });

  it("warns of a placeholder that the font lacks", async () => {
    const { warnings } = await read("x.mmrs", mmrsWithFont({ "clap_51525307.zsound": sounds[0] }));
    expect(warnings).toEqual([expect.stringMatching(/clap.*0x51525307, which its font does not have/)]);
  });

  it("names an unknown state in a form mask", async () => {
    await expect(read("x.mmrs", mmrs({ "3.formmask": '["All", "Gorn"]' }))).rejects.toThrow(/"Gorn" for channel 1/);
  });

  it("is read for what it is under the other extension", async () => {
    expect(await read("x.ootrs", mmrs())).toMatchObject({ game: "mm", warnings: [expect.stringMatching(/made as/)] });
  });
});

describe("YAML metadata", () => {
  it.each(["a.metadata", "a.meta"])("is read from %s", async (name) => {
    const song = await read("x.mmrs", ootrsWithFont({ "a.meta": undefined, [name]: YAML }));
    expect(song).toMatchObject({ title: "Yaml Song", game: "mm", kind: "fanfare", groups: ["ItemFanfares"] });
    expect([placement(song), song.warnings]).toEqual([EACH_IN_PLACE, []]);
    expect([song.formMask.channels[1], song.formMask.cumulative]).toEqual([["Goron", "Swim"], ["Swim"]]);
  });

  it.each([
    ["0x12", 0x12],
    ["18", 18],
    ["1C", 0x1c],
  ])("reads the instrument set %s", async (text, id) => {
    expect((await withMeta(`metadata:\n\tinstrument set:\u00a0${text}`)).font).toEqual({ source: "game", id });
  });

  it("gives the line of a syntax error", async () => {
    await expect(withMeta("metadata:\n  a: [1\n  b: 2")).rejects.toThrow(/metadata cannot be read.*line \d/);
  });

  it("refuses aliases that multiply", async () => {
    const levels = Array.from({ length: 20 }, (_, i) => `  k${i + 1}: &k${i + 1} [${`*k${i},`.repeat(9)}]`);
    await expect(withMeta(["metadata:", "  k0: &k0 [x]", ...levels].join("\n"))).rejects.toThrow(/cannot be read/);
  });
});

describe("bare sequences", () => {
  it("reads the font and categories in a loose name", async () => {
    expect(await read("Big_Win_1c_8-10.zseq", tune())).toMatchObject({
      ...{ title: "Big_Win", game: "mm", kind: "fanfare", font: { id: 0x1c }, container: "loose-mmr", warnings: [] },
    });
  });

  it("says which font it assumes, unless told", async () => {
    const assumed = { game: "oot", font: { id: 3 }, warnings: [expect.stringMatching(/names no font/)] };
    expect(await read("a_1_2.seq", tune())).toMatchObject(assumed);
    expect(await read("a.com", tune(), { game: "mm", font: 9 })).toMatchObject({
      game: "mm",
      font: { id: 9 },
      warnings: [],
    });
  });
});

it("tells zips apart by their members", () => {
  const archives = [ootrs(), mmrs(), zip({ "a.ootrs": ootrs() }), zip({ Audiobank_index: "x" }), tune()];
  expect(archives.map((bytes) => containerKind("x", bytes))).toEqual(["ootrs", "mmrs", "pack", "audiobin", undefined]);
});

it.each([
  ["x.ootrs", ootrsWithFont()],
  ["x.mmrs", mmrsWithFont({ "28.formmask": '["All", "Goron, Swim", 31]' })],
  ["y.mmrs", ootrsWithFont({ "a.meta": YAML })],
])("reads, stages and lists, or refuses, %s with any member damaged", async (name, archive) => {
  const members = Object.fromEntries(readZip(archive).map((member) => [member.name, member.read()]));
  const changes = Object.entries(members)
    .filter(([member]) => !member.endsWith(".zsound"))
    .map(([member, bytes]) => mutated(bytes).map((changed) => ({ [member]: changed })));
  const use = async (change) => {
    const songs = await readSongs(name, zip({ ...members, ...change }, { level: 0 }));
    stageSong(songs[0]);
    catalogueSongs(songs);
  };
  await fc.assert(
    fc.asyncProperty(fc.oneof(...changes), (change) => unlessRefused(() => use(change))),
    FUZZ,
  );
});
