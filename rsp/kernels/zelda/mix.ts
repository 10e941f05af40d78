/** Commands that scale and combine buffers. Each loads and stores in the microcode's order, which decides overlaps. */

import { mixPlainTurns, mixVector } from "../buffers";
import { loadBlock, loadQuad, storeQuad } from "../dmem";
import { addWithCarry, shiftAndClamp, widenFirst, widenSecond, zero } from "../lanes";
import { blockOperand, byteOperand, high, low, turnsFor } from "../operands";
import { reload, Scalar, setScalar, setVector, setVectorStart, vector } from "../registers";
import { Base, Turn } from "./cycles";
import { MIXER_CONSTANTS } from "./layout";

export function mix(w0: u32, w1: u32): u32 {
  const turns = turnsFor(blockOperand(w0), 32);
  const gains = i16x8.splat(i16(w0));
  const mixed = mixPlainTurns(high(w1), low(w1), turns, 32, w0);
  let from = high(w1) + mixed;
  let to = low(w1) + mixed;
  let target0 = loadQuad(to, vector(27));
  let source0 = loadQuad(from, vector(29));
  let target1 = loadQuad(to + 16, vector(26));
  let source1 = loadQuad(from + 16, vector(28));
  for (let turn = mixed / 32; turn < turns; turn++) {
    const mixed0 = mixVector(target0, source0, gains);
    const mixed1 = mixVector(target1, source1, gains);
    from += 32;
    source0 = loadQuad(from, source0);
    storeQuad(to, mixed0);
    storeQuad(to + 16, mixed1);
    to += 32;
    target0 = loadQuad(to, mixed0);
    source1 = loadQuad(from + 16, source1);
    target1 = loadQuad(to + 16, mixed1);
  }
  setVector(26, target1);
  setVector(27, target0);
  setVector(28, source1);
  setVector(29, source0);
  setVector(31, loadBlock(MIXER_CONSTANTS));
  return Base.Mix + Turn.Mix * turns;
}

export function add(w0: u32, w1: u32): u32 {
  const turns = turnsFor(blockOperand(w0), 64);
  // The microcode tries to clear the carry by doubling v31. Deliberately, its top bits reach the first eight samples.
  let carry = i16x8.shr_s(vector(31), 15);
  setVector(31, i16x8.shl(vector(31), 1));
  reload(27, w1);
  for (let offset: u32 = 0; offset < 64 * turns; offset += 64) {
    const from = high(w1) + offset;
    const to = low(w1) + offset;
    setVector(27, addWithCarry(vector(27), reload(29, from), carry));
    setVector(26, i16x8.add_sat_s(reload(26, to + 16), reload(28, from + 16)));
    setVector(25, i16x8.add_sat_s(reload(25, to + 32), reload(23, from + 32)));
    setVector(24, i16x8.add_sat_s(reload(24, to + 48), reload(22, from + 48)));
    for (let i: u32 = 0; i < 4; i++) storeQuad(to + 16 * i, vector(27 - i));
    reload(27, to + 64);
    carry = zero();
  }
  return Base.Add + Turn.Add * turns;
}

/** The low 16 bits of twice each product, or all ones or all zeros where that is too large for 32 bits. @inline */
function doubledProduct(unsigned: v128, signed: v128): v128 {
  const first = i32x4.mul(i32x4.extend_high_i16x8_u(unsigned), widenFirst(signed));
  const second = i32x4.mul(i32x4.extend_low_i16x8_u(unsigned), widenSecond(signed));
  const excess = shiftAndClamp(first, second, 30);
  const lowBits = i16x8.shl(i16x8.mul(unsigned, signed), 1);
  return v128.andnot(v128.or(lowBits, i16x8.gt_s(excess, zero())), i16x8.lt_s(excess, i16x8.splat(-1)));
}

export function multiply(w0: u32, w1: u32): u32 {
  const turns = turnsFor(low(w0), 32);
  reload(29, high(w1));
  reload(28, high(w1) + 16);
  for (let offset: u32 = 0; offset < 32 * turns; offset += 32) {
    setVector(27, i16x8.mul(vector(28), vector(29)));
    setVector(26, doubledProduct(vector(28), vector(29)));
    storeQuad(w1 + offset + 16, vector(27));
    storeQuad(w1 + offset, vector(26));
    reload(29, high(w1) + offset + 32);
    reload(28, high(w1) + offset + 48);
  }
  setVector(31, loadBlock(MIXER_CONSTANTS));
  return Base.Multiply + Turn.Multiply * turns;
}

/** @inline */
function amplify(samples: v128, sixteenths: u32): v128 {
  const factor = i32x4.splat(sixteenths);
  return shiftAndClamp(i32x4.mul(widenFirst(samples), factor), i32x4.mul(widenSecond(samples), factor), 4);
}

export function gain(w0: u32, w1: u32): u32 {
  const turns = turnsFor(low(w0), 32);
  const sixteenths = byteOperand(w0);
  for (let offset: u32 = 0; offset < 32 * turns; offset += 32) {
    const at = high(w1) + offset;
    setVector(4, amplify(reload(1, at), sixteenths));
    setVector(5, amplify(reload(2, at + 16), sixteenths));
    storeQuad(at, vector(4));
    storeQuad(at + 16, vector(5));
  }
  const whole = sixteenths >>> 4;
  setVectorStart<u32>(3, (whole << 16) | low(sixteenths << 12));
  setScalar(Scalar.FilterBytes, whole);
  return Base.Gain + Turn.Gain * turns;
}
