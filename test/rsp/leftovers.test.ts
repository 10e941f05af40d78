import { describe, expect, it } from "vitest";
import { crc32 } from "../../common/bytes.js";
import { FilterMode } from "../../rsp/encoding.js";
import { READERS, WRITERS } from "./leftover-cases.js";
import { bench, buffersOf, command, samplesAt } from "./support.js";

// The CRC of the buffers after each writer and each reader in turn. These come from running the same lists on the
// microcode's annotated source, in an instruction-level interpreter that reproduces all the RSP captures.
const EXPECTED = {
  DecodeAdpcm: 0x3322f2c6,
  "DecodeAdpcm of 2-bit codes": 0x1f3b7399,
  "DecodeAdpcm of nothing": 0xd45cf013,
  DecodePcm8: 0x652d0e88,
  Resample: 0x2e649827,
  ResampleHold: 0x09499156,
  Move: 0xbd73cf29,
  MoveBlocks: 0xb4702a72,
  Duplicate: 0x50ba2251,
  Interleave: 0x7af5568e,
  Decimate: 0x7c801f48,
  Gain: 0x42cc241f,
  Add: 0x4d1c51ab,
  Mix: 0xade3e886,
  Multiply: 0x15391a04,
  Filter: 0xc4f5dd07,
  EnvelopeMix: 0x5600f904,
};

describe("what commands leave in registers", () => {
  const run = bench();

  it.each(Object.keys(WRITERS))("later commands see what the microcode's %s leaves", (name) => {
    const dumps = READERS.map((reader) => buffersOf(run([...WRITERS[name], ...reader]).dmem));
    expect(crc32(Buffer.concat(dumps))).toBe(EXPECTED[name]);
  });

  it("carries 1 into the fourth sum of an add that follows a mix, and of no other", () => {
    const clear = command("Clear", { at: 0x400, bytes: 0x100 });
    const add = command("Add", { in: 0x400, out: 0x480, bytes: 0x80 });
    const mix = command("Mix", { in: 0x800, out: 0x800 });
    expect(samplesAt(run([clear, add]).dmem, 0x480, 64)).toEqual(Array(64).fill(0));
    expect(samplesAt(run([clear, mix, add]).dmem, 0x480, 64)).toEqual(Array(64).fill(0).with(3, 1));
  });

  it("filters only eight samples when the count has been used up by an earlier run", () => {
    const setUp = command("Filter", { mode: FilterMode.SetUp, bytesOrBuffer: 0x40 });
    const filter = (at) => command("Filter", { mode: FilterMode.Init, bytesOrBuffer: at, tapsOrState: 0x100 });
    const before = run([]).dmem;
    const after = run([setUp, filter(0x400), filter(0x800)]).dmem;
    expect(samplesAt(after, 0x800, 8)).not.toEqual(samplesAt(before, 0x800, 8));
    expect(samplesAt(after, 0x810, 24)).toEqual(samplesAt(before, 0x810, 24));
  });

  it("leaves nothing to the next task", () => {
    const first = run(READERS.flat());
    run(Object.values(WRITERS).flat());
    expect(run(READERS.flat())).toEqual(first);
  });
});
