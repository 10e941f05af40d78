/** The envelope mixer, which adds a voice to the left, right and two wet buses at volumes that ramp every 8 samples. */

import { Base, Turn } from "./cycles";
import { loadBlock, storeBlock } from "./dmem";
import { EnvelopeFlag } from "./encoding.generated";
import { highBits, repeatPair, widenFirst, widenSecond, zero } from "./lanes";
import { MIXER_CONSTANTS } from "./layout";
import { blockOperand, byteOperand, high, low, turnsFor } from "./operands";
import {
  Scalar,
  scalar,
  setScalar,
  setVector,
  setVectorSample,
  setVectorStart,
  vector,
  vectorSample,
} from "./registers";

/** This register holds two volumes for each bus: for a turn's first eight samples, and for its second. */
const VOLUMES: u32 = 1;
const LEFT: u32 = 0;
const RIGHT: u32 = 2;
const WET: u32 = 4;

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

/** A turn covers two steps of a ramp. The doubling deliberately lasts, so a second mix ramps twice as fast. @inline */
function doubleRamp(ramp: Scalar): u32 {
  setScalar(ramp, scalar(ramp) << 1);
  return low(scalar(ramp)) * 0x10001;
}

/** What `flag` XORs samples with. The wet masks deliberately leave out the low bits, as the microcode's do. @inline */
function inversion(w0: u32, flag: u32): i32 {
  return -((w0 & flag) >>> i32(flag > 1));
}

/** One of the eight volumes, in every 32-bit lane. @inline */
function volumeAt(volumes: v128, index: i32): v128 {
  const pair = repeatPair(volumes, index >> 1);
  return index & 1 ? v128.and(pair, i32x4.splat(0xffff)) : i32x4.shr_u(pair, 16);
}

/** @inline */
function scale(samples: v128, volume: v128, invert: i32): v128 {
  const scaled = highBits(i32x4.mul(widenFirst(samples), volume), i32x4.mul(widenSecond(samples), volume));
  return v128.xor(scaled, i16x8.splat(i16(invert)));
}

export function envelopeMix(w0: u32, w1: u32): u32 {
  const turns = turnsFor((w0 >>> 8) & 0xff, 16);
  const swapped = (w0 & EnvelopeFlag.SwapWet) !== 0;
  const invertLeft = inversion(w0, EnvelopeFlag.InvertLeft);
  const invertRight = inversion(w0, EnvelopeFlag.InvertRight);
  const invertWetLeft = inversion(w0, EnvelopeFlag.InvertWetLeft);
  const invertWetRight = inversion(w0, EnvelopeFlag.InvertWetRight);
  const ramps = i32x4(0, doubleRamp(Scalar.WetRamp), doubleRamp(Scalar.RightRamp), doubleRamp(Scalar.LeftRamp));
  const input = blockOperand(w0);
  const left = (w1 >>> 20) & 0xff0;
  const right = (w1 >>> 12) & 0xff0;
  const wetLeft = (w1 >>> 4) & 0xff0;
  const wetRight = (w1 << 4) & 0xff0;
  let volumes = vector(VOLUMES);
  let samples0 = loadBlock(input);
  let sendLeft1 = zero();
  for (let at: u32 = 0; at < 32 * turns; at += 32) {
    const samples1 = loadBlock(input + at + 16);
    const left0 = scale(samples0, volumeAt(volumes, 0), invertLeft);
    const left1 = scale(samples1, volumeAt(volumes, 1), invertLeft);
    const right0 = scale(samples0, volumeAt(volumes, 2), invertRight);
    const right1 = scale(samples1, volumeAt(volumes, 3), invertRight);
    const sendLeft0 = scale(left0, volumeAt(volumes, 4), invertWetLeft);
    sendLeft1 = scale(left1, volumeAt(volumes, 5), invertWetLeft);
    const sendRight0 = scale(right0, volumeAt(volumes, 4), invertWetRight);
    const sendRight1 = scale(right1, volumeAt(volumes, 5), invertWetRight);
    const a = i16x8.add_sat_s(loadBlock(left + at), left0);
    const b = i16x8.add_sat_s(loadBlock(right + at), right0);
    const c = i16x8.add_sat_s(loadBlock(left + at + 16), left1);
    const d = i16x8.add_sat_s(loadBlock(right + at + 16), right1);
    const e = i16x8.add_sat_s(loadBlock(wetLeft + at), swapped ? sendRight0 : sendLeft0);
    const f = i16x8.add_sat_s(loadBlock(wetRight + at), swapped ? sendLeft0 : sendRight0);
    const g = i16x8.add_sat_s(loadBlock(wetLeft + at + 16), swapped ? sendRight1 : sendLeft1);
    const h = i16x8.add_sat_s(loadBlock(wetRight + at + 16), swapped ? sendLeft1 : sendRight1);
    storeBlock(left + at, a);
    storeBlock(right + at, b);
    storeBlock(left + at + 16, c);
    storeBlock(right + at + 16, d);
    storeBlock(wetLeft + at, e);
    storeBlock(wetRight + at, f);
    samples0 = loadBlock(input + at + 32);
    storeBlock(wetLeft + at + 16, g);
    storeBlock(wetRight + at + 16, h);
    volumes = i16x8.add(volumes, ramps);
  }
  setVector(VOLUMES, volumes);
  setVectorStart<u64>(
    2,
    (u64((invertLeft << 16) | low(invertRight)) << 32) | u64(u32((invertWetLeft << 16) | low(invertWetRight))),
  );
  setVector(3, loadBlock(MIXER_CONSTANTS));
  setVector(4, ramps);
  setVector(8, samples0);
  setVector(16, sendLeft1);
  setScalar(Scalar.FilterBytes, right + 32 * turns);
  return Base.EnvelopeMix + (swapped ? Turn.EnvelopeMixSwapped : Turn.EnvelopeMix) * turns;
}
