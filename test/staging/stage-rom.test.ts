import { describe, expect, it } from "vitest";
import { GAMES } from "../../driver/games/index.js";
import { readRom } from "../../src/formats/rom/rom.js";
import { soundtrack, stageRomSequence } from "../../src/staging/stage-rom.js";
import { buildRom, mmrSeed, ootrSeed } from "../support/roms.js";
import { heard, isSilent } from "../support/staged.js";

const oot = readRom(buildRom("ntsc-1.0"));
const mm = readRom(buildRom("n64-us"));

describe("stageRomSequence", () => {
  it("plays in the retail heap and spec 0, with the ROM's TV and the checked microcode", () => {
    const { scenario } = stageRomSequence(mm, 2);
    expect(scenario).toMatchObject({ heap: GAMES.mm.heap, specs: { 0: GAMES.mm.specs[0] }, microcode: "oot" });
    expect(stageRomSequence(readRom(buildRom("pal-1.1")), 2).scenario.tv).toBe("pal");
  });

  it("plays each sequence with its own font, and an alias as what it stands for", () => {
    const [second, fourth, alias] = [2, 4, 109].map((id) => heard(stageRomSequence(oot, id)));
    expect([isSilent(second), alias]).toEqual([false, second]);
    expect(fourth).not.toEqual(second);
  });

  it("plays seeds as the retail game, fonts past the retail tables included", () => {
    const staged = stageRomSequence(readRom(ootrSeed()), 5);
    expect([staged.profile, staged.songs[0].fontIds, heard(staged)]).toEqual([
      "ootr",
      [76],
      heard(stageRomSequence(oot, 5)),
    ]);
    expect(heard(stageRomSequence(readRom(mmrSeed()), 5))).toEqual(heard(stageRomSequence(mm, 5)));
  });

  it("enlarges the heap for more permanent data than the retail game has", () => {
    const editAudio = ({ sequences }) => sequences[0].fill(0x10000, 1, 2);
    const editFiles = ({ files }) => files.push({ bytes: new Uint8Array(0x10000) });
    expect(isSilent(heard(stageRomSequence(readRom(buildRom("hack", { editAudio, editFiles })), 0)))).toBe(false);
  });

  it.each([
    ["the player", 0, [0xfe, 0x82, 0xc8, 7, 0xf3, 2, 0xf4, 0xf8], { port: 2, value: 7 }],
    ["a channel", 1, [0xfe, 0x62, 0xc8, 7, 0xf3, 2, 0xf4, 0xf8], { port: 2, value: 7, channel: 0 }],
  ])("writes an IO port of %s, for a script that waits on it", (_, inChannel, wait, write) => {
    const start = [0xd7, 0, 1, 0xdb, 0x60, 0x90, 0, 0x20, 0xfd, 0x7f, 0xff];
    const note = [0xc4, 0xc1, 0, 0x88, 0, 0x40, 0xfd, 0x7f, 0xff];
    const bytes = new Uint8Array(0x50);
    bytes.set(inChannel ? start : [...wait, ...start]);
    bytes.set(inChannel ? [...wait, ...note] : note, 0x20);
    bytes.set([39, 48, 100, 0, 0xff], 0x40);
    const editAudio = (audio) => {
      audio.files[1].bytes.set(bytes);
      audio.sequences[0][1] = bytes.length;
    };
    const rom = readRom(buildRom("hack", { editAudio }));
    const choices = [[], [write], [{ ...write, frame: 99 }]];
    expect(choices.map((ports) => isSilent(heard(stageRomSequence(rom, 0, { ports }))))).toEqual([true, false, true]);
  });

  it("refuses a sequence that is not there, and the other game's randomizer", () => {
    expect(() => stageRomSequence(oot, 110)).toThrow(/sequences 0 to 109/);
    expect(() => stageRomSequence(oot, 2, { profile: "mmr" })).toThrow(/for the other game/);
  });
});

it("leaves programmed sequences and repeats out of the soundtrack", () => {
  const ids = (rom) => soundtrack(rom).map(({ id }) => id);
  expect(ids(mm)).toEqual(Array.from({ length: 125 }, (_, i) => i + 2));
  expect(ids(readRom(buildRom("hack")))).toEqual([0, 1, 2]);
});
