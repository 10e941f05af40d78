/**
 * The VADPCM decoder, and the pole filter that uses its predictor. A frame is a header (scale, code book page) and 16
 * codes. Each group of eight samples is a matrix product of the two samples before it and its own eight residuals,
 * summed in 32 bits with 11 of fraction.
 */

import { dmaRead } from "./dma";
import { isPlainSpan, isUnbroken, loadBlock, placeOf, read, readHalf, storeBlock, storeQuad, write } from "./dmem";
import { DecodeFlag } from "./encoding.generated";
import {
  delayByFour,
  delayByOne,
  dot,
  firstHalf,
  highBits,
  lowBits,
  repeatPair,
  shiftAndClamp,
  widenFirst,
  widenSecond,
  zero,
  zipFirst,
  zipSecond,
} from "./lanes";
import { setVector, setVectorStart } from "./registers";

/** The size of a decoded frame, and of a decoder's state: its last 16 samples, which it puts before its output. */
export const FRAME_BYTES: u32 = 32;

/** The register in which the decoder leaves the second row of the next frame's page. */
export const NEXT_ROW: u32 = 20;

/** The header after the last frame, which the microcode has begun to unpack. */
export let nextHeader: u32 = 0;

const FRACTION_BITS = 11;
const UNITY: i16 = 0x800;

/** The masks that pick a sample's code out of a halfword, and the multipliers that lift it to the top. Last sample first. */
const FOUR_BIT_MASKS = memory.data<u16>([0xf, 0xf0, 0xf00, 0xf000, 0xf, 0xf0, 0xf00, 0xf000], 16);
const FOUR_BIT_LIFTS = memory.data<u16>([0x1000, 0x100, 0x10, 1, 0x1000, 0x100, 0x10, 1], 16);
const TWO_BIT_MASKS = memory.data<u16>([3, 0xc, 0x30, 0xc0, 0x300, 0xc00, 0x3000, 0xc000], 16);
const TWO_BIT_LIFTS = memory.data<u16>([0x4000, 0x1000, 0x400, 0x100, 0x40, 0x10, 4, 1], 16);

/** @inline */
export function codeMasks(twoBit: bool): v128 {
  return v128.load(twoBit ? TWO_BIT_MASKS : FOUR_BIT_MASKS);
}

/** @inline */
export function codeLifts(twoBit: bool): v128 {
  return v128.load(twoBit ? TWO_BIT_LIFTS : FOUR_BIT_LIFTS);
}

/** The scale at which a code fills a sample. Larger scales deliberately act as this one. @inline */
export function fullScale(twoBit: bool): i32 {
  return twoBit ? 14 : 12;
}

/** @inline */
export function pageOffset(header: u32): u32 {
  return (header & 15) << 5;
}

/** The response of a group's eight samples to the older (0) or the newer (1) of the two before them. @inline */
function coefficients(codeBook: u32, header: u32, row: u32): v128 {
  const page = placeOf(codeBook, 32) - pageOffset(header);
  return row === 0 ? v128.load(page, 16) : v128.load(page);
}

/** The codes of a frame's first or second `group` of eight samples, each still at its place in a halfword. @inline */
export function maskedCodes(codes: v128, group: i32, twoBit: bool): v128 {
  const pairs = zipSecond(codes, codes);
  const firstGroup = v128.shuffle<i32>(pairs, pairs, 2, 2, 3, 3);
  const secondGroup = v128.shuffle<i32>(pairs, pairs, 0, 0, 1, 1);
  const fourBitSpread = group === 0 ? firstGroup : secondGroup;
  return v128.and(twoBit ? repeatPair(pairs, group) : fourBitSpread, codeMasks(twoBit));
}

/** What a 4-bit code is multiplied by at each scale, in every lane. */
const SCALES: usize = memory.data(16 * 16, 16);
for (let scale = 0; scale < 16; scale++)
  v128.store(SCALES + 16 * scale, i16x8.splat(i16(i32(1) << min(scale, fullScale(false)))));

/** The residuals of a frame's first or second `group`. @inline */
function residuals(codes: v128, group: i32, header: u32, twoBit: bool): v128 {
  if (twoBit) {
    const lifted = i16x8.mul(maskedCodes(codes, group, true), codeLifts(true));
    return i16x8.shr_s(lifted, max(fullScale(true) - i32(header >>> 4), 0));
  }
  const bytes = v128.shuffle<u8>(codes, codes, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7);
  const even = i16x8.shr_s(bytes, 12);
  const odd = i16x8.shr_s(i16x8.shl(bytes, 4), 12);
  return i16x8.mul(group === 0 ? zipFirst(even, odd) : zipSecond(even, odd), v128.load(header & 0xf0, SCALES));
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

/** @inline */
export function framesFor(bytes: u32): u32 {
  return (bytes + FRAME_BYTES - 1) / FRAME_BYTES;
}

/** @inline */
export function clearDecoderState(output: u32): void {
  storeQuad(output, zero());
  storeQuad(output + 16, zero());
}

/** Loads the state that the flags ask for, and says whether they asked for any. @inline */
export function loadDecoderState(output: u32, flags: u32, state: u32, loopState: u32): bool {
  if (flags & DecodeFlag.Init) return false;
  dmaRead(output, flags & DecodeFlag.Loop ? loopState : state, FRAME_BYTES);
  return true;
}

/** Reads each frame before the one ahead of it is stored. `plain` buffers do not wrap, and the output is aligned. @inline */
function decode(
  from: u32,
  output: u32,
  frames: u32,
  book: u32,
  before: v128,
  storesQuads: bool,
  twoBit: bool,
  plain: bool,
): u32 {
  let input = from;
  let header: u32 = read<u8>(input);
  let codes = readHalf(input + 1);
  let older = coefficients(book, header, 0);
  let newer = coefficients(book, header, 1);
  let history = before;
  let fullScaleFrames: u32 = 0;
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
    header = plain ? load<u8>(placeOf(input, 9), 8) : read<u8>(input);
    codes = plain ? v128.load64_splat(placeOf(input, 9)) : readHalf(input + 1);
    older = coefficients(book, header, 0);
    newer = coefficients(book, header, 1);
    fullScaleFrames += u32(i32(header >>> 4) === fullScale(twoBit));

    at += FRAME_BYTES;
    if (plain) {
      v128.store(placeOf(at, 32), group, 16);
      v128.store(placeOf(at, 32), history);
    } else if (storesQuads) {
      storeQuad(at, group);
      storeQuad(at + 16, history);
    } else {
      write<v128>(at, group);
      write<v128>(at + 16, history);
    }
  } while (at !== end);
  nextHeader = header;
  setVectorStart<u64>(1, firstHalf(codes));
  setVector(2, i16x8.shl(lowBits(first, second), 16 - FRACTION_BITS));
  setVector(NEXT_ROW, newer);
  setVector(26, lowBits(first, second));
  setVector(27, history);
  setVector(28, group);
  setVector(29, residual);
  return fullScaleFrames;
}

function decodeAnywhere(input: u32, output: u32, frames: u32, book: u32, history: v128, storesQuads: bool): u32 {
  return decode(input, output, frames, book, history, storesQuads, false, false);
}

/**
 * Decodes at least one frame of 4-bit codes, to just after the state at `output`. `storesQuads` makes a misaligned
 * output stop at each 16-byte boundary. Returns how many headers after the first have exactly the largest scale.
 * @inline */
export function decodeFrames(input: u32, output: u32, frames: u32, book: u32, history: v128, storesQuads: bool): u32 {
  // Constant arguments compile a faster loop for what drivers send.
  if (isUnbroken(input, 9 * frames + 9) && isPlainSpan(output, FRAME_BYTES * (frames + 1))) {
    return decode(input, output, frames, book, history, false, false, true);
  }
  return decodeAnywhere(input, output, frames, book, history, storesQuads);
}

export function decodeTwoBitFrames(input: u32, output: u32, frames: u32, book: u32, history: v128): u32 {
  return decode(input, output, frames, book, history, false, true, false);
}

/**
 * Runs `turns` groups through the predictor of a code book's first page, with 14 bits of fraction and the input at
 * `gain`. The page's second row is scaled by the gain in place, so deliberately each run scales it again.
 */
export function filterPoles(input: u32, output: u32, turns: u32, book: u32, before: v128, gain: u32): void {
  const older = loadBlock(book);
  const newer = loadBlock(book + 16);
  const scale = i32x4.splat((gain << 2) & 0xffff);
  const scaled = highBits(i32x4.mul(widenFirst(newer), scale), i32x4.mul(widenSecond(newer), scale));
  storeBlock(book + 16, scaled);
  const impulse = delayByOne(scaled, i16x8.splat(i16(gain)));
  const early = zipFirst(impulse, delayByOne(impulse, zero()));
  const late = zipSecond(impulse, delayByOne(impulse, zero()));
  let history = before;
  let samples = read<v128>(input);
  let first: v128;
  let second: v128;
  let offset: u32 = 0;
  do {
    first = firstSums(history, samples, older, newer, early);
    second = secondSums(history, samples, older, newer, early, late);
    history = shiftAndClamp(first, second, 14);
    samples = read<v128>(input + offset + 16);
    write<v128>(output + offset, history);
    offset += 16;
  } while (offset < 16 * turns);
  setVector(17, v128.shuffle<i16>(scaled, zero(), 7, 8, 8, 8, 8, 8, 8, 8));
  setVector(26, lowBits(first, second));
  setVector(28, history);
}
