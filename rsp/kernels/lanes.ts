/**
 * An RSP vector register as an `i16x8`. The register is big-endian, so its first sample is the top WebAssembly lane.
 * These helpers speak in the RSP's order, where sample 0 comes first in time.
 */

/** @inline */
export function zero(): v128 {
  return i32x4.splat(0);
}

/** A vector whose first four samples are `first` and whose last four are `second`. @inline */
export function joinHalves(first: u64, second: u64): v128 {
  return i64x2.replace_lane(i64x2.splat(second), 1, first);
}

/** @inline */
export function firstHalf(samples: v128): u64 {
  return i64x2.extract_lane(samples, 1);
}

/** @inline */
export function firstHalves(a: v128, b: v128): v128 {
  return v128.shuffle<u64>(b, a, 1, 3);
}

/** @inline */
export function secondHalves(a: v128, b: v128): v128 {
  return v128.shuffle<u64>(b, a, 0, 2);
}

/** a0 b0 a1 b1 a2 b2 a3 b3. @inline */
export function zipFirst(a: v128, b: v128): v128 {
  return v128.shuffle<i16>(b, a, 4, 12, 5, 13, 6, 14, 7, 15);
}

/** a4 b4 a5 b5 a6 b6 a7 b7. @inline */
export function zipSecond(a: v128, b: v128): v128 {
  return v128.shuffle<i16>(b, a, 0, 8, 1, 9, 2, 10, 3, 11);
}

/** Samples `2 * index` and the next, four times over. A shuffle takes only literal lanes. @inline */
export function repeatPair(samples: v128, index: i32): v128 {
  if (index === 0) return v128.shuffle<i32>(samples, samples, 3, 3, 3, 3);
  if (index === 1) return v128.shuffle<i32>(samples, samples, 2, 2, 2, 2);
  if (index === 2) return v128.shuffle<i32>(samples, samples, 1, 1, 1, 1);
  return v128.shuffle<i32>(samples, samples, 0, 0, 0, 0);
}

/** Moves every sample one place later, after the last sample of `earlier`. @inline */
export function delayByOne(samples: v128, earlier: v128): v128 {
  return v128.shuffle<i16>(samples, earlier, 1, 2, 3, 4, 5, 6, 7, 8);
}

/** The last four samples of `earlier`, then the first four of `samples`. @inline */
export function delayByFour(samples: v128, earlier: v128): v128 {
  return v128.shuffle<i16>(samples, earlier, 4, 5, 6, 7, 8, 9, 10, 11);
}

/** The first four samples as 32-bit values. @inline */
export function widenFirst(samples: v128): v128 {
  return i32x4.extend_high_i16x8_s(samples);
}

/** @inline */
export function widenSecond(samples: v128): v128 {
  return i32x4.extend_low_i16x8_s(samples);
}

/** Clamps two vectors of four 32-bit values to eight samples. @inline */
export function clamp(first: v128, second: v128): v128 {
  return i16x8.narrow_i32x4_s(second, first);
}

/** Shifts two vectors of four 32-bit values right, then clamps them to eight samples. @inline */
export function shiftAndClamp(first: v128, second: v128, bits: i32): v128 {
  return clamp(i32x4.shr_s(first, bits), i32x4.shr_s(second, bits));
}

/** The top 16 bits of eight 32-bit values. @inline */
export function highBits(first: v128, second: v128): v128 {
  return shiftAndClamp(first, second, 16);
}

/** The bottom 16 bits of eight 32-bit values. @inline */
export function lowBits(first: v128, second: v128): v128 {
  return highBits(i32x4.shl(first, 16), i32x4.shl(second, 16));
}

/** Multiplies sample by sample, and adds each pair of products to a 32-bit value. @inline */
export function dot(a: v128, b: v128): v128 {
  return i32x4.dot_i16x8_s(a, b);
}

/** Adds a carry of 1 wherever `carry` is -1, before clamping. @inline */
export function addWithCarry(a: v128, b: v128, carry: v128): v128 {
  return i16x8.add_sat_s(i16x8.sub_sat_s(i16x8.min_s(a, b), carry), i16x8.max_s(a, b));
}
