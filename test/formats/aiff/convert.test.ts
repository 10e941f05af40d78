import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { word } from "../../../common/bytes.js";
import { encodeWav } from "../../../common/wav/write.js";
import { ascii, chunk, countedText, extended, halfwords } from "../../../src/formats/aiff/chunks.js";
import { convertSound } from "../../../src/formats/aiff/convert.js";
import { readAiff } from "../../../src/formats/aiff/read.js";
import { writeAiff } from "../../../src/formats/aiff/write.js";
import { FUZZ, mutated, unlessRefused } from "../../support/fuzz.js";
import { pcmOf, signalToError, soundFixture, tone } from "../../support/samples.js";

const LOOPED = {
  channels: 1,
  sampleRate: 22050,
  samples: tone(400, 33),
  rootNote: 57.25,
  loop: { start: 21, end: 390 },
};

function aifcOf(compression, bits, frames, data) {
  const format = [halfwords([1]), word(frames), halfwords([bits]), extended(8000), ascii(compression), countedText("")];
  return chunk(
    "FORM",
    ascii("AIFC"),
    chunk("SSND", word(1), word(0), Uint8Array.of(9, ...data)),
    chunk("COMM", ...format),
  );
}

describe("reading AIFF and AIFC", () => {
  it.each([
    ["NONE", 8, [0x40, 0x80]],
    ["NONE", 12, [0x40, 0, 0x80, 0]],
    ["twos", 24, [0x3f, 0xff, 0xf0, 0x80, 0, 0]],
    ["in32", 32, [0x40, 0, 0, 0, 0x80, 0, 0, 0]],
    ["sowt", 16, [0, 0x40, 0, 0x80]],
    ["raw ", 8, [0xc0, 0]],
    ["fl32", 32, [0x3f, 0, 0, 0, 0xc0, 0, 0, 0]],
  ])("reads %s samples of %i bits, with the chunks in any order", (compression, bits, data) => {
    expect([...readAiff(aifcOf(compression, bits, 2, data)).audio.samples]).toEqual([16384, -32768]);
  });

  it("reads the development kit's name for VADPCM", () => {
    const file = soundFixture("kick.aifc");
    const expected = readAiff(file).audio;
    file.set(ascii("VAPC"), 0x26);
    expect(readAiff(file).audio).toEqual(expected);
  });

  it("names an unknown compression, and the place where a file is cut short", () => {
    expect(() => readAiff(aifcOf("ima4", 16, 0, []))).toThrow(/offset 0x38, expected PCM or VADPCM, not .*"ima4"/);
    expect(() => readAiff(soundFixture("organ.aifc").subarray(0, 1000))).toThrow(/offset 0x156.*"SSND".*ends at 0x3E8/);
    expect(() => readAiff(aifcOf("NONE", 16, 2 ** 27, [0, 0]))).toThrow(/134217728 frames/);
  });

  it("writes the sample rate as the standard's 80-bit float", () => {
    expect([...extended(44100)]).toEqual([0x40, 0x0e, 0xac, 0x44, 0, 0, 0, 0, 0, 0]);
    expect(readAiff(writeAiff({ ...LOOPED, sampleRate: 22254.545 })).audio.sampleRate).toBe(22254.545);
  });
});

describe("converting", () => {
  it.each([
    ["aiff", {}],
    ["aifc", { codec: "pcm16" }],
  ])("loses nothing through uncompressed %s", (kind, options) => {
    const wav = encodeWav({ ...LOOPED, channels: 2, loop: { start: 21, end: 190 } });
    const there = convertSound(wav, kind, options);
    expect(there.warnings).toEqual([]);
    expect(convertSound(there.bytes, "wav").bytes).toEqual(wav);
  });

  it.each([
    ["adpcm", 9],
    ["small-adpcm", 5],
  ])("keeps rate, root note and loop through %s", (codec, frameBytes) => {
    const { bytes } = convertSound(encodeWav(LOOPED), "aifc", { codec, predictors: 2 });
    const { compressed } = readAiff(bytes);
    expect([compressed.data.length, compressed.book.coefficients.length]).toEqual([25 * frameBytes, 32]);
    const back = pcmOf(convertSound(bytes, "wav").bytes);
    expect(back).toMatchObject({ sampleRate: 22050, rootNote: 57.25, loop: { start: 21, end: 390, count: 0 } });
    expect(signalToError(LOOPED.samples, back.samples)).toBeGreaterThan(30);
  });

  it.each(["organ", "strings", "bass", "pad2bit"])("finds the reference tool's loop in %s.wav", (name) => {
    const ours = readAiff(convertSound(soundFixture(`${name}.wav`), "aifc").bytes);
    expect(ours.audio.loop).toEqual(readAiff(soundFixture(`${name}.aifc`)).audio.loop);
  });

  it("leaves a seamless loop that follows the WAV standard as it is", () => {
    const wav = encodeWav({ ...LOOPED, loop: { start: 33, end: 330 } });
    expect(readAiff(convertSound(wav, "aiff").bytes).audio.loop).toEqual({ start: 33, end: 330 });
  });

  it("copies VADPCM unless it is asked to change it", () => {
    const file = soundFixture("pad2bit.aifc");
    expect(readAiff(convertSound(file, "aifc").bytes).compressed).toEqual(readAiff(file).compressed);
    const changed = convertSound(file, "aifc", { codec: "adpcm" });
    expect(readAiff(changed.bytes).compressed.codec).toBe("adpcm");
    expect(changed.warnings).toEqual([expect.stringContaining("compressed again")]);
  });

  it("mixes stereo down for VADPCM, and says so", () => {
    const samples = new Int16Array(64).map((_, i) => (i % 2 ? 3 : 7));
    const { bytes, warnings } = convertSound(encodeWav({ channels: 2, sampleRate: 8000, samples }), "aifc");
    expect(readAiff(bytes).audio.samples).toEqual(new Int16Array(32).fill(5));
    expect(warnings).toEqual([expect.stringContaining("2 channels were mixed")]);
  });

  it("reports lost depth, a lost loop count and a code book too large for the console", () => {
    expect(convertSound(aifcOf("NONE", 24, 1, [1, 2, 3]), "wav").warnings).toEqual([expect.stringContaining("24-bit")]);
    const counted = encodeWav({ ...LOOPED, loop: { ...LOOPED.loop, count: 3 } });
    expect(convertSound(counted, "aiff").warnings).toEqual([expect.stringContaining("count of 3")]);
    expect(convertSound(counted, "aifc", { predictors: 8 }).warnings).toEqual([expect.stringContaining("room for 4")]);
  });

  it("refuses options that the target has no use for, and a file of another kind", () => {
    expect(() => convertSound(encodeWav(LOOPED), "aiff", { codec: "adpcm" })).toThrow(/only to compressed AIFC/);
    expect(() => convertSound(ascii("MThd"), "wav")).toThrow(/offset 0x0/);
  });

  it("gives a readable file or a message for any damaged file", async () => {
    const files = fc.oneof(
      mutated(soundFixture("pad2bit.aifc"), { focus: [0, 0x160] }),
      mutated(writeAiff(LOOPED), { focus: [0, 0x80] }),
    );
    await fc.assert(
      fc.asyncProperty(files, fc.constantFrom("wav", "aiff", "aifc"), async (file, kind) => {
        const result = await unlessRefused(() => convertSound(file, kind));
        if (result) expect(convertSound(result.bytes, "wav").bytes.length).toBeGreaterThanOrEqual(44);
      }),
      FUZZ,
    );
  });
});
