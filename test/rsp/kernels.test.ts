import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FilterMode, Opcode } from "../../rsp/encoding.js";
import { runModel } from "./model.js";
import { bench, buffersOf, command, DUMP, framed, MEMORY_BYTES, noise, STATE } from "./support.js";

const upTo = (max, min = 0) => fc.integer({ min, max });
const half = fc.oneof(upTo(0xffff), fc.constantFrom(0, 0x7fff, 0x8000, 0xffff));
const bytes = upTo(0x180);
const rdram = upTo(STATE);
const flags = upTo(7);

/** Often close to each other, so that buffers overlap, and often misaligned. High bits wrap. */
const dmem = fc
  .tuple(fc.oneof(upTo(0xa00, 0x400), upTo(0x660, 0x600)), fc.constantFrom(1, 2, 16, 16), fc.constantFrom(0, 0, 0x3000))
  .map(([address, alignment, high]) => high + address - (address % alignment));

const of = (name, operands) => fc.record(operands).map((values) => command(name, values));
const buffers = of("SetBuffers", { in: dmem, out: dmem, bytes });
const loop = of("SetLoop", { state: rdram });
const inOut = { in: dmem, out: dmem, bytes };
const envelope = (places) => [
  of("SetRamps", { wet: upTo(0xff), wetRamp: half, leftRamp: half, rightRamp: half }),
  of("SetVolumes", { left: half, right: half }),
  fc
    .tuple(places, upTo(0xd0), fc.oneof(fc.constant(0), upTo(31)))
    .map(([addresses, samples, flags]) => command("EnvelopeMix", { ...addresses, samples, flags })),
];

/** Each command, after those that it takes its settings from. */
const CASES = {
  Probe: [of("Probe", { bytes: upTo(0x50, 0x10), tag: half, record: rdram })],
  DecodeAdpcm: [loop, buffers, of("DecodeAdpcm", { flags, state: rdram })],
  DecodePcm8: [loop, buffers, of("DecodePcm8", { flags, state: rdram })],
  Resample: [buffers, of("Resample", { flags, pitch: half, state: rdram })],
  ResampleHold: [buffers, of("ResampleHold", { pitch: half, phase: half })],
  Clear: [of("Clear", { at: dmem, bytes })],
  Move: [of("Move", inOut)],
  MoveBlocks: [of("MoveBlocks", { ...inOut, blocks: upTo(3) })],
  Duplicate: [of("Duplicate", { in: dmem, out: dmem, copies: upTo(5) })],
  Interleave: [of("Interleave", { left: dmem, right: dmem, out: dmem, bytes })],
  Decimate: [of("Decimate", { in: dmem, out: dmem, samples: upTo(0xc0) })],
  Gain: [of("Gain", { at: dmem, bytes, gain: upTo(0xff) })],
  Add: [of("Add", inOut)],
  Mix: [of("Mix", { ...inOut, gain: half })],
  Multiply: [of("Multiply", inOut)],
  Filter: [
    of("Filter", { mode: fc.constant(FilterMode.SetUp), bytesOrBuffer: bytes, tapsOrState: rdram }),
    of("Filter", { mode: upTo(1), bytesOrBuffer: dmem, tapsOrState: rdram }),
  ],
  EnvelopeMix: envelope(fc.constant({ in: 0x3c0, left: 0x940, right: 0xae0, wetLeft: 0xc80, wetRight: 0xe20 })),
  "EnvelopeMix on overlapping buses": envelope(
    fc.record({ in: dmem, left: dmem, right: dmem, wetLeft: dmem, wetRight: dmem }),
  ),
  Load: [of("Load", { from: rdram, to: dmem, bytes: upTo(0x200, 0x10) })],
  Save: [of("Save", { from: dmem, to: rdram, bytes: upTo(0x200, 0x10) })],
  LoadCodeBook: [of("LoadCodeBook", { from: rdram, bytes: upTo(0x200, 1) })],
};

describe("the kernels", () => {
  const run = bench();
  // The resampler's taps come from the kernels' own table, which the captures check.
  const freshDmem = run([]).dmem;

  it.each(Object.entries(CASES))("%s equals its scalar model", (_name, parts) => {
    const property = fc.property(fc.tuple(...parts), fc.nat(), (commands, seed) => {
      const initial = noise(seed);
      const actual = run(commands, initial);
      const expected = runModel(framed(commands), freshDmem, Buffer.concat([initial], MEMORY_BYTES));
      expect(buffersOf(actual.dmem).toString("hex")).toBe(buffersOf(expected.dmem).toString("hex"));
      expect(actual.rdram.toString("hex")).toBe(expected.rdram.toString("hex", 0, DUMP));
    });
    fc.assert(property, { numRuns: 120 });
  });

  it("has a model that is tried for every opcode", () => {
    const tried = Object.values(CASES).flatMap((parts) => parts.map((part) => fc.sample(part, 1)[0][0] >>> 24));
    expect(new Set(tried)).toEqual(new Set(Object.values(Opcode)));
  });
});
