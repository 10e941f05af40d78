/**
 * The cycle model, counted from the microcode's instructions with their stalls and dual issue. A command costs its
 * `Base`, which includes dispatch, plus its `Turn` for each turn of its loop, plus the wait for any DMA.
 */

export namespace Base {
  export const Add: u32 = 27;
  export const Clear: u32 = 28;
  export const Decimate: u32 = 24;
  export const DecodeAdpcm: u32 = 125;
  export const DecodeAdpcmTwoBit: u32 = 127;
  export const DecodePcm8: u32 = 64;
  export const Duplicate: u32 = 34;
  export const EnvelopeMix: u32 = 66;
  export const Filter: u32 = 121;
  export const FilterSetUp: u32 = 77;
  export const Gain: u32 = 29;
  export const Interleave: u32 = 26;
  export const Load: u32 = 65;
  export const LoadCodeBook: u32 = 62;
  export const Mix: u32 = 33;
  export const Move: u32 = 25;
  export const MoveBlocks: u32 = 25;
  export const Multiply: u32 = 29;
  export const Probe: u32 = 100;
  export const Resample: u32 = 149;
  export const ResampleHold: u32 = 29;
  export const Save: u32 = 64;
  export const SetBuffers: u32 = 25;
  export const SetLoop: u32 = 24;
  export const SetRamps: u32 = 30;
  export const SetVolumes: u32 = 31;
}

export namespace Turn {
  export const Add: u32 = 19;
  export const Clear: u32 = 6;
  export const Decimate: u32 = 17;
  export const DecodeAdpcm: u32 = 57;
  export const DecodeAdpcmTwoBit: u32 = 56;
  /** A turn decodes two frames. */
  export const DecodePcm8: u32 = 17;
  export const Duplicate: u32 = 12;
  export const EnvelopeMix: u32 = 42;
  export const EnvelopeMixSwapped: u32 = 46;
  export const Filter: u32 = 26;
  export const Gain: u32 = 18;
  export const Interleave: u32 = 16;
  export const Mix: u32 = 14;
  export const Move: u32 = 9;
  /** An estimate: the loop that moves single samples in the US Majora's Mask microcode is not public. */
  export const MoveSample: u32 = 8;
  export const MoveBlocks: u32 = 9;
  export const MoveBlocksOuter: u32 = 4;
  export const Multiply: u32 = 15;
  export const Resample: u32 = 44;
  export const ResampleHold: u32 = 23;
}

/** The cost, in place of `Base`, of a command that finds a count of 0 and leaves early. */
export namespace Empty {
  export const Command: u32 = 23;
  export const DecodeAdpcm: u32 = 92;
  export const DecodeAdpcmTwoBit: u32 = 95;
  export const DecodePcm8: u32 = 72;
}

export namespace Extra {
  /** Loading the microcode's data and the first commands. */
  export const TaskStart: u32 = 182;
  /** Fetching up to eight more commands. */
  export const Refill: u32 = 48;
  /** Finding the list empty, which counts towards the last command. */
  export const LastCommand: u32 = 2;
  export const TaskEnd: u32 = 3;
  export const DecoderState: u32 = 34;
  export const ResamplerState: u32 = 26;
  export const FilterState: u32 = 27;
  export const HalveHistory: u32 = 1;
  export const DoubleHistory: u32 = 9;
  /** A taken branch, for each ADPCM header after the first whose scale is exactly the largest. */
  export const FullScaleFrame: u32 = 1;
  /** Leaving the PCM loop at its end rather than half way. */
  export const WholePcm8Turn: u32 = 12;
}

/** DMA moves 8 bytes a cycle, and the microcode polls for its end every 4. The shortest wait is in `Base`. @inline */
export function dmaWait(bytes: u32): u32 {
  return max(i32(bytes >>> 3) - 2, 0) & ~3;
}
