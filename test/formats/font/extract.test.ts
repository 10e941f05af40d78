import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { KEY_RATIOS } from "../../../driver/data/pitch.js";
import { tuningFor } from "../../../src/data/font.js";
import { readAiff } from "../../../src/formats/aiff/read.js";
import { extractFont } from "../../../src/formats/font/extract.js";
import { recoverPitch } from "../../../src/formats/font/pitch.js";
import { readFont } from "../../../src/formats/font/read.js";
import { writeFont } from "../../../src/formats/font/write.js";
import { checkedSf2 } from "../../../src/formats/sf2/check.js";
import { decodeSample } from "../../../src/formats/vadpcm/decode.js";
import { FUZZ, mutated } from "../../support/fuzz.js";
import { pcmOf, smallFont } from "../../support/samples.js";

const gameTuning = (rate, root) => Math.fround(Math.fround(rate / 32000) * KEY_RATIOS[39 + 60 - root]);
const instrumentUse = (tuning) => ({ kind: "instrument", region: "normal", index: 0, tuning });

describe("recovering a sample's pitch", () => {
  it.each([
    [32000, 60],
    [32000, 77],
    [16000, 60],
    [22050, 45],
    [24000, 69],
    [31800, 55],
    [26123, 61],
  ])("finds %i Hz and key %i", (sampleRate, rootNote) => {
    expect(recoverPitch([instrumentUse(gameTuning(sampleRate, rootNote))])).toEqual({ sampleRate, rootNote });
  });

  it("finds one rate for a group of drums, and the key that plays it unchanged", () => {
    const drums = [0, 1, 2, 3, 4].map((step) => ({
      kind: "drum",
      index: 10 + step,
      tuning: gameTuning(22050, 63 - step),
    }));
    expect(recoverPitch(drums)).toEqual({ sampleRate: 22050, rootNote: 13 + 21 });
  });

  it("keeps the pitch of any tuning to within a cent", () => {
    fc.assert(
      fc.property(fc.float({ min: 2 ** -5, max: 16, noNaN: true }), (tuning) => {
        const { sampleRate, rootNote } = recoverPitch([instrumentUse(tuning)]);
        expect(Math.abs(1200 * Math.log2(tuningFor(sampleRate, rootNote) / tuning))).toBeLessThan(1);
        expect(Number.isInteger(sampleRate) && sampleRate >= 4000 && sampleRate <= 48000).toBe(true);
      }),
    );
  });

  it("passes over tunings that play nothing", () => {
    expect(recoverPitch([0, Number.NaN, -1].map(instrumentUse))).toEqual({ sampleRate: 32000, rootNote: 60 });
  });
});

describe("extracting a font", () => {
  it("writes each sample once as WAV and once as AIFC, with its pitch and loop", async () => {
    const font = smallFont();
    const { samples, warnings } = await extractFont(font, "Small");
    const stems = ["instrument-0-low", "instrument-0", "instrument-0-high"];
    expect(samples.map(({ name }) => name)).toEqual(stems.flatMap((stem) => [`${stem}.wav`, `${stem}.aifc`]));
    const { sample } = font.instruments[0].normal;
    const expected = { sampleRate: 22050, rootNote: 62, loop: { start: 100, end: 620 }, samples: decodeSample(sample) };
    expect(pcmOf(samples[2].bytes)).toMatchObject(expected);
    expect(readAiff(samples[3].bytes)).toMatchObject({ audio: expected, compressed: sample });
    expect(warnings).toEqual([]);
  });

  it("names the samples that it cannot decode and writes the others", async () => {
    const font = smallFont();
    font.instruments[0].low.sample.data = new Uint8Array();
    font.instruments[0].high.sample.data[9] = 0x0f;
    const { samples, soundFont, warnings } = await extractFont(font, "Small");
    expect(samples).toHaveLength(2);
    expect(soundFont).toBeDefined();
    expect(warnings).toEqual([
      expect.stringMatching(/0 \(low notes\).*--rom or --audiobin supplies it/),
      expect.stringMatching(/0 \(high notes\).*0x9/),
    ]);
  });

  it("refuses samples that overlap into more sound than the limit", async () => {
    const { sample } = smallFont().effects[0];
    const data = new Uint8Array(2 ** 20);
    const effects = Array.from({ length: 100 }, () => ({ sample: { ...sample, data }, tuning: 1 }));
    await expect(extractFont({ instruments: [], drums: [], effects }, "")).rejects.toThrow(/past the limit/);
  });

  it("gives well-formed files for any damaged font", async () => {
    const { font, counts, sampleBank } = writeFont(smallFont());
    const fetch = ({ address, size }) => sampleBank.subarray(address, address + size);
    await fc.assert(
      fc.asyncProperty(mutated(font, { focus: [font.length - 160, font.length] }), async (bytes) => {
        const { samples, soundFont } = await extractFont(readFont(bytes, counts, fetch).font, "Damaged");
        for (const file of samples) {
          const audio = file.name.endsWith(".wav") ? pcmOf(file.bytes) : readAiff(file.bytes).audio;
          expect(audio.samples.length).toBeGreaterThan(0);
        }
        if (soundFont) checkedSf2(soundFont);
      }),
      FUZZ,
    );
  });
});
