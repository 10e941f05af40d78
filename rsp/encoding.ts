/**
 * The encoding of audio commands. A command is two big-endian 32-bit words, with the opcode in bits 24 to 30 of the first.
 */

export const COMMAND_BYTES = 8;

/** The opcodes of the Zelda64 microcodes. */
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

/** The opcodes of the SDK's two microcodes. That of n_audio has no `Segment` or `SetBuffers`. */
export const SdkOpcode = {
  NoOperation: 0,
  DecodeAdpcm: 1,
  Clear: 2,
  EnvelopeMix: 3,
  Load: 4,
  Resample: 5,
  Save: 6,
  Segment: 7,
  SetBuffers: 8,
  SetVolume: 9,
  Move: 10,
  LoadCodeBook: 11,
  Mix: 12,
  Interleave: 13,
  PoleFilter: 14,
  SetLoop: 15,
} as const;

/** Their flags. Bit 1 means something else to each command that reads it. */
export const SdkFlag = {
  Init: 1,
  Loop: 2,
  /** Put the input that the resampler did not reach last time before the new. */
  CarryOver: 2,
  Left: 2,
  Volume: 4,
  Aux: 8,
} as const;

/** The opcode in a command's first word. The microcode ignores the top bit. */
export function opcodeOf(w0: number): number {
  return (w0 >>> 24) & 0x7f;
}
