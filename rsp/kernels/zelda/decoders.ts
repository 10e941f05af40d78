/** The ADPCM and 8-bit decoders. Both put their last 16 samples before their output, and save the new last 16. */

import {
  clearDecoderState,
  codeLifts,
  codeMasks,
  decodeFrames,
  decodeTwoBitFrames,
  FRAME_BYTES,
  framesFor,
  fullScale,
  loadDecoderState,
  maskedCodes,
  NEXT_ROW,
  nextHeader,
  pageOffset,
} from "../adpcm";
import { dmaWrite } from "../dma";
import { loadBlock, loadQuad, read, readHalf, storeQuad } from "../dmem";
import { DecodeFlag } from "../encoding.generated";
import { delayByFour, firstHalf, joinHalves, zero } from "../lanes";
import { byteOperand } from "../operands";
import { Scalar, setScalar, setVector, setVectorSample, setVectorStart, vector, vectorStart } from "../registers";
import { Base, Empty, Extra, Turn } from "./cycles";
import { BUFFER_BYTES, CODE_BOOK, INPUT_ADDRESS, LOOP_STATE_ADDRESS, MIXER_CONSTANTS, OUTPUT_ADDRESS } from "./layout";

/** Returns the cycles that this adds. @inline */
function restoreState(w0: u32, w1: u32, output: u32): u32 {
  clearDecoderState(output);
  return loadDecoderState(output, byteOperand(w0), w1, read<u32>(LOOP_STATE_ADDRESS)) ? Extra.DecoderState : 0;
}

/** The registers that are set before the count is looked at. @inline */
function leaveSetUp(input: u32, twoBit: bool): void {
  const masks = firstHalf(codeMasks(twoBit));
  setVector(23, codeLifts(twoBit));
  setVector(24, twoBit ? zero() : joinHalves(0, masks));
  setVector(25, twoBit ? codeMasks(twoBit) : joinHalves(masks, 0));
  setVector(31, loadBlock(MIXER_CONSTANTS));
  setScalar(Scalar.LeftRamp, input);
  setScalar(Scalar.FilterBytes, CODE_BOOK);
}

/** The registers that hold the frame after the last, which the microcode has begun to unpack. @inline */
function leaveNextFrame(twoBit: bool): void {
  const codes = vectorStart(1);
  const first = maskedCodes(codes, 0, twoBit);
  const second = maskedCodes(codes, 1, twoBit);
  const front = twoBit ? i32x4.splat(-1) : i64x2(0, -1);
  const headroom = fullScale(twoBit) - i32(nextHeader >>> 4);
  setVector(3, v128.and(first, front));
  setVector(4, v128.andnot(first, front));
  setVector(5, v128.and(second, front));
  setVector(6, v128.andnot(second, front));
  setVector(16, delayByFour(vector(NEXT_ROW), zero()));
  setVectorSample(22, 0, headroom === 0 ? 0xffff : 0x8000 >>> (headroom - 1));
  setScalar(Scalar.WetRamp, pageOffset(nextHeader));
}

/** Returns the cycles. @inline */
function decodeBuffer(input: u32, output: u32, frames: u32, twoBit: bool): u32 {
  const history = loadQuad(output + 16, zero());
  leaveSetUp(input + frames * (twoBit ? 5 : 9), twoBit);
  if (frames === 0) {
    setVectorStart<u64>(1, read<u64>(input + 1));
    setVector(16, zero());
    setVector(27, history);
    return twoBit ? Empty.DecodeAdpcmTwoBit : Empty.DecodeAdpcm;
  }
  const fullScaleFrames = twoBit
    ? decodeTwoBitFrames(input, output, frames, CODE_BOOK, history)
    : decodeFrames(input, output, frames, CODE_BOOK, history, false);
  leaveNextFrame(twoBit);
  const cycles = twoBit
    ? Base.DecodeAdpcmTwoBit + Turn.DecodeAdpcmTwoBit * frames
    : Base.DecodeAdpcm + Turn.DecodeAdpcm * frames;
  return cycles + Extra.FullScaleFrame * fullScaleFrames;
}

/** @inline */
export function decodeAdpcm(w0: u32, w1: u32): u32 {
  const input: u32 = read<u16>(INPUT_ADDRESS);
  const output: u32 = read<u16>(OUTPUT_ADDRESS);
  const frames = framesFor(read<u16>(BUFFER_BYTES));
  let cycles = restoreState(w0, w1, output);
  // A constant argument compiles the code for each size apart.
  if (byteOperand(w0) & DecodeFlag.TwoBit) cycles += decodeBuffer(input, output, frames, true);
  else cycles += decodeBuffer(input, output, frames, false);
  dmaWrite(output + FRAME_BYTES * frames, w1, FRAME_BYTES);
  return cycles;
}

/** @inline */
function widened(address: u32): v128 {
  return i16x8.shl(i16x8.extend_low_i8x16_u(readHalf(address)), 8);
}

export function decodePcm8(w0: u32, w1: u32): u32 {
  const input: u32 = read<u16>(INPUT_ADDRESS);
  const output: u32 = read<u16>(OUTPUT_ADDRESS);
  const frames = framesFor(read<u16>(BUFFER_BYTES));
  const cycles = restoreState(w0, w1, output);
  setVector(2, frames > 0 ? widened(input) : zero());
  setVector(3, frames > 0 ? widened(input + 8) : zero());
  // One pair of registers is read ahead while the other is stored.
  for (let half: u32 = 0; half < 2 * frames; half++) {
    setVector(2 + ((half + 2) & 3), widened(input + 8 * (half + 2)));
    storeQuad(output + FRAME_BYTES + 16 * half, vector(2 + (half & 3)));
  }
  dmaWrite(output + FRAME_BYTES * frames, w1, FRAME_BYTES);
  if (frames === 0) return cycles + Empty.DecodePcm8;
  return cycles + Base.DecodePcm8 + Turn.DecodePcm8 * ((frames + 1) >>> 1) + (frames & 1 ? 0 : Extra.WholePcm8Turn);
}
