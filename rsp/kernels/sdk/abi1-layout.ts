/** What the standard microcode keeps in DMEM, and its cycles: counted as Zelda's are, from its instructions. */

import { ADPCM_VALUES, MIXER_VALUES, place, placeResamplerTables, saveImage } from "../constants";
import { rowBytesOf, rowsOf } from "../dma";
import { read } from "../dmem";

export const RESAMPLER_CONSTANTS: u32 = 0x040;
export const RESAMPLER_TAPS: u32 = 0x0c0;
export const DATA_BYTES: u32 = 0x2c0;
export const SEGMENTS: u32 = 0x320;
export const INPUT_ADDRESS: u32 = 0x360;
export const OUTPUT_ADDRESS: u32 = 0x362;
export const BUFFER_BYTES: u32 = 0x364;
export const LEFT_VOLUME: u32 = 0x366;
export const RIGHT_VOLUME: u32 = 0x368;
export const RIGHT_ADDRESS: u32 = 0x36a;
export const WET_LEFT_ADDRESS: u32 = 0x36c;
export const WET_RIGHT_ADDRESS: u32 = 0x36e;
export const ENVELOPE_SETTINGS: u32 = 0x370;
/** Deliberately the same storage as the left target and the high half of the left rate. */
export const LOOP_STATE_ADDRESS: u32 = 0x370;
export const COMMAND_QUEUE: u32 = 0x380;
export const CODE_BOOK: u32 = 0x4c0;
/** Commands give their buffers as offsets from here. */
export const BUFFERS: u32 = 0x5c0;
export const SCRATCH: u32 = 0xf90;

/** A buffer that wraps round the end of DMEM reads these. */
const JUMP_TABLE = memory.data<u16>([
  0x1118, 0x1470, 0x11dc, 0x1b38, 0x1214, 0x187c, 0x1254, 0x12d0, 0x12ec, 0x1328, 0x140c, 0x1294, 0x1e24, 0x138c,
  0x170c, 0x144c,
]);

export const IMAGE = memory.data(DATA_BYTES, 16);

place(0, MIXER_VALUES, 8);
place(0x10, JUMP_TABLE, 16);
place(0x30, ADPCM_VALUES, 8);
placeResamplerTables(RESAMPLER_CONSTANTS);
saveImage(IMAGE, DATA_BYTES);

/** The RDRAM address of a segment and an offset. Segments past 15 deliberately read whatever follows the table. @inline */
export function resolve(w1: u32): u32 {
  return read<u32>(SEGMENTS + 4 * (w1 >>> 24)) + (w1 & 0xffffff);
}

export namespace Base {
  export const Clear: u32 = 29;
  export const DecodeAdpcm: u32 = 112;
  export const EnvelopeMix: u32 = 133;
  export const Interleave: u32 = 29;
  export const LoadCodeBook: u32 = 58;
  export const Mix: u32 = 37;
  export const Move: u32 = 27;
  export const NoOperation: u32 = 19;
  export const PoleFilter: u32 = 106;
  export const Resample: u32 = 163;
  export const Segment: u32 = 27;
  export const SetAuxBuffers: u32 = 32;
  export const SetBuffers: u32 = 31;
  export const SetGains: u32 = 27;
  export const SetLoop: u32 = 31;
  export const SetRate: u32 = 34;
  export const SetVolume: u32 = 31;
  export const Transfer: u32 = 61;
}

export namespace Turn {
  export const Clear: u32 = 6;
  export const DecodeAdpcm: u32 = 54;
  export const EnvelopeMix: u32 = 42;
  export const Interleave: u32 = 26;
  export const Mix: u32 = 16;
  export const Move: u32 = 9;
  export const PoleFilter: u32 = 24;
  export const Resample: u32 = 44;
}

/** The cost, in place of `Base`, of a command that finds a count of 0 and leaves early. */
export namespace Empty {
  export const Command: u32 = 23;
  export const DecodeAdpcm: u32 = 84;
  export const Interleave: u32 = 25;
  export const Mix: u32 = 29;
  export const PoleFilter: u32 = 31;
  export const Transfer: u32 = 25;
}

export namespace Extra {
  /** The start and the end. Clearing the segment table outlasts the first fetch. */
  export const Task: u32 = 124;
  export const Refill: u32 = 46;
  /** The cycles of a refill's DMA that pass before the first poll. */
  export const RefillOverlap: u32 = 7;
  export const LastCommand: u32 = 2;
  export const RightSide: u32 = 1;
  export const DecoderState: u32 = 31;
  export const PoleFilterState: u32 = 28;
  export const ResamplerState: u32 = 22;
  export const ResamplerCarryOver: u32 = 7;
  /** Working out the first volumes and mixing eight samples at them, less the load of a state. */
  export const EnvelopeStart: u32 = 51;
  export const FallingLeft: u32 = 1;
  export const NoWetBuses: u32 = 2;
}

/** The microcode polls for the end of a DMA every 6 cycles. The first poll is in `Base`. @inline */
export function pollsFor(cycles: i32): u32 {
  return (u32(max(cycles - 1, 0)) / 6) * 6;
}

/** DMA moves 8 bytes a cycle. A further row starts only when an instruction group ends, which is 3 times a poll. @inline */
export function dmaWait(bytes: u32): u32 {
  let cycles = rowBytesOf(bytes) / 8;
  for (let row = rowsOf(bytes); row > 1; row--) {
    const untilGroupEnds = cycles <= 3 ? 3 - cycles : ctz<u32>(0b101_0011 >>> (cycles % 6));
    cycles += untilGroupEnds + rowBytesOf(bytes) / 8;
  }
  return pollsFor(cycles);
}
