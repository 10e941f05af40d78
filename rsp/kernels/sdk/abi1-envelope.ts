/**
 * The standard microcode's envelope mixer. It adds a voice to the left and right buses and to two wet ones. Each of
 * eight samples has its own 16.16 volume on each side, which every turn multiplies by a rate and holds at a target.
 * The volumes are kept four to a vector here, and only the state has their whole and fractional parts apart.
 */

import { mixVector, mixWeighted, weightsOf } from "../buffers";
import { dmaRead, dmaWrite } from "../dma";
import { areApart, loadBlock, placeOf, read, storeBlock, storeQuad } from "../dmem";
import { SdkFlag } from "../encoding.generated";
import { highBits, lowBits, zipFirst, zipSecond } from "../lanes";
import { byteOperand, turnsFor } from "../operands";
import { reload, setVector, vector, vectorSample } from "../registers";
import {
  Base,
  BUFFER_BYTES,
  ENVELOPE_SETTINGS,
  Extra,
  INPUT_ADDRESS,
  LEFT_VOLUME,
  OUTPUT_ADDRESS,
  RIGHT_ADDRESS,
  RIGHT_VOLUME,
  resolve,
  SCRATCH,
  Turn,
  WET_LEFT_ADDRESS,
  WET_RIGHT_ADDRESS,
} from "./abi1-layout";
import {
  DRY,
  ENVELOPE_STATE_BYTES,
  LEFT,
  RATE,
  RIGHT,
  STATE_RIGHT,
  STATE_SETTINGS,
  saturate,
  spreadStep,
  WET,
} from "./common";

/** The registers that hold the settings, the input and the four buses. A misaligned buffer sees what they held. */
const SETTINGS: u32 = 24;
const INPUT: u32 = 17;
const DRY_LEFT: u32 = 29;
const DRY_RIGHT: u32 = 28;
const WET_LEFT: u32 = 27;
const WET_RIGHT: u32 = 26;

/** Without wet buses, both are mixed over and over into this one block. */
const NO_BUS: u32 = SCRATCH + ENVELOPE_STATE_BYTES;

const ONE: u32 = 0x10000;

/** The vectors that are kept for each side. */
enum Ramp {
  First,
  Second,
  RateFraction,
  RateWhole,
  Floor,
  Ceiling,
}

/** These are read in every turn. Kept in registers, they would push the volumes out, which every turn waits for. */
const DOUBLE_GAINS: usize = memory.data(2 * 16, 16);
const RAMPS: usize = memory.data(16 * (RIGHT + 6), 16);

/** @inline */
function ramp(side: u32, part: Ramp): v128 {
  return v128.load(16 * (side + part), RAMPS);
}

/** @inline */
function setRamp(side: u32, part: Ramp, value: v128): void {
  v128.store(16 * (side + part), value, RAMPS);
}

/** @inline */
function setting(offset: u32): i32 {
  return i16(vectorSample(SETTINGS, offset / 2));
}

/** @inline */
function rateOf(side: u32): i32 {
  return (setting(side + RATE) << 16) | (setting(side + RATE + 2) & 0xffff);
}

/** @inline */
function stateOf(side: u32): u32 {
  return side === LEFT ? SCRATCH : SCRATCH + STATE_RIGHT;
}

/** @inline */
function rises(side: u32): bool {
  return setting(side + RATE) > 0;
}

/** @inline */
function prepareRamp(side: u32): void {
  const target = setting(side) << 16;
  setRamp(side, Ramp.RateFraction, i32x4.splat(rateOf(side) & 0xffff));
  setRamp(side, Ramp.RateWhole, i32x4.splat(rateOf(side) >> 16));
  setRamp(side, Ramp.Floor, i32x4.splat((rises(side) ? i32.MIN_VALUE : target) | 0x8000));
  setRamp(side, Ramp.Ceiling, i32x4.splat((rises(side) ? target : -1) | 0xffff));
}

/**
 * Holds whole parts at the target, and deliberately lets the fractions run on. A rise is compared as unsigned, so a
 * negative volume jumps to its target. @inline
 */
function held(volumes: v128, side: u32): v128 {
  return i16x8.min_u(i16x8.max_s(volumes, ramp(side, Ramp.Floor)), ramp(side, Ramp.Ceiling));
}

/** Four volumes times the fraction of a rate. @inline */
function timesFraction(volumes: v128, rateFraction: v128): v128 {
  const fromFraction = i32x4.shr_u(i32x4.mul(v128.and(volumes, i32x4.splat(0xffff)), rateFraction), 16);
  return i32x4.add(i32x4.mul(i32x4.shr_s(volumes, 16), rateFraction), fromFraction);
}

/** @inline */
function stepped(volumes: v128, side: u32): v128 {
  const rateWhole = ramp(side, Ramp.RateWhole);
  const lower = timesFraction(volumes, ramp(side, Ramp.RateFraction));
  const fraction = v128.and(volumes, i32x4.splat(0xffff));
  const middle = i32x4.add(i32x4.mul(fraction, rateWhole), v128.and(lower, i32x4.splat(0xffff)));
  const carried = i32x4.add(i32x4.shr_s(lower, 16), i32x4.shr_s(middle, 16));
  return held(saturate(i32x4.add(i32x4.mul(i32x4.shr_s(volumes, 16), rateWhole), carried), middle), side);
}

/**
 * Volumes that are not negative need fewer products at the rates that drivers use: under 1 to fall, and from 1 to
 * under 2 to rise.
 */
enum Slope {
  Falling,
  Rising,
  Any,
}

/** @inline */
function steppedOn(slope: Slope, volumes: v128, side: u32): v128 {
  if (slope === Slope.Any) return stepped(volumes, side);
  const rateFraction = ramp(side, Ramp.RateFraction);
  if (slope === Slope.Falling) return i16x8.max_s(timesFraction(volumes, rateFraction), ramp(side, Ramp.Floor));
  const next = i32x4.min_u(i32x4.add(timesFraction(volumes, rateFraction), volumes), i32x4.splat(i32.MAX_VALUE));
  return i16x8.min_u(next, ramp(side, Ramp.Ceiling));
}

/** @inline */
function loadVolumes(side: u32, address: u32): void {
  setRamp(side, Ramp.First, zipFirst(loadBlock(address), loadBlock(address + 16)));
  setRamp(side, Ramp.Second, zipSecond(loadBlock(address), loadBlock(address + 16)));
}

/** @inline */
function storeVolumes(address: u32, first: v128, second: v128): void {
  storeBlock(address, highBits(first, second));
  storeBlock(address + 16, lowBits(first, second));
}

/** @inline */
function mixAt(bus: v128, input: v128, volumes: v128, gain: v128): v128 {
  return mixVector(bus, input, i16x8.q15mulr_sat_s(volumes, gain));
}

/** @inline */
function clampTo(value: i64, limit: i64): i32 {
  return i32(max(-limit - 1, min(value, limit)));
}

function mixRegisters(side: u32, dryRegister: u32, dry: u32, wetRegister: u32, wet: u32): void {
  const volumes = highBits(ramp(side, Ramp.First), ramp(side, Ramp.Second));
  setVector(dryRegister, mixAt(reload(dryRegister, dry), vector(INPUT), volumes, i16x8.splat(i16(setting(DRY)))));
  setVector(wetRegister, mixAt(reload(wetRegister, wet), vector(INPUT), volumes, i16x8.splat(i16(setting(WET)))));
}

/** Spreads a side's first step over eight volumes, and mixes the first eight samples at them. */
function startSide(side: u32, volumeAddress: u32, dryRegister: u32, dry: u32, wetRegister: u32, wet: u32): void {
  const volume: i32 = read<i16>(volumeAddress);
  const next = clampTo(i64(volume) * rateOf(side), i32.MAX_VALUE);
  const step = (clampTo((next >> 16) - volume, i16.MAX_VALUE) << 16) | (next & 0xffff);
  setRamp(side, Ramp.First, held(spreadStep(volume, step, 0), side));
  setRamp(side, Ramp.Second, held(spreadStep(volume, step, 1), side));
  mixRegisters(side, dryRegister, dry, wetRegister, wet);
  storeQuad(dry, vector(dryRegister));
  storeQuad(wet, vector(wetRegister));
}

/** The weights for four volumes that are not negative, given twice the gain. @inline */
function weightsAt(volumes: v128, doubleGain: v128): v128 {
  return weightsOf(i32x4.add(i32x4.mul(i32x4.shr_s(volumes, 16), doubleGain), i32x4.splat(0x8000)));
}

/** @inline */
function mixInto(place: usize, samples: v128, first: v128, second: v128, gain: u32, slope: Slope): void {
  const doubleGain = v128.load(8 * (gain - DRY), DOUBLE_GAINS);
  const mixed =
    slope !== Slope.Any
      ? mixWeighted(v128.load(place), samples, weightsAt(first, doubleGain), weightsAt(second, doubleGain))
      : mixAt(v128.load(place), samples, highBits(first, second), i16x8.splat(i16(setting(gain))));
  v128.store(place, mixed);
}

/** @inline */
function mixSideOn(slope: Slope, side: u32, bytes: u32, input: u32, dry: u32, wet: u32, wetStep: u32): void {
  let first = ramp(side, Ramp.First);
  let second = ramp(side, Ramp.Second);
  let source = placeOf(input, 16);
  let dryPlace = placeOf(dry, 16);
  let wetPlace = placeOf(wet, 16);
  const end = source - bytes;
  do {
    const samples = v128.load(source);
    first = steppedOn(slope, first, side);
    second = steppedOn(slope, second, side);
    mixInto(dryPlace, samples, first, second, DRY, slope);
    mixInto(wetPlace, samples, first, second, WET, slope);
    source -= 16;
    dryPlace -= 16;
    wetPlace -= wetStep;
  } while (source !== end);
  storeVolumes(stateOf(side), first, second);
}

// Each slope has a function of its own, or the optimiser would merge their loops.

function mixFalling(side: u32, bytes: u32, input: u32, dry: u32, wet: u32, wetStep: u32): void {
  mixSideOn(Slope.Falling, side, bytes, input, dry, wet, wetStep);
}

function mixRising(side: u32, bytes: u32, input: u32, dry: u32, wet: u32, wetStep: u32): void {
  mixSideOn(Slope.Rising, side, bytes, input, dry, wet, wetStep);
}

function mixSteady(side: u32, bytes: u32, input: u32, dry: u32, wet: u32, wetStep: u32): void {
  const volumes = highBits(ramp(side, Ramp.First), ramp(side, Ramp.Second));
  const dryGains = i16x8.q15mulr_sat_s(volumes, i16x8.splat(i16(setting(DRY))));
  const wetGains = i16x8.q15mulr_sat_s(volumes, i16x8.splat(i16(setting(WET))));
  let wetPlace = placeOf(wet, 16);
  let offset: u32 = 0;
  do {
    const samples = v128.load(placeOf(input, 16) - offset);
    const dryPlace = placeOf(dry, 16) - offset;
    v128.store(dryPlace, mixVector(v128.load(dryPlace), samples, dryGains));
    v128.store(wetPlace, mixVector(v128.load(wetPlace), samples, wetGains));
    wetPlace -= wetStep;
    offset += 16;
  } while (offset < bytes);
  storeVolumes(stateOf(side), ramp(side, Ramp.First), ramp(side, Ramp.Second));
}

/** Takes the next step if no later one would change the volumes again, and says whether it did. @inline */
function settles(side: u32): bool {
  const first = stepped(ramp(side, Ramp.First), side);
  const second = stepped(ramp(side, Ramp.Second), side);
  if (v128.any_true(v128.or(v128.xor(first, stepped(first, side)), v128.xor(second, stepped(second, side)))))
    return false;
  setRamp(side, Ramp.First, first);
  setRamp(side, Ramp.Second, second);
  return true;
}

/** Mixes one side on its own, which only buffers that are aligned and apart allow. */
function mixSide(side: u32, bytes: u32, input: u32, dry: u32, wet: u32, wetStep: u32): void {
  const hasNegative = i32x4.bitmask(v128.or(ramp(side, Ramp.First), ramp(side, Ramp.Second))) !== 0;
  const rate: u32 = hasNegative ? -1 : rateOf(side);
  if (rate < ONE) mixFalling(side, bytes, input, dry, wet, wetStep);
  else if (rate > ONE && rate < 2 * ONE) mixRising(side, bytes, input, dry, wet, wetStep);
  else if (settles(side)) mixSteady(side, bytes, input, dry, wet, wetStep);
  else mixSideOn(Slope.Any, side, bytes, input, dry, wet, wetStep);
}

/** @inline */
function mixPlain(bytes: u32, input: u32, left: u32, right: u32, wetLeft: u32, wetRight: u32): void {
  const last = bytes - 16;
  mixSide(LEFT, bytes, input, left, wetLeft, 16);
  mixSide(RIGHT, bytes, input, right, wetRight, 16);
  setVector(INPUT, loadBlock(input + last));
  setVector(DRY_LEFT, loadBlock(left + last));
  setVector(DRY_RIGHT, loadBlock(right + last));
  setVector(WET_LEFT, loadBlock(wetLeft + last));
  setVector(WET_RIGHT, loadBlock(wetRight + last));
}

/** The right send overwrites the left in every turn. The left one shows only in its register, after the last turn. */
function mixPlainWithoutWet(bytes: u32, input: u32, left: u32, right: u32): void {
  const last = bytes - 16;
  if (last > 0) {
    const block = loadBlock(NO_BUS);
    mixSide(LEFT, last, input, left, NO_BUS, 0);
    storeBlock(NO_BUS, block);
    mixSide(RIGHT, last, input, right, NO_BUS, 0);
    loadVolumes(LEFT, SCRATCH);
    loadVolumes(RIGHT, SCRATCH + STATE_RIGHT);
  }
  mixInOrder(16, input + last, left + last, right + last, NO_BUS, NO_BUS, 0);
}

/** Takes a side's next step, and mixes into the registers of its two buses. @inline */
function stepAndMix(side: u32, dryRegister: u32, dry: u32, wetRegister: u32, wet: u32): void {
  setRamp(side, Ramp.First, stepped(ramp(side, Ramp.First), side));
  setRamp(side, Ramp.Second, stepped(ramp(side, Ramp.Second), side));
  mixRegisters(side, dryRegister, dry, wetRegister, wet);
}

/** Loads and stores in the microcode's order, which decides overlaps, even with the state that it writes as it goes. */
function mixInOrder(bytes: u32, input: u32, left: u32, right: u32, wetLeft: u32, wetRight: u32, wetStep: u32): void {
  for (let offset: u32 = 0, wetOffset: u32 = 0; offset < bytes; offset += 16, wetOffset += wetStep) {
    reload(INPUT, input + offset);
    stepAndMix(LEFT, DRY_LEFT, left + offset, WET_LEFT, wetLeft + wetOffset);
    storeVolumes(SCRATCH, ramp(LEFT, Ramp.First), ramp(LEFT, Ramp.Second));
    stepAndMix(RIGHT, DRY_RIGHT, right + offset, WET_RIGHT, wetRight + wetOffset);
    storeQuad(left + offset, vector(DRY_LEFT));
    storeQuad(wetLeft + wetOffset, vector(WET_LEFT));
    storeQuad(right + offset, vector(DRY_RIGHT));
    storeQuad(wetRight + wetOffset, vector(WET_RIGHT));
  }
  storeVolumes(SCRATCH + STATE_RIGHT, ramp(RIGHT, Ramp.First), ramp(RIGHT, Ramp.Second));
}

/** Whether three buffers are aligned, and keep clear of each other and of the scratch area. @inline */
function arePlain(a: u32, b: u32, c: u32, bytes: u32): bool {
  const fit = ((a | b | c) & 15) === 0 && max(a, max(b, c)) + bytes <= SCRATCH;
  return fit && areApart(a, b, bytes) && areApart(a, c, bytes) && areApart(b, c, bytes);
}

export function envelopeMix(w0: u32, w1: u32): u32 {
  const state = resolve(w1);
  const isNew = (byteOperand(w0) & SdkFlag.Init) !== 0;
  const hasWet = (byteOperand(w0) & SdkFlag.Aux) !== 0;
  if (!isNew) dmaRead(SCRATCH, state, ENVELOPE_STATE_BYTES);
  setVector(SETTINGS, loadBlock(isNew ? ENVELOPE_SETTINGS : SCRATCH + STATE_SETTINGS));
  v128.store(DOUBLE_GAINS, i32x4.splat(2 * setting(DRY)));
  v128.store(DOUBLE_GAINS, i32x4.splat(2 * setting(WET)), 16);
  prepareRamp(LEFT);
  prepareRamp(RIGHT);
  let input: u32 = read<u16>(INPUT_ADDRESS);
  let left: u32 = read<u16>(OUTPUT_ADDRESS);
  let right: u32 = read<u16>(RIGHT_ADDRESS);
  let wetLeft: u32 = hasWet ? read<u16>(WET_LEFT_ADDRESS) : NO_BUS;
  let wetRight: u32 = hasWet ? read<u16>(WET_RIGHT_ADDRESS) : NO_BUS;
  const wetStep: u32 = hasWet ? 16 : 0;
  const turns = turnsFor(read<i16>(BUFFER_BYTES) - (isNew ? 16 : 0), 16);
  if (isNew) {
    reload(INPUT, input);
    startSide(LEFT, LEFT_VOLUME, DRY_LEFT, left, WET_LEFT, wetLeft);
    startSide(RIGHT, RIGHT_VOLUME, DRY_RIGHT, right, WET_RIGHT, wetRight);
    input += 16;
    left += 16;
    right += 16;
    wetLeft += wetStep;
    wetRight += wetStep;
  } else {
    loadVolumes(LEFT, SCRATCH);
    loadVolumes(RIGHT, SCRATCH + STATE_RIGHT);
  }
  const bytes = 16 * turns;
  const dryIsPlain = arePlain(input, left, right, bytes);
  if (dryIsPlain && !hasWet) {
    mixPlainWithoutWet(bytes, input, left, right);
  } else if (
    dryIsPlain &&
    arePlain(input, wetLeft, wetRight, bytes) &&
    arePlain(left, wetLeft, wetRight, bytes) &&
    arePlain(right, wetLeft, wetRight, bytes)
  ) {
    mixPlain(bytes, input, left, right, wetLeft, wetRight);
  } else {
    mixInOrder(bytes, input, left, right, wetLeft, wetRight, wetStep);
  }
  storeBlock(SCRATCH + STATE_SETTINGS, vector(SETTINGS));
  dmaWrite(SCRATCH, state, ENVELOPE_STATE_BYTES);
  const extra =
    (isNew ? Extra.EnvelopeStart : 0) + (hasWet ? 0 : Extra.NoWetBuses) + (rises(LEFT) ? 0 : Extra.FallingLeft);
  return Base.EnvelopeMix + Turn.EnvelopeMix * turns + extra;
}
