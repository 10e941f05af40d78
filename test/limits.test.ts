import { deflateRawSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { concatBytes, viewOf } from "../common/bytes.js";
import { InputError, LIMITS } from "../common/errors.js";
import { GzipReader } from "../common/gzip-reader.js";
import { inflateToSize, MAX_BARREN_BYTES } from "../common/inflate.js";
import { encodeWav } from "../common/wav/write.js";
import { writeAiff } from "../src/formats/aiff/write.js";
import { openInput } from "../src/input/formats.js";
import { describeFailure } from "../src/pool/job.js";
import { rawTrack } from "./formats/midi/build.js";
import { compile, noteOf, partOf, scoreOf } from "./music/support.js";
import { ootrs, zip } from "./support/archives.js";
import { MIDI, songIn } from "./support/inputs.js";

const bytesOf = (text) => Buffer.from(text, "latin1");
const SOUND = { sampleRate: 32000, channels: 1, samples: new Int16Array(16) };

/** Changes every entry of a zip's directory. */
function withEntries(archive, edit) {
  const file = Buffer.from(archive);
  for (let at = file.indexOf("PK\x01\x02"); at >= 0; at = file.indexOf("PK\x01\x02", at + 4)) {
    edit(viewOf(file.subarray(at)));
  }
  return file;
}

/** An 8-bit WAV file whose samples take no memory until they are read. */
function longWav(samples) {
  const file = new Uint8Array(44 + samples);
  file.set(encodeWav(SOUND).subarray(0, 44));
  const view = viewOf(file);
  view.setUint16(32, 1, true);
  view.setUint16(34, 8, true);
  view.setUint32(40, samples, true);
  return file;
}

describe("packed data", () => {
  const EMPTY_BLOCK = "\0\0\0\xff\xff";
  const afterEmptyBlocks = (count) => concatBytes([bytesOf(EMPTY_BLOCK.repeat(count)), deflateRawSync("abc")]);

  it("is given up once a long stretch has unpacked to nothing", () => {
    expect(inflateToSize(afterEmptyBlocks(100), 3)).toEqual(Uint8Array.of(97, 98, 99));
    expect(inflateToSize(afterEmptyBlocks(MAX_BARREN_BYTES / 4), 3)).toBeUndefined();
  });

  it("may be in stored blocks of the largest size", () => {
    const data = Buffer.alloc(200_000, "stored");
    expect(data.equals(inflateToSize(deflateRawSync(data, { level: 0 }), data.length))).toBe(true);
  });

  it("is refused in a gzip file whose header never ends", () => {
    const file = bytesOf(`\x1f\x8b\x08\x08\0\0\0\0\0\x03${"a".repeat(2 * MAX_BARREN_BYTES)}`);
    expect(() => new GzipReader(file, "a.gz").line()).toThrow(/a.gz is damaged: \d+ bytes of it in a row unpack to no/);
  });
});

describe("a pack", () => {
  const open = (bytes) => openInput({ name: "pack.zip", bytes });
  const copies = (count, extension, bytes) =>
    zip(Object.fromEntries(Array.from({ length: count }, (_, i) => [`${i}.${extension}`, bytes])), { level: 0 });

  it("is refused if its members share their data", async () => {
    const overlap = (entry) => {
      entry.setUint32(20, 1000, true);
      entry.setUint32(42, 0, true);
    };
    await expect(open(withEntries(copies(20, "seq", "x"), overlap))).rejects.toThrow("members that do not overlap");
  });

  it("is refused if its songs, each within the limits, are too much together", async () => {
    const song = withEntries(ootrs(), (entry) => entry.setUint32(24, LIMITS.packedSongBytes / 16, true));
    expect((await open(copies(8, "ootrs", song))).entries).toHaveLength(8);
    for (const extension of ["ootrs", "zip", "seq"]) {
      await expect(open(copies(9, extension, song))).rejects.toThrow("Its songs would unpack past the limit");
    }
  });

  it("is refused for too many members before any is listed", async () => {
    const pack = zip({ "a.seq": "x" });
    viewOf(pack).setUint16(pack.length - 12, LIMITS.archiveMembers + 1, true);
    await expect(open(pack)).rejects.toThrow("20001 members are more than the limit");
  });
});

describe("a file past a limit", () => {
  const emptyChunks = (head) => concatBytes([head, bytesOf("JUNK\0\0\0\0".repeat(LIMITS.chunks + 1))]);
  const longAiff = () => {
    const file = Buffer.from(writeAiff(SOUND));
    file.writeUInt32BE(LIMITS.soundSamples + 1, file.indexOf("COMM") + 10);
    return file;
  };

  it.each([
    ["chunks.wav", () => emptyChunks(bytesOf("RIFF\0\0\0\0WAVE")), "at most 100000 chunks"],
    ["chunks.aiff", () => emptyChunks(bytesOf("FORM\0\0\0\0AIFF")), "at most 100000 chunks"],
    ["chunks.rmi", () => emptyChunks(bytesOf("RIFF\0\0\0\0RMID")), "at most 100000 chunks"],
    ["chunks.mid", () => emptyChunks(MIDI.subarray(0, 14)), "at most 100000 chunks"],
    ["long.wav", () => longWav(LIMITS.soundSamples + 1), "268435457 samples, past the limit"],
    ["long.aiff", longAiff, "at most 268435456 samples"],
    ["sample.wav", () => longWav(30_000_000), "that a font's sample can hold"],
    ["delta.mid", () => rawTrack([0, 0x90, 60, 100, 0xff, 0xff, 0xff, 0x7f, 0x80, 60, 0]), "lasts 388.4 hours"],
    ["nested.ootrs", () => ootrs({ "a.metadata": `a: ${"[".repeat(20_000)}` }), "it is nested too deeply"],
  ])("is refused with its cause: %s", async (name, build, message) => {
    const error = await songIn(name, build()).catch((cause) => cause);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
  });

  it("is not compiled if it has too many notes", () => {
    const notes = Array(LIMITS.compiledEvents).fill(noteOf(0, 1, 60));
    expect(() => compile(scoreOf([partOf(0, notes)]))).toThrow("250001 notes and changes, past the limit");
  });
});

it("puts a failed allocation in plain words", () => {
  expect(describeFailure(new RangeError("Array buffer allocation failed"))).toBe("there is not enough memory");
});
