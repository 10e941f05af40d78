import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FilterMode, SdkFlag, SdkOpcode } from "../../rsp/encoding.js";
import { MICROCODES } from "../../rsp/microcodes/index.js";
import { runModels } from "./arithmetic.js";
import { ABI1_MODELS, NAUDIO_MODELS } from "./sdk-model.js";
import { abi1, bench, buffersOf, command, DUMP, framed, MEMORY_BYTES, naudio, noise, RIGS, STATE } from "./support.js";
import { ZELDA_MODELS } from "./zelda-model.js";

const upTo = (max, min = 0) => fc.integer({ min, max });
const half = fc.oneof(upTo(0xffff), fc.constantFrom(0, 0x7fff, 0x8000, 0xffff));
const bytes = upTo(0x180);
const rdram = upTo(STATE);
const flags = upTo(7);

/** Often close to each other, so that buffers overlap, and often misaligned. High bits wrap. */
const dmem = fc
  .tuple(fc.oneof(upTo(0xa00, 0x400), upTo(0x660, 0x600)), fc.constantFrom(1, 2, 16, 16), fc.constantFrom(0, 0, 0x3000))
  .map(([address, alignment, high]) => high + address - (address % alignment));

const arbitrary = (encode) => (name, operands) => fc.record(operands).map((values) => encode(name, values));
const [of, ofAbi1, ofNaudio] = [command, abi1, naudio].map(arbitrary);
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

/** The same for the SDK's microcodes, whose addresses are offsets. */
const offset = fc
  .tuple(fc.oneof(upTo(0x600), upTo(0x260, 0x200)), fc.constantFrom(1, 2, 16, 16))
  .map(([address, alignment]) => address - (address % alignment));
const rate = fc.oneof(upTo(0x1ffff), upTo(0x10400, 0xfc00), fc.constantFrom(0x10000, 0x7fffffff), fc.integer());
const level = fc.oneof(upTo(0x7fff), half);
const inOutOffsets = { in: offset, out: offset, bytes };

const fixed = (values) => Object.fromEntries(Object.entries(values).map(([key, value]) => [key, fc.constant(value)]));
const { Init, Left, Volume, Aux } = SdkFlag;

const abi1Buffers = ofAbi1("SetBuffers", inOutOffsets);
const abi1Envelope = (main, aux) => [
  ofAbi1("SetBuffers", { ...main, bytes: upTo(0x140) }),
  ofAbi1("SetBuffers", { ...fixed({ flags: Aux }), ...aux }),
  ofAbi1("SetVolume", { ...fixed({ flags: Volume | Left }), leftVolume: level }),
  ofAbi1("SetVolume", { ...fixed({ flags: Volume }), rightVolume: level }),
  ofAbi1("SetVolume", { ...fixed({ flags: Left }), leftTarget: level, leftRate: rate }),
  ofAbi1("SetVolume", { rightTarget: level, rightRate: rate }),
  ofAbi1("SetVolume", { ...fixed({ flags: Aux }), dry: half, wet: half }),
  ofAbi1("EnvelopeMix", { flags: fc.constantFrom(0, Init, Aux, Init | Aux, Init | Aux), state: fc.constant(STATE) }),
  ofAbi1("EnvelopeMix", { flags: fc.constantFrom(0, Aux), state: fc.constant(STATE) }),
];

const ABI1_CASES = {
  NoOperation: [ofAbi1("NoOperation", {})],
  DecodeAdpcm: [ofAbi1("SetLoop", { state: rdram }), abi1Buffers, ofAbi1("DecodeAdpcm", { flags, state: rdram })],
  Resample: [abi1Buffers, ofAbi1("Resample", { flags: upTo(1), pitch: half, state: rdram })],
  "Resample with input carried over": [
    abi1Buffers,
    ofAbi1("Resample", { ...fixed({ flags: Init, state: STATE }), pitch: half }),
    ofAbi1("Resample", { ...fixed({ flags: SdkFlag.CarryOver, state: STATE }), pitch: half }),
  ],
  PoleFilter: [abi1Buffers, ofAbi1("PoleFilter", { flags: upTo(1), gain: half, state: rdram })],
  Clear: [ofAbi1("Clear", { at: offset, bytes })],
  Move: [ofAbi1("Move", inOutOffsets)],
  Mix: [abi1Buffers, ofAbi1("Mix", { in: offset, out: offset, gain: half })],
  Interleave: [abi1Buffers, ofAbi1("Interleave", { left: offset, right: offset })],
  EnvelopeMix: abi1Envelope(fixed({ in: 0, out: 0x440 }), fixed({ right: 0x580, wetLeft: 0x6c0, wetRight: 0x800 })),
  "EnvelopeMix on overlapping buses": abi1Envelope(
    { in: offset, out: offset },
    { right: offset, wetLeft: offset, wetRight: offset },
  ),
  "Load through a segment": [
    ofAbi1("Segment", { segment: upTo(2, 1), base: upTo(0x800) }),
    abi1Buffers,
    ofAbi1("Load", { from: fc.tuple(upTo(2), rdram).map(([segment, address]) => (segment << 24) | address) }),
  ],
  Save: [abi1Buffers, ofAbi1("Save", { to: rdram })],
  LoadCodeBook: [ofAbi1("LoadCodeBook", { from: rdram, bytes: upTo(0x200, 1) })],
};

const linearRate = fc.oneof(upTo(0x40000, -0x40000), fc.integer());

const NAUDIO_CASES = {
  DecodeAdpcm: [
    ofNaudio("SetLoop", { state: rdram }),
    ofNaudio("DecodeAdpcm", { flags, in: upTo(15), out: offset, bytes, state: rdram }),
  ],
  Resample: [ofNaudio("Resample", { flags: upTo(3), in: offset, outBuffer: upTo(3), pitch: half, state: rdram })],
  Clear: [ofNaudio("Clear", { at: offset, bytes })],
  Move: [ofNaudio("Move", inOutOffsets)],
  Mix: [ofNaudio("Mix", { in: offset, out: offset, gain: half })],
  Interleave: [ofNaudio("Interleave", {})],
  EnvelopeMix: [
    ofNaudio("SetVolume", { leftTarget: level, leftRate: linearRate }),
    ofNaudio("SetVolume", { ...fixed({ flags: Volume | Left }), leftVolume: level, dry: half, wet: half }),
    ofNaudio("SetVolume", { ...fixed({ flags: Volume }), rightTarget: level, rightRate: linearRate }),
    ofNaudio("PoleFilter", { rightRateFraction: half }),
    ofNaudio("EnvelopeMix", { flags: fc.constantFrom(0, Init, Init), rightVolume: level, state: fc.constant(STATE) }),
    ofNaudio("EnvelopeMix", fixed({ state: STATE })),
  ],
  Load: [ofNaudio("Load", { from: rdram, to: offset, bytes })],
  Save: [ofNaudio("Save", { from: offset, to: rdram, bytes })],
  LoadCodeBook: [ofNaudio("LoadCodeBook", { from: rdram, bytes: upTo(0x200, 1) })],
};

describe.each([
  ["oot", CASES, ZELDA_MODELS, 120],
  ["abi1", ABI1_CASES, ABI1_MODELS, 60],
  ["naudio", NAUDIO_CASES, NAUDIO_MODELS, 60],
])("the kernels of %s", (microcode, cases, models, numRuns) => {
  const rig = RIGS[microcode];
  const run = bench({ microcode });
  // The resampler's taps come from the kernels' own table, which the captures check.
  const freshDmem = Buffer.concat([run([]).dmem.subarray(0, 0x2e0)], 0x1000);

  it.each(Object.entries(cases))("%s equals its scalar model", (_name, parts) => {
    const property = fc.property(fc.tuple(...parts), fc.nat(), (commands, seed) => {
      const initial = noise(seed);
      const actual = run(commands, initial);
      const expected = runModels(models, rig, framed(commands, rig), freshDmem, Buffer.concat([initial], MEMORY_BYTES));
      expect(buffersOf(actual.dmem, rig).toString("hex")).toBe(buffersOf(expected.dmem, rig).toString("hex"));
      expect(actual.rdram.toString("hex")).toBe(expected.rdram.toString("hex", 0, DUMP));
    });
    fc.assert(property, { numRuns });
  });

  it("has a model that is tried for every opcode that can run", () => {
    const tried = Object.values(cases).flatMap((parts) => parts.map((part) => fc.sample(part, 1)[0][0] >>> 24));
    const opcodes = Object.keys(MICROCODES[microcode].commands).map(Number);
    const fatal = microcode === "naudio" ? [SdkOpcode.NoOperation] : [];
    expect(new Set([...tried, ...fatal])).toEqual(new Set(opcodes));
  });
});
