/**
 * The envelope mixer's arithmetic, on buffers that do not overlap. A turn is 16 samples, each half with its own volumes.
 * WebAssembly has no multiply that keeps the top 16 bits, so even and odd samples are scaled apart, in 32-bit lanes.
 */

import { EnvelopeFlag } from "../encoding.generated";
import { low } from "../operands";
import { Scalar, scalar, setScalar, setVector, setVectorSample, vector, vectorPlace, vectorSample } from "../registers";

/** The register that holds the volumes, two to a bus, and where each bus's are. The wet buses share theirs. */
export const VOLUMES: u32 = 1;
export const LEFT: u32 = 0;
export const RIGHT: u32 = 2;
export const WET: u32 = 4;

const INVERSIONS: u32 = 2;
const RAMPS: u32 = 4;

/** Each bus's ramp in every 32-bit lane. Adding it in 16-bit lanes makes a volume wrap, as on the RSP. */
const SPREAD_RAMPS: usize = memory.data(3 * 16, 16);

/** A turn covers two steps of a ramp. The doubling deliberately lasts, so a second mix ramps twice as fast. @inline */
function doubleRamp(ramp: Scalar, bus: u32): u32 {
  setScalar(ramp, scalar(ramp) << 1);
  v128.store(8 * bus, i32x4.splat(low(scalar(ramp))), SPREAD_RAMPS);
  return low(scalar(ramp)) * 0x10001;
}

/** What `flag` XORs samples with. The wet masks deliberately leave out the low bits, as the microcode's do. @inline */
function inversion(w0: u32, flag: u32): i32 {
  return -((w0 & flag) >>> i32(flag > 1));
}

/** @inline */
export function prepareMix(w0: u32): void {
  setVectorSample(INVERSIONS, 0, inversion(w0, EnvelopeFlag.InvertLeft));
  setVectorSample(INVERSIONS, 1, inversion(w0, EnvelopeFlag.InvertRight));
  setVectorSample(INVERSIONS, 2, inversion(w0, EnvelopeFlag.InvertWetLeft));
  setVectorSample(INVERSIONS, 3, inversion(w0, EnvelopeFlag.InvertWetRight));
  const left = doubleRamp(Scalar.LeftRamp, LEFT);
  const right = doubleRamp(Scalar.RightRamp, RIGHT);
  setVector(RAMPS, i32x4(0, doubleRamp(Scalar.WetRamp, WET), right, left));
}

/** @inline */
function ramped(volume: v128, bus: u32): v128 {
  return i16x8.add(volume, v128.load(8 * bus, SPREAD_RAMPS));
}

/** @inline */
function inverted(samples: v128, output: u32, inverts: bool): v128 {
  return inverts ? v128.xor(samples, v128.load16_splat(vectorPlace(INVERSIONS, output))) : samples;
}

/** The top half of each 32-bit lane, as a 32-bit value. @inline */
function tops(lanes: v128): v128 {
  return i32x4.shr_s(lanes, 16);
}

/** Eight samples: the top halves of the lanes of `even`, with the bottom halves of those of `odd` between. @inline */
function weave(even: v128, odd: v128): v128 {
  return v128.shuffle<i16>(odd, even, 0, 9, 2, 11, 4, 13, 6, 15);
}

/** @inline */
function addTo(place: usize, samples: v128): void {
  v128.store(place, i16x8.add_sat_s(v128.load(place), samples));
}

/** Adds eight samples to the dry and wet bus of side 0 or 1, and returns what the wet one got. @inline */
function mixSide(side: u32, samples: v128, dry: usize, wet: usize, volume: v128, wetVolume: v128, inverts: bool): v128 {
  const even = inverted(i32x4.mul(tops(samples), volume), side, inverts);
  const odd = tops(inverted(i32x4.mul(tops(i32x4.shl(samples, 16)), volume), side, inverts));
  const send = inverted(weave(i32x4.mul(tops(even), wetVolume), tops(i32x4.mul(odd, wetVolume))), 2 + side, inverts);
  addTo(dry, weave(even, odd));
  addTo(wet, send);
  return send;
}

/** A bus's volume for the first or second half of a turn, in every 32-bit lane. @inline */
function volumeOf(bus: u32, half: u32): v128 {
  return i32x4.splat(vectorSample(VOLUMES, bus + half));
}

/** @inline */
function mixBuses(
  turns: u32,
  input: usize,
  left: usize,
  right: usize,
  leftSend: usize,
  rightSend: usize,
  inverts: bool,
): void {
  let firstLeft = volumeOf(LEFT, 0);
  let firstRight = volumeOf(RIGHT, 0);
  let firstWet = volumeOf(WET, 0);
  let secondLeft = volumeOf(LEFT, 1);
  let secondRight = volumeOf(RIGHT, 1);
  let secondWet = volumeOf(WET, 1);
  let send: v128;
  let back: u32 = 0;
  do {
    const first = v128.load(input - back);
    mixSide(0, first, left - back, leftSend - back, firstLeft, firstWet, inverts);
    mixSide(1, first, right - back, rightSend - back, firstRight, firstWet, inverts);
    back += 16;
    const second = v128.load(input - back);
    send = mixSide(0, second, left - back, leftSend - back, secondLeft, secondWet, inverts);
    mixSide(1, second, right - back, rightSend - back, secondRight, secondWet, inverts);
    back += 16;
    firstLeft = ramped(firstLeft, LEFT);
    firstRight = ramped(firstRight, RIGHT);
    firstWet = ramped(firstWet, WET);
    secondLeft = ramped(secondLeft, LEFT);
    secondRight = ramped(secondRight, RIGHT);
    secondWet = ramped(secondWet, WET);
  } while (back < 32 * turns);
  setVector(16, send);
}

/** Few voices invert anything. This is a function of its own, or the optimiser would merge its loop with the other. */
function mixInverted(turns: u32, input: usize, left: usize, right: usize, leftSend: usize, rightSend: usize): void {
  mixBuses(turns, input, left, right, leftSend, rightSend, true);
}

/** Each buffer is given by the place of its first eight samples. @inline */
export function mixTurns(
  w0: u32,
  turns: u32,
  input: usize,
  left: usize,
  right: usize,
  wetLeft: usize,
  wetRight: usize,
): void {
  const leftSend = w0 & EnvelopeFlag.SwapWet ? wetRight : wetLeft;
  const rightSend = w0 & EnvelopeFlag.SwapWet ? wetLeft : wetRight;
  if (w0 & (EnvelopeFlag.SwapWet - 1)) mixInverted(turns, input, left, right, leftSend, rightSend);
  else mixBuses(turns, input, left, right, leftSend, rightSend, false);
  setVector(VOLUMES, i16x8.add(vector(VOLUMES), i16x8.mul(vector(RAMPS), i16x8.splat(i16(turns)))));
}
