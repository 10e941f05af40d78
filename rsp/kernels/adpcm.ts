/**
 * The VADPCM decoder. A frame is a header (scale, code book page) and 16 codes. Each group of eight samples is a matrix
 * product of the two samples before it and its own eight residuals, summed in 32 bits with 11 of fraction.
 */

import { Base, Empty, Extra, Turn } from "./cycles";
import { FRAME_BYTES, restoreDecoderState, saveDecoderState } from "./decoder-state";
import { loadBlock, loadQuad, placeOf, read, readHalf, write } from "./dmem";
import { DecodeFlag } from "./encoding.generated";
import {
  delayByFour,
  delayByOne,
  dot,
  firstHalf,
  joinHalves,
  lowBits,
  repeatPair,
  shiftAndClamp,
  zero,
  zipFirst,
  zipSecond,
} from "./lanes";
import { BUFFER_BYTES, CODE_BOOK, INPUT_ADDRESS, MIXER_CONSTANTS, OUTPUT_ADDRESS } from "./layout";
import { byteOperand } from "./operands";
import { Scalar, setScalar, setVector, setVectorSample, setVectorStart } from "./registers";

const FRACTION_BITS = 11;
const UNITY: i16 = 0x800;

/** The masks that pick a sample's code out of a halfword, and the multipliers that lift it to the top. Last sample first. */
const FOUR_BIT_MASKS = memory.data<u16>([0xf, 0xf0, 0xf00, 0xf000, 0xf, 0xf0, 0xf00, 0xf000], 16);
const FOUR_BIT_LIFTS = memory.data<u16>([0x1000, 0x100, 0x10, 1, 0x1000, 0x100, 0x10, 1], 16);
const TWO_BIT_MASKS = memory.data<u16>([3, 0xc, 0x30, 0xc0, 0x300, 0xc00, 0x3000, 0xc000], 16);
const TWO_BIT_LIFTS = memory.data<u16>([0x4000, 0x1000, 0x400, 0x100, 0x40, 0x10, 4, 1], 16);

/** @inline */
function codeMasks(twoBit: bool): v128 {
  return v128.load(twoBit ? TWO_BIT_MASKS : FOUR_BIT_MASKS);
}

/** @inline */
function codeLifts(twoBit: bool): v128 {
  return v128.load(twoBit ? TWO_BIT_LIFTS : FOUR_BIT_LIFTS);
}

/** The scale at which a code fills a sample. Larger scales deliberately act as this one. @inline */
function fullScale(twoBit: bool): i32 {
  return twoBit ? 14 : 12;
}

/** @inline */
function pageOffset(header: u32): u32 {
  return (header & 15) << 5;
}

/** The response of a group's eight samples to the older (0) or the newer (1) of the two before them. @inline */
function coefficients(header: u32, row: u32): v128 {
  return v128.load(placeOf(CODE_BOOK + pageOffset(header), 32) + 16 - 16 * row);
}

/** The codes of a frame's first or second `group` of eight samples, each still at its place in a halfword. @inline */
function maskedCodes(codes: v128, group: i32, twoBit: bool): v128 {
  const pairs = zipSecond(codes, codes);
  const firstGroup = v128.shuffle<i32>(pairs, pairs, 2, 2, 3, 3);
  const secondGroup = v128.shuffle<i32>(pairs, pairs, 0, 0, 1, 1);
  const fourBitSpread = group === 0 ? firstGroup : secondGroup;
  return v128.and(twoBit ? repeatPair(pairs, group) : fourBitSpread, codeMasks(twoBit));
}

/** @inline */
function residuals(codes: v128, group: i32, header: u32, twoBit: bool): v128 {
  const lifted = i16x8.mul(maskedCodes(codes, group, twoBit), codeLifts(twoBit));
  return i16x8.shr_s(lifted, max(fullScale(twoBit) - i32(header >>> 4), 0));
}

/** What four residuals, starting at pair `pair`, add to their own four samples. @inline */
function ownResponse(residual: v128, pair: i32, early: v128): v128 {
  return i32x4.add(
    dot(repeatPair(residual, pair), early),
    dot(repeatPair(residual, pair + 1), delayByFour(early, zero())),
  );
}

/** The sums for a group's first four samples. The history comes last, as it is the last to be known. @inline */
function firstSums(history: v128, residual: v128, older: v128, newer: v128, early: v128): v128 {
  return i32x4.add(ownResponse(residual, 0, early), dot(repeatPair(history, 3), zipFirst(older, newer)));
}

/** @inline */
function secondSums(history: v128, residual: v128, older: v128, newer: v128, early: v128, late: v128): v128 {
  const carried = i32x4.add(dot(repeatPair(residual, 0), late), dot(repeatPair(residual, 1), delayByFour(late, early)));
  const fromResiduals = i32x4.add(carried, ownResponse(residual, 2, early));
  return i32x4.add(fromResiduals, dot(repeatPair(history, 3), zipSecond(older, newer)));
}

/** The registers that are set before the count is looked at. @inline */
function leaveSetUp(input: u32, codes: v128, history: v128, twoBit: bool): void {
  const masks = firstHalf(codeMasks(twoBit));
  setVectorStart<u64>(1, firstHalf(codes));
  setVector(23, codeLifts(twoBit));
  setVector(24, twoBit ? zero() : joinHalves(0, masks));
  setVector(25, twoBit ? codeMasks(twoBit) : joinHalves(masks, 0));
  setVector(27, history);
  setVector(31, loadBlock(MIXER_CONSTANTS));
  setScalar(Scalar.LeftRamp, input);
  setScalar(Scalar.FilterBytes, CODE_BOOK);
}

/** The registers that hold the frame after the last, which the microcode has begun to unpack. @inline */
function leaveNextFrame(header: u32, codes: v128, newer: v128, twoBit: bool): void {
  const first = maskedCodes(codes, 0, twoBit);
  const second = maskedCodes(codes, 1, twoBit);
  const front = twoBit ? i32x4.splat(-1) : i64x2(0, -1);
  const headroom = fullScale(twoBit) - i32(header >>> 4);
  setVector(3, v128.and(first, front));
  setVector(4, v128.andnot(first, front));
  setVector(5, v128.and(second, front));
  setVector(6, v128.andnot(second, front));
  setVector(16, delayByFour(newer, zero()));
  setVectorSample(22, 0, headroom === 0 ? 0xffff : 0x8000 >>> (headroom - 1));
  setScalar(Scalar.WetRamp, pageOffset(header));
}

/** Decodes `frames` frames, reading each before the one ahead of it is stored. Returns the cycles. @inline */
function decodeFrames(output: u32, frames: u32, twoBit: bool): u32 {
  let input: u32 = read<u16>(INPUT_ADDRESS);
  let codes = readHalf(input + 1);
  let history = loadQuad(output + 16, zero());
  if (frames === 0) {
    setVector(16, zero());
    leaveSetUp(input, codes, history, twoBit);
    return twoBit ? Empty.DecodeAdpcmTwoBit : Empty.DecodeAdpcm;
  }
  let cycles = twoBit
    ? Base.DecodeAdpcmTwoBit + Turn.DecodeAdpcmTwoBit * frames
    : Base.DecodeAdpcm + Turn.DecodeAdpcm * frames;
  let header: u32 = read<u8>(input);
  let older = coefficients(header, 0);
  let newer = coefficients(header, 1);
  const unity = i16x8.splat(UNITY);
  const end = output + FRAME_BYTES * frames;
  let at = output;
  let group: v128;
  let residual: v128;
  let first: v128;
  let second: v128;
  do {
    // A residual reaches its own sample at unity, and the later ones as the newer sample of the history does.
    const impulse = delayByOne(newer, unity);
    const early = zipFirst(impulse, delayByOne(impulse, zero()));
    const late = zipSecond(impulse, delayByOne(impulse, zero()));
    residual = residuals(codes, 0, header, twoBit);
    first = firstSums(history, residual, older, newer, early);
    second = secondSums(history, residual, older, newer, early, late);
    group = shiftAndClamp(first, second, FRACTION_BITS);
    residual = residuals(codes, 1, header, twoBit);
    first = firstSums(group, residual, older, newer, early);
    second = secondSums(group, residual, older, newer, early, late);
    history = shiftAndClamp(first, second, FRACTION_BITS);

    input += twoBit ? 5 : 9;
    header = read<u8>(input);
    codes = readHalf(input + 1);
    older = coefficients(header, 0);
    newer = coefficients(header, 1);
    cycles += Extra.FullScaleFrame * i32(i32(header >>> 4) === fullScale(twoBit));

    at += FRAME_BYTES;
    write<v128>(at, group);
    write<v128>(at + 16, history);
  } while (at !== end);
  leaveSetUp(input, codes, history, twoBit);
  leaveNextFrame(header, codes, newer, twoBit);
  setVector(2, i16x8.shl(lowBits(first, second), 16 - FRACTION_BITS));
  setVector(26, lowBits(first, second));
  setVector(28, group);
  setVector(29, residual);
  return cycles;
}

export function decodeAdpcm(w0: u32, w1: u32): u32 {
  const output: u32 = read<u16>(OUTPUT_ADDRESS);
  const frames = (u32(read<u16>(BUFFER_BYTES)) + FRAME_BYTES - 1) / FRAME_BYTES;
  let cycles = restoreDecoderState(w0, w1, output);
  // A constant argument compiles a loop for each size of code.
  if (byteOperand(w0) & DecodeFlag.TwoBit) cycles += decodeFrames(output, frames, true);
  else cycles += decodeFrames(output, frames, false);
  saveDecoderState(w1, output, frames);
  return cycles;
}
