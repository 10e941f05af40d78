import { DecodeFlag, FilterMode } from "../../rsp/encoding.js";
import { command, STATE } from "./support.js";

const inOut = { in: 0x600, out: 0x700, bytes: 0x40 };
const buffers = (bytes = 0x60) => command("SetBuffers", { ...inOut, bytes });
const buses = { in: 0x400, left: 0x940, right: 0xae0, wetLeft: 0xc80, wetRight: 0xe20, samples: 32 };
const ramps = command("SetRamps", { wet: 0x90, wetRamp: 0x123, leftRamp: 0x456, rightRamp: 0xf789 });
const volumes = command("SetVolumes", { left: 0x4321, right: 0xa987 });
const filterSetUp = command("Filter", { mode: FilterMode.SetUp, bytesOrBuffer: 0x20, tapsOrState: 0x100 });
const filterAt = (at) => command("Filter", { mode: FilterMode.Continue, bytesOrBuffer: at, tapsOrState: STATE });

/** Every command that writes a register which a later one can read. */
export const WRITERS = {
  DecodeAdpcm: [buffers(), command("DecodeAdpcm", { state: STATE })],
  "DecodeAdpcm of 2-bit codes": [buffers(), command("DecodeAdpcm", { flags: DecodeFlag.TwoBit, state: STATE })],
  "DecodeAdpcm of nothing": [buffers(0), command("DecodeAdpcm", { state: STATE })],
  DecodePcm8: [buffers(), command("DecodePcm8", { state: STATE })],
  Resample: [buffers(), command("Resample", { pitch: 0x9abc, state: STATE })],
  ResampleHold: [buffers(), command("ResampleHold", { pitch: 0x9abc })],
  Move: [command("Move", inOut)],
  MoveBlocks: [command("MoveBlocks", inOut)],
  Duplicate: [command("Duplicate", { in: 0x600, out: 0x700 })],
  Interleave: [command("Interleave", { left: 0x600, right: 0x680, out: 0x700, bytes: 0x40 })],
  Decimate: [command("Decimate", { in: 0x600, out: 0x700, samples: 16 })],
  Gain: [command("Gain", { at: 0x600, bytes: 0x40, gain: 0x13 })],
  Add: [command("Add", inOut)],
  Mix: [command("Mix", { ...inOut, gain: 0x1234 })],
  Multiply: [command("Multiply", inOut)],
  Filter: [filterSetUp, filterAt(0x600)],
  EnvelopeMix: [ramps, volumes, command("EnvelopeMix", { ...buses, flags: 0x1b })],
};

/** Ways to bring registers into memory. A quad load from the last byte of a block keeps the other 15. */
export const READERS = [
  [command("Duplicate", { in: 0x50f, out: 0x800 })],
  [command("Add", { in: 0x50f, out: 0x800 })],
  [command("Add", { in: 0x500, out: 0x80f }), command("Multiply", { in: 0x50f, out: 0x880 })],
  [filterAt(0x340)],
  [filterSetUp, filterAt(0x80f), command("Load", { from: STATE, to: 0x800, bytes: 0x20 })],
  [command("EnvelopeMix", buses)],
];
