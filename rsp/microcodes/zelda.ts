/** The two microcodes of the Zelda64 driver. */

import { DecodeFlag, EnvelopeFlag, FilterMode, Opcode, ResampleFlag } from "../encoding.js";
import {
  BYTE,
  bitsOf,
  command,
  count,
  decodes,
  dmem,
  type Effect,
  type Field,
  flags,
  HIGH_1,
  Kernels,
  LOW_0,
  LOW_1,
  type Microcode,
  number,
  type Operands,
  rdram,
  resamples,
  sets,
  type Usage,
  wholeTurns,
} from "./microcode.js";

const CODE_BOOK = 0x330;
const CODE_BOOK_BYTES = 0x80;

const BLOCKS = bitsOf(0, 16, 8, 16);
const bus = (name: string, shift: number): Field => dmem(name, bitsOf(1, shift, 8, 16));

function decoder(use: Usage, decodeFlags: number, frameBytes: number): void {
  const { in: input = 0, out = 0, bytes = 0 } = use.get("buffers");
  if (decodeFlags & DecodeFlag.Loop) use.get("loop");
  decodes(use, input, out, bytes, frameBytes);
}

function resampler(bytesPerTurn: number, historyBytes: number): Effect {
  return ({ pitch }, use) => {
    const { in: input = 0, out = 0, bytes = 0 } = use.get("buffers");
    resamples(use, input, out, wholeTurns(bytes, bytesPerTurn), pitch, historyBytes);
  };
}

function mixer(bytesPerTurn: number): Effect {
  return (o, use) => {
    use.read(o.in, wholeTurns(o.bytes, bytesPerTurn));
    use.update(o.out, wholeTurns(o.bytes, bytesPerTurn));
  };
}

function copier(bytesOf: (operands: Operands) => number): Effect {
  return (o, use) => {
    use.read(o.in, bytesOf(o));
    use.write(o.out, bytesOf(o));
  };
}

const FILTER_FIELDS: Field[] = [
  { name: "mode", kind: "choice", names: FilterMode, ...BYTE },
  number("bytesOrBuffer", LOW_0),
  rdram("tapsOrState"),
];
const MOVE_FIELDS = [dmem("in", LOW_0), dmem("out", HIGH_1), count("bytes", LOW_1)];
const MULTIPLY_FIELDS = [dmem("in", HIGH_1), dmem("out", LOW_1), count("bytes", LOW_0)];

const COMMANDS: Microcode["commands"] = {
  [Opcode.Probe]: command("PROBE", [count("bytes", BLOCKS), number("tag", LOW_0), rdram("record")]),
  [Opcode.DecodeAdpcm]: command("ADPCM", [flags(DecodeFlag), rdram("state")], (o, use) => {
    use.read(CODE_BOOK, CODE_BOOK_BYTES);
    decoder(use, o.flags, o.flags & DecodeFlag.TwoBit ? 5 : 9);
  }),
  [Opcode.Clear]: command("CLEARBUFF", [dmem("at", LOW_0), count("bytes", LOW_1)], (o, use) =>
    use.write(o.at, o.bytes && wholeTurns(o.bytes, 16)),
  ),
  [Opcode.Multiply]: command(
    "MULTIPLY",
    MULTIPLY_FIELDS,
    copier((o) => wholeTurns(o.bytes, 32)),
  ),
  [Opcode.Add]: command("ADDMIXER", [dmem("in", HIGH_1), dmem("out", LOW_1), count("bytes", BLOCKS)], mixer(64)),
  [Opcode.Resample]: command(
    "RESAMPLE",
    [flags(ResampleFlag), number("pitch", LOW_0), rdram("state")],
    resampler(16, 8),
  ),
  [Opcode.ResampleHold]: command("RESAMPLE_ZOH", [number("pitch", LOW_0), number("phase", LOW_1)], resampler(8, 0)),
  [Opcode.Filter]: command("FILTER", FILTER_FIELDS, (o, use) => {
    if (o.mode >= FilterMode.SetUp) use.set("filter", o);
    else use.update(o.bytesOrBuffer, wholeTurns(use.get("filter").bytesOrBuffer ?? 0, 16));
  }),
  [Opcode.SetBuffers]: command("SETBUFF", MOVE_FIELDS, sets("buffers")),
  [Opcode.Duplicate]: command(
    "DUPLICATE",
    [dmem("in", LOW_0), dmem("out", HIGH_1), count("copies", BYTE)],
    (o, use) => {
      use.read(o.in, 128);
      use.write(o.out, wholeTurns(128 * o.copies, 128));
    },
  ),
  [Opcode.Move]: command(
    "DMEMMOVE",
    MOVE_FIELDS,
    copier((o) => o.bytes && wholeTurns(o.bytes, 16)),
  ),
  [Opcode.LoadCodeBook]: command("LOADADPCM", [rdram("from"), count("bytes", LOW_0)]),
  [Opcode.Mix]: command(
    "MIXER",
    [dmem("in", HIGH_1), dmem("out", LOW_1), count("bytes", BLOCKS), number("gain", LOW_0)],
    mixer(32),
  ),
  [Opcode.Interleave]: command(
    "INTERLEAVE",
    [dmem("left", HIGH_1), dmem("right", LOW_1), dmem("out", LOW_0), count("bytes", BLOCKS)],
    (o, use) => {
      for (const side of [o.left, o.right]) use.read(side, wholeTurns(o.bytes, 8));
      use.write(o.out, 2 * wholeTurns(o.bytes, 8));
    },
  ),
  [Opcode.Gain]: command("HILOGAIN", [dmem("at", HIGH_1), count("bytes", LOW_0), number("gain", BYTE)], (o, use) =>
    use.update(o.at, wholeTurns(o.bytes, 32)),
  ),
  [Opcode.SetLoop]: command("SETLOOP", [rdram("state")], sets("loop")),
  [Opcode.MoveBlocks]: command(
    "MOVEBLOCKS",
    [dmem("in", LOW_0), dmem("out", HIGH_1), count("blocks", BYTE), count("bytes", LOW_1)],
    copier((o) => Math.max(1, o.blocks) * wholeTurns(o.bytes, 32)),
  ),
  [Opcode.Decimate]: command("INTERL", [dmem("in", HIGH_1), dmem("out", LOW_1), count("samples", LOW_0)], (o, use) => {
    use.read(o.in, 4 * wholeTurns(o.samples, 8));
    use.write(o.out, 2 * wholeTurns(o.samples, 8));
  }),
  [Opcode.SetRamps]: command(
    "ENVSETUP1",
    [number("wet", BYTE), number("wetRamp", LOW_0), number("leftRamp", HIGH_1), number("rightRamp", LOW_1)],
    sets("ramps"),
  ),
  [Opcode.EnvelopeMix]: command(
    "ENVMIXER",
    [
      ...[dmem("in", BLOCKS), count("samples", bitsOf(0, 8, 8)), flags(EnvelopeFlag, bitsOf(0, 0, 5))],
      ...[bus("left", 24), bus("right", 16), bus("wetLeft", 8), bus("wetRight", 0)],
    ],
    (o, use) => {
      const bytes = 2 * wholeTurns(o.samples, 16);
      use.get("ramps");
      use.get("volumes");
      use.read(o.in, bytes);
      for (const output of [o.left, o.right, o.wetLeft, o.wetRight]) use.update(output, bytes);
    },
  ),
  [Opcode.Load]: command("LOADBUFF", [rdram("from"), dmem("to", LOW_0), count("bytes", BLOCKS)]),
  [Opcode.Save]: command("SAVEBUFF", [dmem("from", LOW_0), rdram("to"), count("bytes", BLOCKS)]),
  [Opcode.SetVolumes]: command("ENVSETUP2", [number("left", HIGH_1), number("right", LOW_1)], sets("volumes")),
  [Opcode.DecodePcm8]: command("S8DEC", [flags(DecodeFlag), rdram("state")], (o, use) => decoder(use, o.flags, 16)),
};

/** Also the microcode of the Japanese Majora's Mask. */
export const OOT: Microcode<"oot"> = {
  name: "oot",
  signature: [
    [0, 1],
    [0x10, 0x1f68_1230],
  ],
  textAddress: 0,
  commands: COMMANDS,
  kernels: Kernels.Oot,
};

export const MM_US: Microcode<"mm-us"> = {
  name: "mm-us",
  signature: [
    [0, 1],
    [0x10, 0x1f80_1250],
  ],
  textAddress: 0,
  commands: {
    ...COMMANDS,
    [Opcode.Multiply]: command("MULTIPLY", MULTIPLY_FIELDS),
    [Opcode.Move]: command(
      "DMEMMOVE",
      MOVE_FIELDS,
      copier((o) => wholeTurns(o.bytes, 2)),
    ),
  },
  kernels: Kernels.MmUs,
};
