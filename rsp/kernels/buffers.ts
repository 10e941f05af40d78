/** The loops over plain buffers that the microcodes share: clearing, moving and mixing. */

import { areApart, isPlainSpan, placeOf, read, write } from "./dmem";
import { dot, firstHalf, secondHalves, shiftAndClamp, zero, zipFirst, zipSecond } from "./lanes";
import { setVectorStart } from "./registers";

export function clearVectors(address: u32, count: u32): void {
  for (let offset: u32 = 0; offset < 16 * count; offset += 16) write<v128>(address + offset, zero());
}

export function moveVectors(from: u32, to: u32, count: u32): void {
  let samples = zero();
  for (let offset: u32 = 0; offset < 16 * count; offset += 16) {
    samples = read<v128>(from + offset);
    write<v128>(to + offset, samples);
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
  const gains = i16x8.splat(i16(gain));
  let source = placeOf(from, bytes);
  const end = placeOf(to, 0);
  for (let target = end - bytes; target < end; target += 32) {
    v128.store(target, mixVector(v128.load(target), v128.load(source), gains));
    v128.store(target, mixVector(v128.load(target, 16), v128.load(source, 16), gains), 16);
    source += 32;
  }
  return bytes;
}
