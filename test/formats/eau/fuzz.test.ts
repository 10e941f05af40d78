import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readEau } from "../../../src/formats/eau/read.js";
import { writeMidi } from "../../../src/formats/midi/write.js";
import { printEau } from "../../../src/music/eau/print.js";
import { eauScore } from "../../../src/music/eau/score.js";
import { fuzzTimes, mutated, unlessRefused } from "../../support/fuzz.js";
import { anyEauFile } from "./arbitrary.js";
import { meta, midiFile, playNative } from "./build.js";
import { playPrinted } from "./driver.js";

/** The same headers in a MIDI file. */
function asMidi(file) {
  const headers = file.subarray(10, 10 + ((file[8] << 8) | file[9]));
  const note = (type, deltaTime) => ({ deltaTime, type, channel: 0, noteNumber: 60, velocity: 100 });
  return midiFile([meta(0x77, [...headers]), note("noteOn", 0), note("noteOff", 200)]);
}

const damaged = fc.oneof(anyEauFile, anyEauFile.map(asMidi)).chain((file) => mutated(file));

describe("any EAU file", () => {
  it("when damaged, plays natively and exports, or is refused with a message", () => {
    const property = fc.property(damaged, (bytes) => {
      const eau = unlessRefused(() => readEau(bytes));
      if (!eau) return;
      expect(playNative(bytes, { seconds: 0.125 }).left.length).toBe(4000);
      expect(writeMidi(eauScore(eau)).bytes.length).toBeGreaterThan(0);
    });
    fc.assert(property, fuzzTimes(0.6));
  });

  it("prints into a song that the driver plays without complaint", () => {
    const property = fc.property(fc.oneof(anyEauFile, damaged), (bytes) => {
      const eau = unlessRefused(() => readEau(bytes));
      if (!eau) return;
      const song = printEau(eau, { title: "Fuzz", game: "oot", sampleSeconds: 2 });
      expect(playPrinted(song, 0.5).problems).toEqual([]);
    });
    fc.assert(property, fuzzTimes(0.075));
  });
});
