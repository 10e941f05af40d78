/** Both decoders put their last 16 samples before their output, and save the new last 16 for next time. */

import { Extra } from "./cycles";
import { dmaRead, dmaWrite } from "./dma";
import { read, storeQuad } from "./dmem";
import { DecodeFlag } from "./encoding.generated";
import { zero } from "./lanes";
import { LOOP_STATE_ADDRESS } from "./layout";
import { byteOperand } from "./operands";

/** The size of a decoded frame, and of the state. */
export const FRAME_BYTES: u32 = 32;

/** Returns the cycles that this adds. @inline */
export function restoreDecoderState(w0: u32, w1: u32, output: u32): u32 {
  storeQuad(output, zero());
  storeQuad(output + 16, zero());
  const flags = byteOperand(w0);
  if (flags & DecodeFlag.Init) return 0;
  dmaRead(output, flags & DecodeFlag.Loop ? read<u32>(LOOP_STATE_ADDRESS) : w1, FRAME_BYTES);
  return Extra.DecoderState;
}

/** @inline */
export function saveDecoderState(w1: u32, output: u32, frames: u32): void {
  dmaWrite(output + FRAME_BYTES * frames, w1, FRAME_BYTES);
}
