/** Widens signed 8-bit samples. */

import { Base, Empty, Extra, Turn } from "./cycles";
import { FRAME_BYTES, restoreDecoderState, saveDecoderState } from "./decoder-state";
import { read, readHalf, storeQuad } from "./dmem";
import { zero } from "./lanes";
import { BUFFER_BYTES, INPUT_ADDRESS, OUTPUT_ADDRESS } from "./layout";
import { setVector, vector } from "./registers";

/** @inline */
function widened(address: u32): v128 {
  return i16x8.shl(i16x8.extend_low_i8x16_u(readHalf(address)), 8);
}

export function decodePcm8(w0: u32, w1: u32): u32 {
  const input: u32 = read<u16>(INPUT_ADDRESS);
  const output: u32 = read<u16>(OUTPUT_ADDRESS);
  const frames = (u32(read<u16>(BUFFER_BYTES)) + FRAME_BYTES - 1) / FRAME_BYTES;
  const cycles = restoreDecoderState(w0, w1, output);
  setVector(2, frames > 0 ? widened(input) : zero());
  setVector(3, frames > 0 ? widened(input + 8) : zero());
  // One pair of registers is read ahead while the other is stored.
  for (let half: u32 = 0; half < 2 * frames; half++) {
    setVector(2 + ((half + 2) & 3), widened(input + 8 * (half + 2)));
    storeQuad(output + FRAME_BYTES + 16 * half, vector(2 + (half & 3)));
  }
  saveDecoderState(w1, output, frames);
  if (frames === 0) return cycles + Empty.DecodePcm8;
  return cycles + Base.DecodePcm8 + Turn.DecodePcm8 * ((frames + 1) >>> 1) + (frames & 1 ? 0 : Extra.WholePcm8Turn);
}
