import { describe, expect, it } from "vitest";
import { LIMITS } from "../../../common/errors.js";
import { readRom } from "../../../src/formats/rom/rom.js";
import { Library } from "../../../src/web/engine/library.js";
import { midiFile, note } from "../../formats/midi/build.js";
import { audiobin, mmrs, ootrs, zip } from "../../support/archives.js";
import { buildRom } from "../../support/roms.js";
import { captureFiles, dropped } from "../support.js";

async function open(files, library = new Library()) {
  const opened = await library.open(dropped(files));
  return { ...opened, library, names: opened.listings.map(({ name }) => name) };
}

const text = (string) => new TextEncoder().encode(string);

describe("the player's library", () => {
  it("lists songs, packs and other formats in the order of their names, after the demo", async () => {
    const pack = zip({ "x/one.ootrs": ootrs(), "two.mmrs": mmrs() });
    const { names, library } = await open({ "10.zip": pack, "9.mid": midiFile([note(0, 96, 60)]) });
    expect(names).toEqual(["9", "10 / one", "10 / two"]);
    expect((await library.stage(0)).playable.title).toBe("Morning Road");
    expect((await library.stage(3)).playable.scenario.game).toBe("mm");
  });

  it("gives a file that is dropped again its old id, with what it holds now", async () => {
    const { library, listings } = await open({
      "a.ootrs": ootrs(),
      "x/b.ootrs": ootrs(),
      "y/b.ootrs": ootrs({ "note.txt": "another" }),
    });
    const ids = async (files) => (await open(files, library)).listings.map(({ id }) => id);
    expect(listings.map(({ id }) => id)).toEqual([1, 2, 3]);
    expect(await ids({ "a.ootrs": ootrs({ "a.meta": "Mended\n0x03\nbgm\n" }), "b.ootrs": ootrs() })).toEqual([1, 2]);
    expect((await library.stage(1)).playable.title).toBe("Mended");
    library.forget([1]);
    await expect(library.stage(1)).rejects.toThrow("removed from the playlist");
    expect(await ids({ "a.ootrs": ootrs() })).toEqual([4]);
  });

  it("names a bad file and opens the others", async () => {
    const { names, errors } = await open({ "a.txt": text("hello"), "b.ootrs": ootrs(), "c.ootrs": new Uint8Array() });
    expect(names).toEqual(["b"]);
    expect(errors).toEqual([
      expect.stringMatching(/^a\.txt: not a kind of file/),
      expect.stringMatching(/^c\.ootrs: the file is empty/),
    ]);
  });

  it("refuses a file over the limit without reading it", async () => {
    const read = () => expect.unreachable();
    const { errors } = await new Library().open([{ name: "a.z64", size: LIMITS.fileBytes + 1, read }]);
    expect(errors).toEqual(["a.z64: the file is over the limit of 1024 MiB"]);
  });

  it("passes over a folder's stray files, and says so if that leaves nothing", async () => {
    const strays = { "f/readme.txt": text("hello"), "f/._a.ootrs": text("resource fork") };
    expect(await open({ ...strays, "f/a.ootrs": ootrs() })).toMatchObject({ names: ["a"], errors: [] });
    expect((await open(strays)).errors).toEqual(["There is no song, capture or ROM among these files."]);
  });

  it.each([
    ["a folder", (files) => files],
    ["a zip", (files) => ({ "all.zip": zip(files) })],
  ])("finds a capture in %s, with the files that it names", async (_, wrap) => {
    const { names, errors, library } = await open(wrap(captureFiles("oot/melody")));
    expect({ names, errors }).toEqual({ names: ["oot/melody"], errors: [] });
    expect((await library.stage(1)).playable).toMatchObject({ title: "melody", frames: 150 });
  });

  it("says what to drop when a capture's assets are left behind", async () => {
    const own = Object.entries(captureFiles("oot/melody")).filter(([name]) => name.startsWith("oot/"));
    const { library } = await open(Object.fromEntries(own));
    await expect(library.stage(1)).rejects.toThrow(/needs \.\.\/\.\.\/assets\/.*drop a folder that holds them both/);
  });

  it.each([
    ["a ROM", (rom) => ({ "game.z64": rom })],
    ["an audiobin", (rom) => ({ "oot.audiobin": audiobin(readRom(rom)) })],
  ])("gives the fonts of %s to the songs of its game", async (_, supply) => {
    const { library } = await open({ "a.ootrs": ootrs(), "b.mmrs": mmrs() });
    const standsIn = async (id) => (await library.stage(id)).playable.songs[0].standIn;
    expect(await standsIn(1)).toBe(true);
    expect((await open(supply(buildRom("hack")), library)).supplied).toEqual(["oot"]);
    expect([await standsIn(1), await standsIn(2)]).toEqual([false, true]);
  });

  it("lists a ROM's soundtrack", async () => {
    const { listings, library } = await open({ "game.z64": buildRom("hack") });
    expect(listings[0]).toMatchObject({ name: expect.stringMatching(/^game \/ sequence-/), fromRom: true });
    expect((await library.stage(listings[0].id)).playable.title).toMatch(/^sequence-/);
  });

  it("hands a SoundFont to the MIDI files that come with it", async () => {
    const soundFont = { "a.sf2": text("RIFF") };
    expect((await open(soundFont)).errors[0]).toMatch(/together with the MIDI files/);
    const { library } = await open({ ...soundFont, "a.mid": midiFile([note(0, 96, 60)]) });
    await expect(library.stage(1)).rejects.toThrow(/SoundFont/);
  });
});
