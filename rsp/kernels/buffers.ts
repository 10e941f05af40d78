/** The loops over plain buffers that the microcodes share: clearing, moving and mixing. */

import { areApart, isPlainSpan, isUnbroken, placeOf, read, write } from "./dmem";
import { dot, firstHalf, secondHalves, shiftAndClamp, zero, zipFirst, zipSecond } from "./lanes";
import { setVectorStart } from "./registers";

// V8 moves constants out of a loop only if it tests at its end, so every loop that matters does.

export function clearVectors(address: u32, count: u32): void {
  let offset: u32 = 0;
  do {
    write<v128>(address + offset, zero());
    offset += 16;
  } while (offset < 16 * count);
}

export function moveVectors(from: u32, to: u32, count: u32): void {
  let samples: v128;
  let offset: u32 = 0;
  if (isUnbroken(from, 16 * count) && isUnbroken(to, 16 * count)) {
    do {
      samples = v128.load(placeOf(from, 16) - offset);
      v128.store(placeOf(to, 16) - offset, samples);
      offset += 16;
    } while (offset < 16 * count);
  } else {
    do {
      samples = read<v128>(from + offset);
      write<v128>(to + offset, samples);
      offset += 16;
    } while (offset < 16 * count);
  }
  setVectorStart<u64>(1, firstHalf(samples));
  setVectorStart<u64>(2, firstHalf(secondHalves(samples, samples)));
}

/** A mixer deliberately scales what is already there by this rather than by 1, so loud samples shrink by a step. */
const ALMOST_ONE: i16 = 0x7fff;

/** Adds each sample of a source to a target, at its own 1.15 gain. @inline */
export function mixVector(target: v128, source: v128, gains: v128): v128 {
  const almostOne = i16x8.splat(ALMOST_ONE);
  const half = i32x4.splat(0x4000);
  const first = i32x4.add(dot(zipFirst(target, source), zipFirst(almostOne, gains)), half);
  const second = i32x4.add(dot(zipSecond(target, source), zipSecond(almostOne, gains)), half);
  return shiftAndClamp(first, second, 15);
}

/**
 * Mixes all turns but the last, which has to leave its registers behind, if the buffers are such that a mixer's
 * reading ahead makes no difference. Returns the bytes that it mixed.
 */
export function mixPlainTurns(from: u32, to: u32, turns: u32, turnBytes: u32, gain: u32): u32 {
  const all = turns * turnBytes;
  if (!isPlainSpan(from, all) || !isPlainSpan(to, all) || (from !== to && !areApart(from, to, all))) return 0;
  const bytes = (all - turnBytes) & ~31;
  if (bytes === 0) return 0;
  const gains = i16x8.splat(i16(gain));
  let source = placeOf(from, bytes);
  let target = placeOf(to, bytes);
  do {
    v128.store(target, mixVector(v128.load(target), v128.load(source), gains));
    v128.store(target, mixVector(v128.load(target, 16), v128.load(source, 16), gains), 16);
    source += 32;
    target += 32;
  } while (target < placeOf(to, 0));
  return bytes;
}
