import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../harness/errors.js";
import { printEau } from "../../../src/formats/eau/print.js";
import { readEau } from "../../../src/formats/eau/read.js";
import { eauScore } from "../../../src/formats/eau/score.js";
import { writeMidi } from "../../../src/formats/midi/write.js";
import { anyEauFile } from "./arbitrary.js";
import { meta, midiFile, playNative } from "./build.js";
import { playPrinted } from "./driver.js";

const RUNS = Number(process.env.FC_RUNS ?? 1);

/** The same headers in a MIDI file. */
function asMidi(file) {
  const headers = file.subarray(10, 10 + ((file[8] << 8) | file[9]));
  const note = (type, deltaTime) => ({ deltaTime, type, channel: 0, noteNumber: 60, velocity: 100 });
  return midiFile([meta(0x77, [...headers]), note("noteOn", 0), note("noteOff", 200)]);
}

const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
const damaged = fc
  .tuple(fc.oneof(anyEauFile, anyEauFile.map(asMidi)), edits, fc.option(fc.nat(), { freq: 2 }))
  .map(([file, changes, cut]) => {
    const copy = file.slice();
    for (const [at, value] of changes) copy[at % copy.length] = value;
    return cut === null || cut % 4 > 0 ? copy : copy.subarray(0, cut % copy.length);
  });

/** Undefined where the input was refused with a message. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

describe("any EAU file", () => {
  it("when damaged, plays natively and exports, or is refused with a message", () => {
    const property = fc.property(damaged, (bytes) => {
      const eau = unlessRefused(() => readEau(bytes));
      if (!eau) return;
      expect(playNative(bytes, { seconds: 0.125 }).left.length).toBe(4000);
      expect(writeMidi(eauScore(eau)).bytes.length).toBeGreaterThan(0);
    });
    fc.assert(property, { numRuns: 120 * RUNS });
  });

  it("prints into a song that the driver plays without complaint", () => {
    const property = fc.property(fc.oneof(anyEauFile, damaged), (bytes) => {
      const eau = unlessRefused(() => readEau(bytes));
      if (!eau) return;
      const song = printEau(eau, { title: "Fuzz", game: "oot", sampleSeconds: 2 });
      expect(playPrinted(song, 0.5).problems).toEqual([]);
    });
    fc.assert(property, { numRuns: 15 * RUNS });
  });
});
