/**
 * The encoding of audio commands. A command is two big-endian 32-bit words, with the opcode in bits 24 to 30 of the first.
 */

export const COMMAND_BYTES = 8;

export const Opcode = {
  /** Stamps a record in RDRAM with the task's progress. No driver sends it. */
  Probe: 0,
  DecodeAdpcm: 1,
  Clear: 2,
  /** Multiplies each block of 8 samples by the next, keeping the low bits. */
  Multiply: 3,
  Add: 4,
  Resample: 5,
  /** Resamples without interpolating. */
  ResampleHold: 6,
  Filter: 7,
  /** Names the input, output and size for the decoders and resamplers. */
  SetBuffers: 8,
  /** Repeats a 128-byte block. */
  Duplicate: 9,
  Move: 10,
  LoadCodeBook: 11,
  Mix: 12,
  Interleave: 13,
  Gain: 14,
  SetLoop: 15,
  MoveBlocks: 16,
  /** Keeps every other sample. */
  Decimate: 17,
  SetRamps: 18,
  EnvelopeMix: 19,
  Load: 20,
  Save: 21,
  SetVolumes: 22,
  DecodePcm8: 23,
} as const;

/** Flags of `DecodeAdpcm` and `DecodePcm8`. With none, decoding continues from the saved state. */
export const DecodeFlag = {
  /** Start from silence. */
  Init: 1,
  /** Start from the state that `SetLoop` named. */
  Loop: 2,
  /** ADPCM frames of 5 bytes rather than 9. */
  TwoBit: 4,
} as const;

/** Flags of `Resample`. With none, it continues from the saved state. */
export const ResampleFlag = {
  Init: 1,
  /** Put every other sample of the history before the input. */
  HalveHistory: 2,
  /** Put each sample of the history twice before the input. */
  DoubleHistory: 4,
} as const;

/** What a `Filter` command does. `SetUp` carries the byte count and the coefficients for the next run. */
export const FilterMode = {
  Continue: 0,
  Init: 1,
  SetUp: 2,
} as const;

/** Flags of `EnvelopeMix`. */
export const EnvelopeFlag = {
  InvertRight: 1,
  InvertLeft: 2,
  InvertWetRight: 4,
  InvertWetLeft: 8,
  SwapWet: 16,
} as const;

/** One operand: `bits` bits of word `word` from bit `shift` up, counting units of `unit`. */
export interface Field {
  readonly name: string;
  readonly word: 0 | 1;
  readonly shift: number;
  readonly bits: number;
  readonly unit: number;
  readonly kind: "dmem" | "rdram" | "count" | "number" | "flags" | "choice";
  /** The names of the bits of a `flags` field, or of the values of a `choice`. */
  readonly names?: Readonly<Record<string, number>>;
}

export interface CommandFormat {
  /** The name that the Nintendo 64 community knows the command by. */
  readonly mnemonic: string;
  readonly fields: readonly Field[];
}

type Place = Pick<Field, "word" | "shift" | "bits" | "unit">;

const BYTE: Place = { word: 0, shift: 16, bits: 8, unit: 1 };
const BYTE_TIMES_16: Place = { ...BYTE, unit: 16 };
const LOW_0: Place = { word: 0, shift: 0, bits: 16, unit: 1 };
const HIGH_1: Place = { word: 1, shift: 16, bits: 16, unit: 1 };
const LOW_1: Place = { word: 1, shift: 0, bits: 16, unit: 1 };

const dmem = (name: string, place: Place): Field => ({ name, kind: "dmem", ...place });
const count = (name: string, place: Place): Field => ({ name, kind: "count", ...place });
const number = (name: string, place: Place): Field => ({ name, kind: "number", ...place });
const rdram = (name: string): Field => ({ name, kind: "rdram", word: 1, shift: 0, bits: 24, unit: 1 });
const flags = (names: Field["names"], place: Place): Field => ({ name: "flags", kind: "flags", names, ...place });
const bus = (name: string, shift: number): Field => dmem(name, { word: 1, shift, bits: 8, unit: 16 });
const format = (mnemonic: string, ...fields: Field[]): CommandFormat => ({ mnemonic, fields });

/** The operands of each opcode. */
export const COMMAND_FORMATS: Readonly<Record<number, CommandFormat | undefined>> = {
  [Opcode.Probe]: format("PROBE", count("bytes", BYTE_TIMES_16), number("tag", LOW_0), rdram("record")),
  [Opcode.DecodeAdpcm]: format("ADPCM", flags(DecodeFlag, BYTE), rdram("state")),
  [Opcode.Clear]: format("CLEARBUFF", dmem("at", LOW_0), count("bytes", LOW_1)),
  [Opcode.Multiply]: format("MULTIPLY", dmem("in", HIGH_1), dmem("out", LOW_1), count("bytes", LOW_0)),
  [Opcode.Add]: format("ADDMIXER", dmem("in", HIGH_1), dmem("out", LOW_1), count("bytes", BYTE_TIMES_16)),
  [Opcode.Resample]: format("RESAMPLE", flags(ResampleFlag, BYTE), number("pitch", LOW_0), rdram("state")),
  [Opcode.ResampleHold]: format("RESAMPLE_ZOH", number("pitch", LOW_0), number("phase", LOW_1)),
  [Opcode.Filter]: format(
    "FILTER",
    { name: "mode", kind: "choice", names: FilterMode, ...BYTE },
    number("bytesOrBuffer", LOW_0),
    rdram("tapsOrState"),
  ),
  [Opcode.SetBuffers]: format("SETBUFF", dmem("in", LOW_0), dmem("out", HIGH_1), count("bytes", LOW_1)),
  [Opcode.Duplicate]: format("DUPLICATE", dmem("in", LOW_0), dmem("out", HIGH_1), count("copies", BYTE)),
  [Opcode.Move]: format("DMEMMOVE", dmem("in", LOW_0), dmem("out", HIGH_1), count("bytes", LOW_1)),
  [Opcode.LoadCodeBook]: format("LOADADPCM", rdram("from"), count("bytes", LOW_0)),
  [Opcode.Mix]: format(
    "MIXER",
    dmem("in", HIGH_1),
    dmem("out", LOW_1),
    count("bytes", BYTE_TIMES_16),
    number("gain", LOW_0),
  ),
  [Opcode.Interleave]: format(
    "INTERLEAVE",
    dmem("left", HIGH_1),
    dmem("right", LOW_1),
    dmem("out", LOW_0),
    count("bytes", BYTE_TIMES_16),
  ),
  [Opcode.Gain]: format("HILOGAIN", dmem("at", HIGH_1), count("bytes", LOW_0), number("gain", BYTE)),
  [Opcode.SetLoop]: format("SETLOOP", rdram("state")),
  [Opcode.MoveBlocks]: format(
    "MOVEBLOCKS",
    dmem("in", LOW_0),
    dmem("out", HIGH_1),
    count("blocks", BYTE),
    count("bytes", LOW_1),
  ),
  [Opcode.Decimate]: format("INTERL", dmem("in", HIGH_1), dmem("out", LOW_1), count("samples", LOW_0)),
  [Opcode.SetRamps]: format(
    "ENVSETUP1",
    number("wet", BYTE),
    number("wetRamp", LOW_0),
    number("leftRamp", HIGH_1),
    number("rightRamp", LOW_1),
  ),
  [Opcode.EnvelopeMix]: format(
    "ENVMIXER",
    dmem("in", BYTE_TIMES_16),
    count("samples", { word: 0, shift: 8, bits: 8, unit: 1 }),
    flags(EnvelopeFlag, { word: 0, shift: 0, bits: 5, unit: 1 }),
    bus("left", 24),
    bus("right", 16),
    bus("wetLeft", 8),
    bus("wetRight", 0),
  ),
  [Opcode.Load]: format("LOADBUFF", rdram("from"), dmem("to", LOW_0), count("bytes", BYTE_TIMES_16)),
  [Opcode.Save]: format("SAVEBUFF", dmem("from", LOW_0), rdram("to"), count("bytes", BYTE_TIMES_16)),
  [Opcode.SetVolumes]: format("ENVSETUP2", number("left", HIGH_1), number("right", LOW_1)),
  [Opcode.DecodePcm8]: format("S8DEC", flags(DecodeFlag, BYTE), rdram("state")),
};

/** The opcode in a command's first word. The microcode ignores the top bit. */
export function opcodeOf(w0: number): number {
  return (w0 >>> 24) & 0x7f;
}
