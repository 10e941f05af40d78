import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readAiff } from "../../../src/formats/aiff/read.js";
import { decodeSample, decodeVadpcm } from "../../../src/formats/vadpcm/decode.js";
import { encodeSample } from "../../../src/formats/vadpcm/encode.js";
import { pcmOf, REFERENCE_QUALITY, signalToError, soundFixture, tone } from "../../support/samples.js";

const silentBook = { order: 2, coefficients: new Int16Array(16) };

describe.each(Object.entries(REFERENCE_QUALITY))("the %s fixture", (name, quality) => {
  const original = pcmOf(soundFixture(`${name}.wav`)).samples;
  const reference = pcmOf(soundFixture(`${name}.decoded.wav`)).samples;

  it("decodes exactly as the reference tool does", () => {
    expect(readAiff(soundFixture(`${name}.aifc`)).audio.samples).toEqual(reference);
  });

  it("encodes at least as well as the reference tool, also without the last frame, which that tool spoils", () => {
    const ours = decodeSample(encodeSample(original, { codec: name.endsWith("2bit") ? "small-adpcm" : "adpcm" }));
    expect(signalToError(original, ours)).toBeGreaterThanOrEqual(quality);
    const wholeFrames = original.subarray(0, original.length & ~15);
    expect(signalToError(wholeFrames, ours)).toBeGreaterThanOrEqual(signalToError(wholeFrames, reference));
  });
});

describe("decoding", () => {
  it("takes a scale above the largest as the largest, as the microcode does", () => {
    const frame = (header) => decodeVadpcm(Uint8Array.of(header, 0x18, 0, 0, 0, 0, 0, 0, 0), "adpcm", silentBook);
    expect([...frame(0xf0).subarray(0, 3)]).toEqual([4096, -32768, 0]);
  });

  it("names the frame that uses a predictor outside the code book", () => {
    const data = new Uint8Array(10).fill(3, 5, 6);
    expect(() => decodeVadpcm(data, "small-adpcm", silentBook)).toThrow(/offset 0x5.*1 predictors, not number 3/);
  });

  it("reads 8-bit and 16-bit samples", () => {
    const sample = { data: Uint8Array.of(0x80, 0x01, 0x7f, 0xff), book: silentBook, length: 100 };
    expect([...decodeSample({ ...sample, codec: "pcm8" })]).toEqual([-32768, 256, 32512, -256]);
    expect([...decodeSample({ ...sample, codec: "pcm16" })]).toEqual([-32767, 32767]);
  });
});

describe("encoding", () => {
  it("keeps the decoded frame that holds the loop's start as the loop's state", () => {
    const sounds = fc.int16Array({ minLength: 1, maxLength: 100 });
    fc.assert(
      fc.property(sounds, fc.nat(), fc.constantFrom("adpcm", "small-adpcm"), (pcm, position, codec) => {
        const start = position % pcm.length;
        const { data, book, loop } = encodeSample(pcm, { codec, loop: { start, end: pcm.length } });
        expect(loop.state).toEqual(decodeVadpcm(data, codec, book).slice(start & ~15, (start & ~15) + 16));
      }),
    );
  });

  it("means by a loop's state what the reference tool means", () => {
    const { audio, compressed } = readAiff(soundFixture("organ.aifc"));
    expect(compressed.loop.state).toEqual(audio.samples.slice(1024, 1040));
  });

  it("follows a sound that is clipped at full scale", () => {
    const clipped = Int16Array.from({ length: 4000 }, (_, n) =>
      Math.max(-32768, Math.min(32767, 60000 * Math.sin(n / 9))),
    );
    expect(signalToError(clipped, decodeSample(encodeSample(clipped)))).toBeGreaterThan(35);
  });

  it("keeps silence silent, and nothing empty", () => {
    expect(decodeSample(encodeSample(new Int16Array(40)))).toEqual(new Int16Array(40));
    expect(encodeSample(new Int16Array()).data).toHaveLength(0);
  });

  it("does better with more predictors on a sound that changes", () => {
    const pcm = Int16Array.from([...tone(800, 70), ...tone(800, 5), ...tone(800, 11)]);
    const quality = (predictors) => signalToError(pcm, decodeSample(encodeSample(pcm, { predictors })));
    expect(quality(4)).toBeGreaterThan(quality(1) + 6);
  });

  it("refuses a loop outside the sound and an impossible code book", () => {
    expect(() => encodeSample(tone(32, 8), { loop: { start: 8, end: 33 } })).toThrow(/from 8 to 33/);
    expect(() => encodeSample(tone(32, 8), { predictors: 17 })).toThrow(/1 to 16 predictors/);
  });
});
