/** The envelope mixer's commands. It adds a voice to the left, right and two wet buses, at volumes that ramp. */

import { areApart, isPlainSpan, loadBlock, placeOf, storeBlock } from "../dmem";
import { EnvelopeFlag } from "../encoding.generated";
import { zero } from "../lanes";
import { blockOperand, byteOperand, high, low, turnsFor } from "../operands";
import { Scalar, scalar, setScalar, setVector, setVectorSample, vector } from "../registers";
import { Base, Turn } from "./cycles";
import { LEFT, mixTurns, prepareMix, RIGHT, VOLUMES, WET } from "./envelope-loop";
import { MIXER_CONSTANTS } from "./layout";

/** The register that holds the input's next eight samples, which are read ahead. */
const NEXT_INPUT: u32 = 8;

/** @inline */
function setVolume(bus: u32, volume: u32, ramp: Scalar): void {
  setVectorSample(VOLUMES, bus, volume);
  setVectorSample(VOLUMES, bus + 1, volume + scalar(ramp));
}

/** @inline */
export function setRamps(w0: u32, w1: u32): u32 {
  setScalar(Scalar.LeftRamp, high(w1));
  setScalar(Scalar.RightRamp, low(w1));
  setScalar(Scalar.WetRamp, low(w0));
  setVector(VOLUMES, zero());
  setVolume(WET, byteOperand(w0) << 8, Scalar.WetRamp);
  return Base.SetRamps;
}

/** @inline */
export function setVolumes(w1: u32): u32 {
  setVolume(LEFT, high(w1), Scalar.LeftRamp);
  setVolume(RIGHT, low(w1), Scalar.RightRamp);
  return Base.SetVolumes;
}

/** The DMEM address of a bus: left, right, wet left or wet right. @inline */
function busAddress(w1: u32, bus: u32): u32 {
  return ((w1 >>> (24 - 8 * bus)) & 0xff) << 4;
}

/** @inline */
function busPlace(w1: u32, bus: u32): usize {
  return placeOf(busAddress(w1, bus), 16);
}

/** Whether the buses neither wrap nor overlap each other or the input, with the block after it that is read ahead. */
function arePlain(input: u32, w1: u32, bytes: u32): bool {
  if (!isPlainSpan(input, bytes + 16)) return false;
  for (let bus: u32 = 0; bus < 4; bus++) {
    const address = busAddress(w1, bus);
    if (!isPlainSpan(address, bytes) || !areApart(input, address, bytes + 16)) return false;
    for (let other: u32 = 0; other < bus; other++) if (!areApart(address, busAddress(w1, other), bytes)) return false;
  }
  return true;
}

/** The operands that `arePlain` last accepted. Nearly every voice has the same. */
let plainOperands: u64 = u64.MAX_VALUE;

/** @inline */
function canMixInPlace(input: u32, w1: u32, bytes: u32): bool {
  const operands = (u64((input << 16) | bytes) << 32) | w1;
  if (operands === plainOperands) return true;
  if (!arePlain(input, w1, bytes)) return false;
  plainOperands = operands;
  return true;
}

/** One turn of each bus, then of the input. */
const COPIES: usize = memory.data(5 * 32, 16);
const INPUT_COPY: u32 = 4;

/** @inline */
function copyPlace(buffer: u32, half: u32): usize {
  return COPIES + 32 * buffer + 16 - 16 * half;
}

/** @inline */
function storeCopy(w1: u32, bus: u32, half: u32, offset: u32): void {
  storeBlock(busAddress(w1, bus) + offset + 16 * half, v128.load(copyPlace(bus, half)));
}

/** Mixes copies a turn at a time, and loads and stores them in the microcode's order, which decides overlaps. */
function mixOverlapping(w0: u32, w1: u32, turns: u32): void {
  const input = blockOperand(w0);
  setVector(NEXT_INPUT, loadBlock(input));
  for (let offset: u32 = 0; offset < 32 * turns; offset += 32) {
    v128.store(copyPlace(INPUT_COPY, 0), vector(NEXT_INPUT));
    v128.store(copyPlace(INPUT_COPY, 1), loadBlock(input + offset + 16));
    for (let bus: u32 = 0; bus < 4; bus++) {
      v128.store(copyPlace(bus, 0), loadBlock(busAddress(w1, bus) + offset));
      v128.store(copyPlace(bus, 1), loadBlock(busAddress(w1, bus) + offset + 16));
    }
    mixTurns(w0, 1, copyPlace(INPUT_COPY, 0), copyPlace(0, 0), copyPlace(1, 0), copyPlace(2, 0), copyPlace(3, 0));
    for (let bus: u32 = 0; bus < 2; bus++) storeCopy(w1, bus, 0, offset);
    for (let bus: u32 = 0; bus < 2; bus++) storeCopy(w1, bus, 1, offset);
    for (let bus: u32 = 2; bus < 4; bus++) storeCopy(w1, bus, 0, offset);
    setVector(NEXT_INPUT, loadBlock(input + offset + 32));
    for (let bus: u32 = 2; bus < 4; bus++) storeCopy(w1, bus, 1, offset);
  }
}

/** @inline */
export function envelopeMix(w0: u32, w1: u32): u32 {
  const turns = turnsFor((w0 >>> 8) & 0xff, 16);
  const input = blockOperand(w0);
  prepareMix(w0);
  if (canMixInPlace(input, w1, 32 * turns)) {
    mixTurns(w0, turns, placeOf(input, 16), busPlace(w1, 0), busPlace(w1, 1), busPlace(w1, 2), busPlace(w1, 3));
    setVector(NEXT_INPUT, loadBlock(input + 32 * turns));
  } else {
    mixOverlapping(w0, w1, turns);
  }
  setVector(3, loadBlock(MIXER_CONSTANTS));
  setScalar(Scalar.FilterBytes, busAddress(w1, 1) + 32 * turns);
  return Base.EnvelopeMix + (w0 & EnvelopeFlag.SwapWet ? Turn.EnvelopeMixSwapped : Turn.EnvelopeMix) * turns;
}
