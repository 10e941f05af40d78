/**
 * The resampler: four taps at each of 64 phases. A position is a 16.16 count of input samples, and a pitch is a 1.15
 * step. As the microcodes do, it works out the addresses of eight windows and their taps in vectors.
 */

import { DMEM_BYTES, DMEM_LAST, fillOverhang, loadBlock, placeOf, read, storeBlock, storeQuad, write } from "./dmem";
import { clamp, dot, firstHalves, highBits, lowBits, secondHalves } from "./lanes";
import { setVector } from "./registers";

/** A state starts with four samples of history, and the phase follows them. */
export const STATE_PHASE: u32 = 8;

/** For each turn, where its eight windows lie in DMEM's storage, and then their taps. */
const PLACES: usize = memory.data(32 * (DMEM_BYTES / 16 + 1), 16);
const ONE_TURN: usize = memory.data(16, 16);

const ONES = memory.data<i16>([1, 1, 1, 1, 1, 1, 1, 1], 16);

/** The registers that are left with the positions of the turn after the last. */
const WHOLES: u32 = 22;
const PHASES: u32 = 23;

/** The storage runs backwards, so a place is an address counted from the end, and the other way round. @inline */
function mirrored(addresses: v128): v128 {
  return i16x8.sub(i16x8.splat(i16(DMEM_BYTES - 1)), addresses);
}

/** Fills in the places of `turns` turns and of the one after, from `position` on. @inline */
function findPlaces(input: u32, tapTable: u32, position: u32, step: u32, turns: u32): void {
  const first = i32x4.add(i32x4.splat(position), i32x4.mul(i32x4.splat(step), i32x4(3, 2, 1, 0)));
  const second = i32x4.add(first, i32x4.splat(4 * step));
  const topBit = i16x8.splat(i16.MIN_VALUE);
  const phaseStep = i16x8.splat(i16(8 * step));
  const windowStep = i16x8.splat(i16(2 * (step >>> 13)));
  const middleTaps = i16x8.splat(i16(DMEM_BYTES - 1 - tapTable - 0x100));
  const start = i16x8.splat(i16(DMEM_BYTES - 1 - input));
  // With its top bit flipped, a phase's carry shows in a signed comparison.
  let phases = v128.xor(lowBits(first, second), topBit);
  let windows = i16x8.sub(start, i16x8.shl(highBits(first, second), 1));
  v128.store(PLACES, windows);
  v128.store(PLACES, i16x8.sub(middleTaps, i16x8.shl(i16x8.shr_s(phases, 10), 3)), 16);
  let turn: u32 = 0;
  do {
    const next = i16x8.add(phases, phaseStep);
    const carry = i16x8.gt_s(phases, next);
    phases = next;
    windows = i16x8.sub(windows, i16x8.sub(windowStep, i16x8.add(carry, carry)));
    turn += 32;
    v128.store(turn, windows, PLACES);
    v128.store(turn, i16x8.sub(middleTaps, i16x8.shl(i16x8.shr_s(phases, 10), 3)), PLACES + 16);
  } while (turn < 32 * turns);
  setVector(WHOLES, i16x8.shr_u(i16x8.sub(start, windows), 1));
  setVector(PHASES, v128.xor(phases, topBit));
}

/** Puts a turn's addresses where the microcode keeps them. @inline */
function storeAddresses(table: u32, turn: u32): void {
  storeBlock(table, mirrored(v128.load(32 * turn, PLACES)));
  storeBlock(table + 16, mirrored(v128.load(32 * turn, PLACES + 16)));
  setVector(17, loadBlock(table + 16));
}

/** The windows or the taps of two outputs, from their places. @inline */
function gather(places: u32): v128 {
  return v128.load64_lane(places >>> 16, v128.load64_zero(places & 0xffff, DMEM_LAST - 7), 1, DMEM_LAST - 7);
}

/** Each product is deliberately rounded before the sum, which is why this is not a dot product. @inline */
function weigh(windows: v128, tapPlaces: u32): v128 {
  return i16x8.q15mulr_sat_s(windows, gather(tapPlaces));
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

/** Writes `turns` vectors to a place and those before it, from the places that were found. @inline */
function interpolate(output: usize, turns: u32): void {
  const ones = v128.load(ONES);
  let at = output;
  let turn: u32 = 0;
  let products01: v128;
  let products23: v128;
  let products45: v128;
  let products67: v128;
  let windows45: v128;
  let samples: v128;
  do {
    products01 = weigh(gather(load<u32>(turn, PLACES + 12)), load<u32>(turn, PLACES + 28));
    products23 = weigh(gather(load<u32>(turn, PLACES + 8)), load<u32>(turn, PLACES + 24));
    windows45 = gather(load<u32>(turn, PLACES + 4));
    products45 = weigh(windows45, load<u32>(turn, PLACES + 20));
    products67 = weigh(gather(load<u32>(turn, PLACES)), load<u32>(turn, PLACES + 16));
    samples = addPairs(addPairs(products01, products23, ones), addPairs(products45, products67, ones), ones);
    v128.store(at, samples);
    at -= 16;
    turn += 32;
  } while (turn < 32 * turns);
  setVector(4, samples);
  setVector(5, folded(secondHalves(products23, products67)));
  setVector(6, folded(firstHalves(products23, products67)));
  setVector(7, folded(secondHalves(products01, products45)));
  setVector(8, folded(firstHalves(products01, products45)));
  setVector(16, firstHalves(windows45, windows45));
}

/** Goes a turn at a time in the microcode's order, for buffers that wrap, are misaligned or meet the scratch area. */
function resampleInOrder(
  input: u32,
  output: u32,
  turns: u32,
  phase: u32,
  step: u32,
  tapTable: u32,
  state: u32,
  addressTable: u32,
  rereadsLast: bool,
): void {
  // The microcodes deliberately store this from an odd byte of the register. It is put right at the end.
  write<u16>(state + STATE_PHASE, u16(((phase + 3 * step) << 8) | (((phase + 4 * step) >>> 8) & 0xff)));
  fillOverhang();
  for (let turn: u32 = 0; turn < turns; turn++) {
    findPlaces(input, tapTable, phase + 8 * turn * step, step, 1);
    if (turn === 0) storeAddresses(addressTable, 0);
    if (rereadsLast) store<u16>(PLACES + 16, ~read<u16>(addressTable + 30) & (DMEM_BYTES - 1));
    v128.store(PLACES, v128.and(v128.load(PLACES), i16x8.splat(i16(DMEM_BYTES - 1))));
    interpolate(ONE_TURN, 1);
    storeAddresses(addressTable, 1);
    storeQuad(output + 16 * turn, v128.load(ONE_TURN));
  }
}

/**
 * Writes `turns` vectors of output from the windows that start at `input`, and returns the position after them.
 * The other addresses are where the microcode keeps its taps, the state, and 32 bytes for the next turn's addresses.
 * With `rereadsLast` it reads the last of those back only after storing the turn's output.
 * @inline */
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
  const inputBytes = 2 * (end >>> 16) + 8;
  if (input < state && input + inputBytes <= state && (output & 15) === 0 && output + 16 * turns <= state) {
    findPlaces(input, tapTable, phase, 2 * pitch, turns);
    interpolate(placeOf(output, 16), turns);
    storeAddresses(addressTable, turns);
  } else {
    resampleInOrder(input, output, turns, phase, 2 * pitch, tapTable, state, addressTable, rereadsLast);
  }
  return end;
}

/** The first block of a state, with a new history and phase. Storing it whole spares the DMA a stall. @inline */
export function withProgress(block: v128, history: u64, position: u32): v128 {
  return i16x8.replace_lane(i64x2.replace_lane(block, 1, history), 3, i16(position));
}
