/**
 * The cycle model, counted from the microcode's instructions with their stalls and dual issue. A command costs its
 * `Base`, which includes dispatch, plus its `Turn` for each turn of its loop, plus the wait for any DMA.
 */

export enum Base {
  Add = 27,
  Clear = 28,
  Decimate = 24,
  DecodeAdpcm = 125,
  DecodeAdpcmTwoBit = 127,
  DecodePcm8 = 64,
  Duplicate = 34,
  EnvelopeMix = 66,
  Filter = 121,
  FilterSetUp = 77,
  Gain = 29,
  Interleave = 26,
  Load = 65,
  LoadCodeBook = 62,
  Mix = 33,
  Move = 25,
  MoveBlocks = 25,
  Multiply = 29,
  Probe = 100,
  Resample = 149,
  ResampleHold = 29,
  Save = 64,
  SetBuffers = 25,
  SetLoop = 24,
  SetRamps = 30,
  SetVolumes = 31,
}

export enum Turn {
  Add = 19,
  Clear = 6,
  Decimate = 17,
  DecodeAdpcm = 57,
  DecodeAdpcmTwoBit = 56,
  /** A turn decodes two frames. */
  DecodePcm8 = 17,
  Duplicate = 12,
  EnvelopeMix = 42,
  EnvelopeMixSwapped = 46,
  Filter = 26,
  Gain = 18,
  Interleave = 16,
  Mix = 14,
  Move = 9,
  /** An estimate: the loop that moves single samples in the US Majora's Mask microcode is not public. */
  MoveSample = 8,
  MoveBlocks = 9,
  MoveBlocksOuter = 4,
  Multiply = 15,
  Resample = 44,
  ResampleHold = 23,
}

/** The cost, in place of `Base`, of a command that finds a count of 0 and leaves early. */
export enum Empty {
  Command = 23,
  DecodeAdpcm = 92,
  DecodeAdpcmTwoBit = 95,
  DecodePcm8 = 72,
}

export enum Extra {
  /** Loading the microcode's data and the first commands. */
  TaskStart = 182,
  /** Fetching up to eight more commands. */
  Refill = 48,
  /** Finding the list empty, which counts towards the last command. */
  LastCommand = 2,
  TaskEnd = 3,
  DecoderState = 34,
  ResamplerState = 26,
  FilterState = 27,
  HalveHistory = 1,
  DoubleHistory = 9,
  /** A taken branch, for each ADPCM header after the first whose scale is exactly the largest. */
  FullScaleFrame = 1,
  /** Leaving the PCM loop at its end rather than half way. */
  WholePcm8Turn = 12,
}

/** DMA moves 8 bytes a cycle, and the microcode polls for its end every 4. The shortest wait is in `Base`. @inline */
export function dmaWait(bytes: u32): u32 {
  return max(i32(bytes >>> 3) - 2, 0) & ~3;
}
