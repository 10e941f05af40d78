/** An 8-tap FIR filter, run in place. Its state is the last eight input samples, then the taps it last used. */

import { dmaRead, dmaWrite } from "../dma";
import { loadBlock, loadQuad, read, storeBlock, storeQuad } from "../dmem";
import { FilterMode } from "../encoding.generated";
import { dot, repeatPair, shiftAndClamp, zero, zipFirst, zipSecond } from "../lanes";
import { byteOperand, low, turnsFor } from "../operands";
import { Scalar, scalar, setScalar, setVector, vector } from "../registers";
import { Base, Extra, Turn } from "./cycles";
import { SCRATCH } from "./layout";

const STATE_BYTES: u32 = 32;
const HISTORY: u32 = SCRATCH;
const OLD_TAPS: u32 = SCRATCH + 16;

/** The taps lie between two blocks of zeros, so that a load from either side gives them shifted. */
const TAPS: u32 = SCRATCH + 48;

/** For each pair of the 16 samples in reach, its weights in the first four outputs, then in the second four. */
const WEIGHTS: usize = memory.data(8 * 32, 16);

function setUp(w0: u32, w1: u32): u32 {
  setScalar(Scalar.FilterBytes, low(w0));
  storeBlock(TAPS - 16, zero());
  storeBlock(TAPS + 16, zero());
  dmaRead(TAPS, w1, 16);
  return Base.FilterSetUp;
}

/** The weight in each output of the sample `index` places after the first of the current eight. @inline */
function column(index: i32): v128 {
  return read<v128>(TAPS - 2 * index);
}

/** The taps in use are deliberately the mean of the new and the old, so a fresh filter starts at half strength. */
function prepareWeights(): void {
  const bias = i16x8.splat(i16.MIN_VALUE);
  const mean = i16x8.avgr_u(v128.xor(loadBlock(TAPS), bias), v128.xor(loadBlock(OLD_TAPS), bias));
  storeBlock(TAPS, v128.xor(mean, bias));
  storeBlock(OLD_TAPS, v128.xor(mean, bias));
  for (let pair = 0; pair < 8; pair++) {
    const earlier = pair === 0 ? zero() : column(2 * pair - 8);
    const later = column(2 * pair - 7);
    v128.store(32 * pair, zipFirst(earlier, later), WEIGHTS);
    v128.store(32 * pair, zipSecond(earlier, later), WEIGHTS + 16);
  }
  setVector(22, column(-6));
  setVector(23, column(-7));
  for (let index = 0; index < 8; index++) setVector(24 + index, column(index));
}

/** @inline */
function weighEight(samples: v128, weights: usize): v128 {
  const early = i32x4.add(
    dot(repeatPair(samples, 0), v128.load(weights)),
    dot(repeatPair(samples, 1), v128.load(weights + 32)),
  );
  const late = i32x4.add(
    dot(repeatPair(samples, 2), v128.load(weights + 64)),
    dot(repeatPair(samples, 3), v128.load(weights + 96)),
  );
  return i32x4.add(early, late);
}

/** @inline */
function weigh(history: v128, samples: v128, weights: usize): v128 {
  return i32x4.add(weighEight(history, weights), weighEight(samples, weights + 128));
}

/** Four rounded sums, less 8 bits. They need more than 32, so high and low bytes are weighed apart. @inline */
function sums(history: v128, samples: v128, weights: usize): v128 {
  const lowByte = i16x8.splat(0xff);
  const coarse = weigh(i16x8.shr_s(history, 8), i16x8.shr_s(samples, 8), weights);
  const fine = weigh(v128.and(history, lowByte), v128.and(samples, lowByte), weights);
  return i32x4.add(coarse, i32x4.shr_s(i32x4.add(fine, i32x4.splat(0x4000)), 8));
}

export function filter(w0: u32, w1: u32): u32 {
  const mode: i32 = byteOperand(w0);
  storeBlock(HISTORY, zero());
  storeBlock(OLD_TAPS, zero());
  if (mode >= FilterMode.SetUp) return setUp(w0, w1);
  if (mode === FilterMode.Continue) dmaRead(SCRATCH, w1, STATE_BYTES);
  prepareWeights();
  const turns = turnsFor(scalar(Scalar.FilterBytes), 16);
  const end = low(w0) + 16 * turns;
  let history = loadBlock(HISTORY);
  let samples = vector(16);
  for (let at = low(w0); at < end; at += 16) {
    samples = loadQuad(at, samples);
    storeQuad(at, shiftAndClamp(sums(history, samples, WEIGHTS), sums(history, samples, WEIGHTS + 16), 7));
    history = samples;
  }
  storeBlock(HISTORY, samples);
  dmaWrite(SCRATCH, w1, STATE_BYTES);
  setVector(16, samples);
  setScalar(Scalar.WetRamp, end);
  setScalar(Scalar.FilterBytes, scalar(Scalar.FilterBytes) - 16 * turns);
  return Base.Filter + Turn.Filter * turns + (mode === FilterMode.Continue ? Extra.FilterState : 0);
}
