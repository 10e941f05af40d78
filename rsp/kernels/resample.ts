/** The two resamplers. A position is a 16.16 count of input samples, and a pitch is a 1.15 step. */

import { Base, Extra, Turn } from "./cycles";
import { dmaRead, dmaWrite } from "./dma";
import { DMEM_BYTES, DMEM_LAST, fillOverhang, loadBlock, read, storeBlock, storeQuad, write } from "./dmem";
import { ResampleFlag } from "./encoding.generated";
import { clamp, dot, firstHalves, highBits, lowBits, secondHalves, zipSecond } from "./lanes";
import { BUFFER_BYTES, INPUT_ADDRESS, OUTPUT_ADDRESS, RESAMPLER_CONSTANTS, RESAMPLER_TAPS, SCRATCH } from "./layout";
import { byteOperand, high, low, rdramOperand, turnsFor } from "./operands";
import { Scalar, setScalar, setVector, setVectorStart } from "./registers";

/** The state is four samples of history, then the phase. The rest of its 32 bytes is whatever the scratch area held. */
const STATE_BYTES: u32 = 32;
const HISTORY: u32 = SCRATCH;
const PHASE: u32 = SCRATCH + 8;

const ONES = memory.data<i16>([1, 1, 1, 1, 1, 1, 1, 1], 16);

/** Writes the history just before the input, and returns where it starts. @inline */
function prependHistory(input: u32, flags: u32): u32 {
  const history = read<u64>(HISTORY);
  if (flags & ResampleFlag.HalveHistory) {
    write<u16>(input - 4, u16(history >>> 48));
    write<u16>(input - 2, u16(history >>> 16));
    return input - 4;
  }
  if (flags & ResampleFlag.DoubleHistory) {
    write<v128>(input - 16, zipSecond(i64x2.splat(history), i64x2.splat(history)));
    return input - 16;
  }
  write<u64>(input - 8, history);
  return input - 8;
}

/** @inline */
function stateCycles(flags: u32): u32 {
  const load = flags & ResampleFlag.Init ? 0 : Extra.ResamplerState;
  if (flags & ResampleFlag.HalveHistory) return load + Extra.HalveHistory;
  return flags & ResampleFlag.DoubleHistory ? load + Extra.DoubleHistory : load;
}

// The inner loop reads DMEM's storage directly. That runs backwards, so a cursor is a position's complement, counted
// from DMEM address 0 or 1, and its bits give the places of both the input and the taps.
const LAST_WINDOW: usize = DMEM_LAST - 7;
const LAST_TAPS: usize = DMEM_LAST + DMEM_BYTES - RESAMPLER_TAPS - 0x200;

/** The four input samples at a cursor, then the four at the next. @inline */
function windows(cursor: u32, step: u32, parity: u32): v128 {
  const second = v128.load64_zero((((cursor - step) >>> 15) & 0xffe) | parity, LAST_WINDOW);
  return v128.load64_lane(((cursor >>> 15) & 0xffe) | parity, second, 1, LAST_WINDOW);
}

/** Each product is deliberately rounded before the sum, which is why this is not a dot product. @inline */
function weigh(samples: v128, cursor: u32, step: u32): v128 {
  const second = v128.load64_zero(((cursor - step) >>> 7) & 0x1f8, LAST_TAPS);
  return i16x8.q15mulr_sat_s(samples, v128.load64_lane((cursor >>> 7) & 0x1f8, second, 1, LAST_TAPS));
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

/** The registers and scratch space that hold the eight positions after the last. @inline */
function leaveNextPositions(input: u32, position: u32, step: u32): void {
  const first = i32x4.add(i32x4.splat(position), i32x4.mul(i32x4.splat(step), i32x4(3, 2, 1, 0)));
  const second = i32x4.add(first, i32x4.splat(4 * step));
  const whole = highBits(first, second);
  const phases = lowBits(first, second);
  const addresses = i16x8.add(i16x8.splat(i16(input)), i16x8.shl(whole, 1));
  storeBlock(SCRATCH + 32, addresses);
  storeBlock(SCRATCH + 48, i16x8.add(i16x8.splat(i16(RESAMPLER_TAPS)), i16x8.shl(i16x8.shr_u(phases, 10), 3)));
  setVector(22, whole);
  setVector(23, phases);
  setScalar(Scalar.WetRamp, read<i16>(SCRATCH + 32 + 2 * 6));
  setScalar(Scalar.FilterBytes, read<i16>(SCRATCH + 32 + 2 * 2));
}

/** @inline */
function leaveConstants(state: u32): void {
  setVector(24, loadBlock(RESAMPLER_CONSTANTS + 0x70));
  setVector(25, loadBlock(RESAMPLER_CONSTANTS));
  setVector(26, loadBlock(RESAMPLER_CONSTANTS + 0x60));
  setVector(27, loadBlock(RESAMPLER_CONSTANTS + 0x50));
  setVector(28, loadBlock(RESAMPLER_CONSTANTS + 0x40));
  setVector(29, loadBlock(RESAMPLER_CONSTANTS + 0x30));
  setVector(31, loadBlock(RESAMPLER_CONSTANTS + 0x10));
  setScalar(Scalar.LeftRamp, SCRATCH + 32);
  setScalar(Scalar.RightRamp, state);
}

/** Writes `turns` vectors of output. @inline */
function interpolate(input: u32, output: u32, turns: u32, phase: u32, step: u32): void {
  const ones = v128.load(ONES);
  const parity = ~input & 1;
  const end = output + 16 * turns;
  let cursor = ~(((input >>> 1) << 16) + phase);
  let at = output;
  let products01: v128;
  let products23: v128;
  let products45: v128;
  let products67: v128;
  let windows45: v128;
  let samples: v128;
  fillOverhang();
  do {
    products01 = weigh(windows(cursor, step, parity), cursor, step);
    cursor = cursor - step - step;
    products23 = weigh(windows(cursor, step, parity), cursor, step);
    cursor = cursor - step - step;
    windows45 = windows(cursor, step, parity);
    products45 = weigh(windows45, cursor, step);
    cursor = cursor - step - step;
    products67 = weigh(windows(cursor, step, parity), cursor, step);
    cursor = cursor - step - step;
    samples = addPairs(addPairs(products01, products23, ones), addPairs(products45, products67, ones), ones);
    storeQuad(at, samples);
    at += 16;
  } while (at !== end);
  setVector(4, samples);
  setVector(5, folded(secondHalves(products23, products67)));
  setVector(6, folded(firstHalves(products23, products67)));
  setVector(7, folded(secondHalves(products01, products45)));
  setVector(8, folded(firstHalves(products01, products45)));
  setVector(16, firstHalves(windows45, windows45));
}

export function resample(w0: u32, w1: u32): u32 {
  const flags = byteOperand(w0);
  const output: u32 = read<u16>(OUTPUT_ADDRESS);
  const turns = turnsFor(read<i16>(BUFFER_BYTES), 16);
  const step = 2 * low(w0);
  if (flags & ResampleFlag.Init) {
    write<u64>(HISTORY, 0);
    write<u16>(PHASE, 0);
  } else {
    dmaRead(SCRATCH, w1, STATE_BYTES);
  }
  const input = prependHistory(read<u16>(INPUT_ADDRESS), flags);
  const phase: u32 = read<u16>(PHASE);
  interpolate(input, output, turns, phase, step);

  const position = phase + 8 * turns * step;
  leaveNextPositions(input, position, step);
  leaveConstants(rdramOperand(w1));
  write<u16>(PHASE, u16(position));
  const history = read<u64>(input + 2 * high(position));
  write<u64>(HISTORY, history);
  setVectorStart<u64>(16, history);
  dmaWrite(SCRATCH, w1, STATE_BYTES);
  return Base.Resample + Turn.Resample * turns + stateCycles(flags);
}

/** Here a position counts bytes from the start of DMEM. */
export function resampleHold(w0: u32, w1: u32): u32 {
  const output: i32 = read<i16>(OUTPUT_ADDRESS);
  const turns = turnsFor(read<i16>(BUFFER_BYTES), 8);
  let position = (u32(read<u16>(INPUT_ADDRESS)) << 16) | low(w1);
  let address: u32 = 0;
  let samples: u64 = 0;
  for (let turn: u32 = 0; turn < turns; turn++) {
    for (let i = 0; i < 4; i++) {
      address = high(position) & ~1;
      samples = (samples << 16) | read<u16>(address);
      position += 4 * low(w0);
    }
    write<u64>(output + 8 * turn, samples);
  }
  setVectorStart<u64>(1, samples);
  setScalar(Scalar.WetRamp, address);
  setScalar(Scalar.FilterBytes, output + 8 * turns);
  return Base.ResampleHold + Turn.ResampleHold * turns;
}
