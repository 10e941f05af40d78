import { expect, it } from "vitest";
import { readAudiobin } from "../../../src/formats/containers/audiobin.js";
import { readRom } from "../../../src/formats/rom/rom.js";
import { audiobin, zip } from "../../support/archives.js";
import { buildRom } from "../../support/roms.js";

it.each([
  ["ntsc-1.0", "x.audiobin", "oot"],
  ["n64-us", "x.audiobin", "mm"],
  ["hack", "OOT.audiobin", "oot"],
  ["hack", "MM.audiobin", "mm"],
])("reads the tables of %s by their counts, and takes %s for %s", (version, name, game) => {
  const rom = readRom(buildRom(version));
  const { fontTable, sampleBankTable } = rom;
  expect(readAudiobin(name, audiobin(rom))).toMatchObject({ game, fontTable, sampleBankTable });
});

it("names a member that is absent or cut short", () => {
  const members = { Audiobank: "x", Audiobank_index: Uint8Array.of(0, 2, ...Array(30).fill(0)), Audiotable: "x" };
  expect(() => readAudiobin("x", zip(members))).toThrow(/holds no Audiotable_index/);
  expect(() => readAudiobin("x", zip({ ...members, Audiotable_index: "x" }))).toThrow(
    /Audiobank_index: at offset 0x20/,
  );
});
