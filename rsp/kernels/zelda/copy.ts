/** Commands that move samples about in DMEM. Each loads and stores in the microcode's order, which decides overlaps. */

import { clearVectors, moveVectors } from "../buffers";
import { isUnbroken, loadQuad, placeOf, read, readHalf, storeQuad, write } from "../dmem";
import { firstHalf, highBits, zipSecond } from "../lanes";
import { blockOperand, byteOperand, high, low, turnsFor } from "../operands";
import { Scalar, setScalar, setVector, setVectorStart, vector } from "../registers";
import { Base, Empty, Turn } from "./cycles";

export function clear(w0: u32, w1: u32): u32 {
  if (low(w1) === 0) return Empty.Command;
  const turns = turnsFor(low(w1), 16);
  clearVectors(w0, turns);
  return Base.Clear + Turn.Clear * turns;
}

export function move(w0: u32, w1: u32): u32 {
  if (low(w1) === 0) return Empty.Command;
  const turns = turnsFor(low(w1), 16);
  moveVectors(low(w0), high(w1), turns);
  return Base.Move + Turn.Move * turns;
}

/** The US Majora's Mask form of `move`, which rounds up to a sample rather than to 16 bytes. */
export function moveExactly(w0: u32, w1: u32): u32 {
  const samples = turnsFor(low(w1), 2);
  const vectors = low(w1) >>> 4;
  if (vectors > 0) moveVectors(low(w0), high(w1), vectors);
  for (let i: u32 = 8 * vectors; i < samples; i++) write<u16>(high(w1) + 2 * i, read<u16>(w0 + 2 * i));
  return Base.Move + Turn.Move * vectors + Turn.MoveSample * (samples - 8 * vectors);
}

export function moveBlocks(w0: u32, w1: u32): u32 {
  const blocks = turnsFor(byteOperand(w0), 1);
  const turns = blocks * turnsFor(low(w1), 32);
  let first = vector(1);
  let second = vector(2);
  for (let offset: u32 = 0; offset < 32 * turns; offset += 32) {
    first = loadQuad(w0 + offset, first);
    second = loadQuad(w0 + offset + 16, second);
    storeQuad(high(w1) + offset, first);
    storeQuad(high(w1) + offset + 16, second);
  }
  setVector(1, first);
  setVector(2, second);
  setScalar(Scalar.FilterBytes, byteOperand(w0) - blocks);
  return Base.MoveBlocks + Turn.MoveBlocksOuter * blocks + Turn.MoveBlocks * turns;
}

export function duplicate(w0: u32, w1: u32): u32 {
  const copies = turnsFor(byteOperand(w0), 1);
  for (let i: u32 = 0; i < 8; i++) setVector(1 + i, loadQuad(w0 + 16 * i, vector(1 + i)));
  for (let i: u32 = 0; i < 8 * copies; i++) storeQuad(high(w1) + 16 * i, vector(1 + (i & 7)));
  setScalar(Scalar.FilterBytes, byteOperand(w0) - copies);
  return Base.Duplicate + Turn.Duplicate * copies;
}

export function interleave(w0: u32, w1: u32): u32 {
  const turns = turnsFor(blockOperand(w0), 8);
  const bytes: u32 = 8 * turns;
  let left: v128;
  let right: v128;
  let offset: u32 = 0;
  if (isUnbroken(high(w1), bytes) && isUnbroken(low(w1), bytes) && isUnbroken(low(w0), 2 * bytes)) {
    do {
      left = v128.load64_splat(placeOf(high(w1), 8) - offset);
      right = v128.load64_splat(placeOf(low(w1), 8) - offset);
      v128.store(placeOf(low(w0), 16) - 2 * offset, zipSecond(left, right));
      offset += 8;
    } while (offset < bytes);
  } else {
    do {
      left = readHalf(high(w1) + offset);
      right = readHalf(w1 + offset);
      write<v128>(w0 + 2 * offset, zipSecond(left, right));
      offset += 8;
    } while (offset < bytes);
  }
  setVectorStart<u64>(1, firstHalf(left));
  setVectorStart<u64>(2, firstHalf(right));
  return Base.Interleave + Turn.Interleave * turns;
}

export function decimate(w0: u32, w1: u32): u32 {
  const turns = turnsFor(low(w0), 8);
  const unbroken = isUnbroken(high(w1), 32 * turns) && isUnbroken(low(w1), 16 * turns);
  let kept: v128;
  let offset: u32 = 0;
  do {
    const from = high(w1) + 2 * offset;
    if (unbroken) {
      kept = highBits(v128.load(placeOf(from, 32), 16), v128.load(placeOf(from, 32)));
      v128.store(placeOf(low(w1) + offset, 16), kept);
    } else {
      kept = highBits(read<v128>(from), read<v128>(from + 16));
      write<v128>(w1 + offset, kept);
    }
    offset += 16;
  } while (offset < 16 * turns);
  setVectorStart<u32>(1, i32x4.extract_lane(kept, 3));
  setVectorStart<u32>(2, i32x4.extract_lane(kept, 2));
  setVectorStart<u32>(3, i32x4.extract_lane(kept, 1));
  setVectorStart<u32>(4, i32x4.extract_lane(kept, 0));
  return Base.Decimate + Turn.Decimate * turns;
}
