/** What the n_audio microcode keeps in DMEM, and its cycles: counted as Zelda's are, from its instructions. */

import { ADPCM_VALUES, place, placeResamplerTables, saveImage } from "../constants";
import { rowBytesOf, rowsOf } from "../dma";

/** Deliberately over the unused slots of opcodes 7 and 8 in the jump table. */
export const LOOP_STATE_ADDRESS: u32 = 0x00e;
export const RESAMPLER_CONSTANTS: u32 = 0x030;
export const RESAMPLER_TAPS: u32 = 0x0b0;
export const DATA_BYTES: u32 = 0x2b0;
export const COMMAND_QUEUE: u32 = 0x2b0;
export const CODE_BOOK: u32 = 0x3f0;
/** Commands give their buffers as offsets from here. */
export const BUFFERS: u32 = 0x4f0;
export const SCRATCH: u32 = 0xfa0;
/** The envelope's settings lie where its state is loaded, so a mix that continues replaces them. */
export const ENVELOPE_SETTINGS: u32 = 0xfe0;
export const LEFT_VOLUME: u32 = 0xff0;

/** The resampler, the mixers and the interleaver always work on 184 samples, and most of their buffers are fixed. */
export const TURNS: u32 = 23;
export const BUFFER_BYTES: u32 = 16 * TURNS;
export const MAIN: u32 = BUFFERS;
export const SECOND: u32 = MAIN + BUFFER_BYTES;
export const DRY_LEFT: u32 = 0x9d0;
export const DRY_RIGHT: u32 = DRY_LEFT + BUFFER_BYTES;
export const WET_LEFT: u32 = DRY_RIGHT + BUFFER_BYTES;
export const WET_RIGHT: u32 = WET_LEFT + BUFFER_BYTES;

/** A buffer that wraps round the end of DMEM reads these. */
const JUMP_TABLE = memory.data<u16>([
  0x10ec, 0x139c, 0x119c, 0x1a64, 0x11c8, 0x17ec, 0x1208, 0, 0, 0x127c, 0x1348, 0x1248, 0x1c84, 0x12d4, 0x02b0, 0x1384,
]);

/** These replace the resampler's third vector of constants, so that one serves every command. */
const FACTORS = memory.data<u16>([0, 0x20, 2, 0x800, 8, 0x7fff, 0x100, 0x200]);

export const IMAGE = memory.data(DATA_BYTES, 16);

place(0, JUMP_TABLE, 16);
place(0x20, ADPCM_VALUES, 8);
placeResamplerTables(RESAMPLER_CONSTANTS);
place(RESAMPLER_CONSTANTS + 0x20, FACTORS, 8);
saveImage(IMAGE, DATA_BYTES);

export namespace Base {
  export const Clear: u32 = 21;
  export const DecodeAdpcm: u32 = 102;
  export const EnvelopeMix: u32 = 93;
  export const Interleave: u32 = 20;
  export const LoadCodeBook: u32 = 50;
  export const Mix: u32 = 25;
  export const Move: u32 = 21;
  export const Resample: u32 = 83;
  export const SetLoop: u32 = 21;
  export const SetRateFraction: u32 = 18;
  export const SetRightRate: u32 = 27;
  export const SetVolume: u32 = 26;
  export const Transfer: u32 = 54;
}

export namespace Turn {
  export const Clear: u32 = 6;
  export const DecodeAdpcm: u32 = 50;
  export const EnvelopeMix: u32 = 36;
  /** A further branch in each turn, for each side whose rate is negative. */
  export const FallingSide: u32 = 1;
  export const Interleave: u32 = 24;
  export const Mix: u32 = 9;
  export const Move: u32 = 9;
  export const Resample: u32 = 44;
}

/** The cost, in place of `Base`, of a command that finds a count of 0 and leaves early. */
export namespace Empty {
  export const DecodeAdpcm: u32 = 75;
  export const Transfer: u32 = 19;
}

export namespace Extra {
  export const Task: u32 = 50;
  export const Refill: u32 = 42;
  /** The cycles of the list's DMA that pass before the first poll, at the start and at a refill. */
  export const StartOverlap: u32 = 2;
  export const RefillOverlap: u32 = 3;
  export const LastCommand: u32 = 2;
  export const DecoderState: u32 = 25;
  export const ResamplerState: u32 = 25;
}

/** What a new envelope saves by loading no state, less the cost of working out its first volumes. */
export const NEW_ENVELOPE_SAVING: u32 = 37;

/** The microcode polls for the end of a DMA every 4 cycles. The first poll is in `Base`. @inline */
export function pollsFor(cycles: i32): u32 {
  return max(cycles - 1, 0) & ~3;
}

/**
 * DMA moves 8 bytes a cycle. A further row starts only when an instruction group ends: at cycles 3, 5 and 8, and then
 * every 2. The first poll comes at cycle 3. @inline
 */
export function dmaWait(bytes: u32): u32 {
  let cycles = rowBytesOf(bytes) / 8;
  for (let row = rowsOf(bytes); row > 1; row--) {
    const untilGroupEnds = cycles <= 8 ? ctz<u32>(0b1_0010_1000 >>> cycles) : cycles & 1;
    cycles += untilGroupEnds + rowBytesOf(bytes) / 8;
  }
  return cycles <= 3 ? 0 : max<u32>(4, pollsFor(cycles));
}
