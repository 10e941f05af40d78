import { describe, expect, it } from "vitest";
import { readRom } from "../../src/formats/rom/rom.js";
import { openInput } from "../../src/input/formats.js";
import { fileHolding, packMembers } from "../../src/inspect/holdings.js";
import { SM64_SONG } from "../formats/m64/support.js";
import { mmrs, ootrs, zip } from "../support/archives.js";
import { CSNG, EAU, MIDI } from "../support/inputs.js";
import { buildRom } from "../support/roms.js";

const open = async (members, options) => (await openInput({ name: "a.zip", bytes: zip(members) }, options)).entries;
const rom = buildRom("hack");

describe("a pack", () => {
  it("takes the songs that a folder takes", async () => {
    const songs = { "a.mid": MIDI, "b.csng": CSNG, "c.eau": EAU, "d.mus": "end", "e.m64": SM64_SONG };
    const entries = await open({ ...songs, "f.wav": "x", "g.txt": "x" });
    expect(entries.map(({ parse }) => parse().format)).toEqual(["midi", "csng", "eau", "mus", "sequence"]);
    for (const { part, read } of entries) expect((await read()).title).toBe(part);
  });

  it("passes over the MIDI source within a song", async () => {
    const source = { "source.mid": MIDI };
    const entries = await open({ "a.ootrs": ootrs(source), "b.mmrs": mmrs(source), "c.zip": ootrs(source) });
    expect(entries.map(({ part }) => part)).toEqual(["a", "b", "c"]);
    expect((await openInput({ name: "a.zip", bytes: ootrs(source) })).entries).toHaveLength(1);
  });

  it("counts inner packs against its limits, whatever their names", async () => {
    const nested = Array.from({ length: 9 }).reduce((inner) => zip({ "a.mid": inner }), MIDI);
    await expect(open({ "a.mid": nested })).rejects.toThrow("nested past the limit");
  });

  it("says what to do with a ROM among its songs", async () => {
    const [song, game] = await open({ "a.mid": MIDI, "b.z64": rom }, { all: true });
    expect((await song.read()).title).toBe("a");
    await expect(game.read()).rejects.toThrow("unzip it, or zip it by itself");
  });
});

describe("a zip of one ROM", () => {
  const members = { "game.z64": rom, "readme.txt": "x" };

  it("plays, is inspected and supplies fonts as that ROM", async () => {
    const [entry] = await open(members, { sequence: 2 });
    expect(await entry.stage()).toMatchObject({ title: "sequence-002" });
    const file = { name: "a.zip", bytes: zip(members) };
    expect([packMembers(file, {}), (await fileHolding(file, {})).format]).toEqual([undefined, "rom"]);
    expect(readRom(file.bytes).layout).toEqual(readRom(rom).layout);
  });

  it("cannot have a second", () => {
    expect(() => readRom(zip({ ...members, "b.n64": rom }))).toThrow("holds 2 ROMs");
  });
});
