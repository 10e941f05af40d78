import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readWav, wavSampleReader, wavToPcm16 } from "../../common/wav/read.js";
import { encodeWav, wavHeader } from "../../common/wav/write.js";
import { fuzzTimes, mutated, unlessRefused } from "../support/fuzz.js";
import { hasShared, sharedPath } from "../support/shared.js";

const u16 = (value: number) => [value & 255, (value >> 8) & 255];
const u32 = (value: number) => [...u16(value), ...u16(value >>> 16)];
const ascii = (text: string) => [...Buffer.from(text)];
const chunk = (tag: string, body: number[], size = body.length) => [...ascii(tag), ...u32(size), ...body];
const riff = (...chunks: number[][]) => Uint8Array.from(chunk("RIFF", [...ascii("WAVE"), ...chunks.flat()]));
const bytesOf = (array: ArrayBufferView) => [...new Uint8Array(array.buffer)];

function format(tag: number, bits: number, channels = 1, extensible = false) {
  const frameBytes = Math.ceil(bits / 8) * channels;
  const common = [...u16(channels), ...u32(8000), ...u32(8000 * frameBytes), ...u16(frameBytes), ...u16(bits)];
  const extension = [...u16(22), ...u16(bits), ...u32(0), ...u16(tag), ...new Array(14).fill(0)];
  return chunk("fmt ", extensible ? [...u16(0xfffe), ...common, ...extension] : [...u16(tag), ...common]);
}

const mono16 = format(1, 16);
const body = [1, 0, 2, 0, 3, 0];
const samplesOf = (file: Uint8Array) => [...wavToPcm16(readWav(file)).samples];
const looped = (start: number, end: number) =>
  encodeWav({ sampleRate: 8000, channels: 1, samples: new Int16Array(10), loop: { start, end } });

describe("writing", () => {
  it("gives the canonical header, with the rate rounded", () => {
    expect(Buffer.from(wavHeader({ sampleRate: 32006.45, channels: 2 }, 40240)).toString("hex")).toBe(
      "52494646e474020057415645666d74201000000001000200067d000018f401000400100064617461c0740200",
    );
  });

  it("refuses what a WAV file cannot hold", () => {
    expect(() => wavHeader({ sampleRate: 48000, channels: 2 }, 2 ** 30)).toThrow(/4 GiB/);
    expect(() => wavHeader({ sampleRate: Number.NaN, channels: 2 }, 0)).toThrow(/sample rate/);
  });

  it("keeps samples, loop and root note, and stores the loop's last frame", () => {
    const loop = { start: 1, end: 3, count: 2 };
    const audio = { sampleRate: 22050, channels: 2, samples: Int16Array.of(1, -1, 32767, -32768, 5, 6), loop };
    const file = Buffer.from(encodeWav({ ...audio, rootNote: 57.25 }));
    expect(wavToPcm16(readWav(file))).toEqual({ ...audio, rootNote: 57.25 });
    expect([file.readUInt32LE(4), file.readUInt32LE(file.length - 12)]).toEqual([file.length - 8, 2]);
  });

  it.skipIf(!hasShared)("reproduces a capture's file byte for byte", () => {
    const file = readFileSync(sharedPath("captures", "oot", "pal", "output.wav"));
    expect(file.equals(encodeWav(wavToPcm16(readWav(file))))).toBe(true);
  });
});

describe("reading", () => {
  it.each([
    ["8-bit", 1, 8, [0, 0xc0]],
    ["16-bit", 1, 12, [0, 0x80, 0, 0x40]],
    ["24-bit", 1, 24, [0, 0, 0x80, 0, 0, 0x40]],
    ["32-bit", 1, 32, [0, 0, 0, 0x80, 0, 0, 0, 0x40]],
    ["32-bit float", 3, 32, bytesOf(Float32Array.of(-1, 0.5))],
    ["64-bit float", 3, 64, bytesOf(Float64Array.of(-1, 0.5))],
  ])("takes %s samples, plain or extensible", (encoding, tag, bits, data) => {
    for (const extensible of [false, true]) {
      const wav = readWav(riff(format(tag, bits, 2, extensible), chunk("data", data)));
      expect(wav).toMatchObject({ encoding, frames: 1, channels: 2, sampleRate: 8000, warnings: [] });
      expect([0, 1].map(wavSampleReader(wav))).toEqual([-1, 0.5]);
    }
  });

  it("keeps the low byte of a negative 24-bit sample, and clips floats on the way to 16 bits", () => {
    expect(wavSampleReader(readWav(riff(format(1, 24), chunk("data", [255, 255, 255]))))(0)).toBe(-(2 ** -23));
    expect(samplesOf(riff(format(3, 32), chunk("data", bytesOf(Float32Array.of(1, -2)))))).toEqual([32767, -32768]);
  });

  it.each([
    ["a padded odd chunk", riff(mono16, chunk("LIST", [1, 2, 3]), [0], chunk("data", body))],
    ["an odd chunk padded with a space", riff(mono16, chunk("LIST", [1, 2, 3]), [32], chunk("data", body))],
    ["an unpadded odd chunk", riff(chunk("bext", [1, 2, 3]), mono16, chunk("data", body))],
    ["its format last", riff(chunk("data", body), mono16, chunk("id3 ", [0, 0]))],
    ["a data size of 0", riff(mono16, chunk("data", body, 0))],
    ["a maximal data size", riff(mono16, chunk("data", body, 0xffffffff))],
    ["the data size that SoX pipes", riff(mono16, chunk("data", body, 0x7ffff000))],
    [
      "an RF64 size",
      riff(chunk("ds64", [0, 0, 6, 0].flatMap(u32)), mono16, chunk("data", body, -1), chunk("LIST", [0, 0])),
    ],
  ])("takes a file with %s", (_, file) => {
    expect(samplesOf(file)).toEqual([1, 2, 3]);
    expect(readWav(file).warnings).toEqual([]);
  });

  it.each([
    [/promises 100 bytes/, riff(mono16, chunk("data", body, 100))],
    [/last 2 bytes/, riff(mono16, chunk("data", body, 4))],
    [/last frame is incomplete/, riff(format(1, 16, 2), chunk("data", body))],
    [/cut to the sound's 10 frames/, looped(2, 50)],
    [/was left out/, looped(20, 50)],
  ])("warns %s", (warning, file) => {
    expect(readWav(file).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it("takes a loop that ends one frame past the sound as ending with it", () => {
    expect(readWav(looped(2, 11))).toMatchObject({ loop: { start: 2, end: 10 }, warnings: [] });
  });

  it.each([
    [/0x0, expected a header/, Uint8Array.of(1, 2)],
    [/0x2C, expected 6 bytes of the "data" chunk/, riff(mono16, chunk("data", body)).subarray(0, -2)],
    [/expected a "data" chunk/, riff(mono16)],
    [/expected a "fmt " chunk/, riff(chunk("data", body))],
    [/compressed format 0x0055/, riff(format(0x55, 16), chunk("data", body))],
    [/at least one channel/, riff(format(1, 16, 0), chunk("data", body))],
    [/not 16 bits/, riff(format(3, 16), chunk("data", body))],
    [/0x30, expected a sample, not NaN/, riff(format(3, 32), chunk("data", bytesOf(Float32Array.of(0, Number.NaN))))],
  ])("refuses with %s", (message, file) => {
    expect(() => readWav(file)).toThrow(message);
  });

  it("ends in samples or a named cause for any damage", () => {
    const files = fc.constantFrom(looped(2, 8), riff(format(3, 32, 2, true), chunk("data", new Array(32).fill(1))));
    const property = fc.property(
      files.chain((good) => mutated(good)),
      (file) => {
        const { samples = [], loop, channels } = unlessRefused(() => wavToPcm16(readWav(file))) ?? {};
        return samples.length <= file.length && (!loop || loop.end * channels <= samples.length);
      },
    );
    fc.assert(property, fuzzTimes(10));
  });
});
