/**
 * The resampler: four taps at each of 64 phases. A position is a 16.16 count of input samples, and a pitch is a 1.15
 * step. As the microcodes do, it works out the addresses of eight windows and their taps in vectors, a turn ahead.
 */

import { DMEM_BYTES, DMEM_LAST, fillOverhang, read, storeBlock, storeQuad, write } from "./dmem";
import { clamp, dot, firstHalves, highBits, lowBits, secondHalves } from "./lanes";
import { setVector } from "./registers";

/** A state starts with four samples of history, and the phase follows them. */
export const STATE_PHASE: u32 = 8;

/** Where eight windows lie in DMEM's storage, and then their taps, each as a vector. */
const PLACES: usize = memory.data(32, 16);

const ONES = memory.data<i16>([1, 1, 1, 1, 1, 1, 1, 1], 16);

/** The storage runs backwards, so a place is an address's complement. @inline */
function setPlaces(windows: v128, taps: v128): void {
  const mask = i16x8.splat(i16(DMEM_BYTES - 1));
  v128.store(PLACES, v128.andnot(mask, windows));
  v128.store(PLACES, v128.andnot(mask, taps), 16);
}

/** The windows (`table` 0) or the taps (1) of outputs `2 * pair` and the next. @inline */
function gather(table: u32, pair: u32): v128 {
  const at = PLACES + 16 * table + 12 - 4 * pair;
  return v128.load64_lane(load<u16>(at, 2), v128.load64_zero(load<u16>(at), DMEM_LAST - 7), 1, DMEM_LAST - 7);
}

/** Each product is deliberately rounded before the sum, which is why this is not a dot product. @inline */
function weigh(windows: v128, pair: u32): v128 {
  return i16x8.q15mulr_sat_s(windows, gather(1, pair));
}

/** The clamped sums of neighbouring pairs, of `a` and then of `b`. @inline */
function addPairs(a: v128, b: v128, ones: v128): v128 {
  return clamp(dot(a, ones), dot(b, ones));
}

/** A register of products, as the microcode's two rounds of adding across lanes leave it. @inline */
function folded(products: v128): v128 {
  const pairs = i16x8.add_sat_s(products, v128.shuffle<i16>(products, products, 0, 0, 2, 2, 4, 4, 6, 6));
  return i16x8.add_sat_s(pairs, v128.shuffle<i16>(pairs, pairs, 1, 1, 1, 1, 5, 5, 5, 5));
}

/** @inline */
function tapAddresses(phases: v128, taps: u32): v128 {
  return i16x8.add(i16x8.splat(i16(taps)), i16x8.shl(i16x8.shr_u(phases, 10), 3));
}

/** @inline */
function touches(address: u32, bytes: u32, scratch: u32, scratchBytes: u32): bool {
  return ((scratch + scratchBytes - 1 - address) & (DMEM_BYTES - 1)) < bytes + scratchBytes - 1;
}

/** @inline */
function interpolate(
  input: u32,
  output: u32,
  turns: u32,
  phase: u32,
  step: u32,
  tapTable: u32,
  state: u32,
  addressTable: u32,
  rereadsLast: bool,
  sharesScratch: bool,
): void {
  const first = i32x4.add(i32x4.splat(phase), i32x4.mul(i32x4.splat(step), i32x4(3, 2, 1, 0)));
  const second = i32x4.add(first, i32x4.splat(4 * step));
  const phaseStep = i16x8.splat(i16(8 * step));
  const addressStep = i16x8.splat(i16(2 * (step >>> 13) + 2));
  const ones = v128.load(ONES);
  let phases = lowBits(first, second);
  let addresses = i16x8.add(i16x8.splat(i16(input)), i16x8.shl(highBits(first, second), 1));
  let taps = tapAddresses(phases, tapTable);
  setPlaces(addresses, taps);
  if (sharesScratch) {
    storeBlock(addressTable, addresses);
    storeBlock(addressTable + 16, taps);
    // The microcodes deliberately store this from an odd byte of the register. It is put right at the end.
    write<u16>(state + STATE_PHASE, u16(((phase + 3 * step) << 8) | (((phase + 4 * step) >>> 8) & 0xff)));
  }
  fillOverhang();
  const end = output + 16 * turns;
  let at = output;
  let products01: v128;
  let products23: v128;
  let products45: v128;
  let products67: v128;
  let windows45: v128;
  let samples: v128;
  do {
    products01 = weigh(gather(0, 0), 0);
    products23 = weigh(gather(0, 1), 1);
    windows45 = gather(0, 2);
    products45 = weigh(windows45, 2);
    products67 = weigh(gather(0, 3), 3);
    samples = addPairs(addPairs(products01, products23, ones), addPairs(products45, products67, ones), ones);
    phases = i16x8.add(phases, phaseStep);
    // The step assumes a carry out of the phase, and gives it back where there was none.
    const noCarry = i16x8.ge_u(phases, phaseStep);
    addresses = i16x8.add(i16x8.add(addresses, addressStep), i16x8.add(noCarry, noCarry));
    taps = tapAddresses(phases, tapTable);
    setPlaces(addresses, taps);
    if (sharesScratch) {
      storeBlock(addressTable, addresses);
      storeBlock(addressTable + 16, taps);
    }
    storeQuad(at, samples);
    if (sharesScratch && rereadsLast) {
      store<u16>(PLACES + 16, ~read<u16>(addressTable + 30) & (DMEM_BYTES - 1));
    }
    at += 16;
  } while (at !== end);
  if (!sharesScratch) {
    storeBlock(addressTable, addresses);
    storeBlock(addressTable + 16, taps);
  }
  setVector(4, samples);
  setVector(5, folded(secondHalves(products23, products67)));
  setVector(6, folded(firstHalves(products23, products67)));
  setVector(7, folded(secondHalves(products01, products45)));
  setVector(8, folded(firstHalves(products01, products45)));
  setVector(16, firstHalves(windows45, windows45));
  setVector(17, taps);
  setVector(22, i16x8.shr_u(i16x8.sub(addresses, i16x8.splat(i16(input))), 1));
  setVector(23, phases);
}

/**
 * Writes `turns` vectors of output from the windows that start at `input`, and returns the position after them.
 * The other addresses are where the microcode keeps its taps, the state, and 32 bytes for the next turn's addresses.
 * With `rereadsLast` it reads the last of those back only after storing the turn's output.
 */
export function resampleBuffer(
  input: u32,
  output: u32,
  turns: u32,
  phase: u32,
  pitch: u32,
  tapTable: u32,
  state: u32,
  addressTable: u32,
  rereadsLast: bool,
): u32 {
  const end = phase + 16 * turns * pitch;
  const scratchBytes = addressTable + 32 - state;
  const readsScratch = touches(input, 2 * (end >>> 16) + 8, state, scratchBytes);
  // A constant argument compiles a faster loop for buffers that keep clear of the scratch area, as every driver's do.
  if (readsScratch || touches(output, 16 * turns, state, scratchBytes)) {
    interpolate(input, output, turns, phase, 2 * pitch, tapTable, state, addressTable, rereadsLast, true);
  } else {
    interpolate(input, output, turns, phase, 2 * pitch, tapTable, state, addressTable, rereadsLast, false);
  }
  return end;
}
