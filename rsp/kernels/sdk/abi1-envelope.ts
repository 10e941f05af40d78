/**
 * The standard microcode's envelope mixer. It adds a voice to the left and right buses and to two wet ones. Each of
 * eight samples has its own 16.16 volume on each side, which every turn multiplies by a rate and holds at a target.
 * The volumes are kept four to a vector here, and only the state has their whole and fractional parts apart.
 */

import { mixVector } from "../buffers";
import { dmaRead, dmaWrite } from "../dma";
import { loadBlock, read, storeBlock, storeQuad } from "../dmem";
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

/** The vectors that are kept for each side. */
enum Ramp {
  First,
  Second,
  RateFraction,
  RateWhole,
  Floor,
  Ceiling,
}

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

/** Whether a side has no negative volume and a rate from 0 to just under 2, so that a step needs fewer products. @inline */
function isGentle(side: u32): bool {
  return (
    u32(setting(side + RATE)) <= 1 && i32x4.bitmask(v128.or(ramp(side, Ramp.First), ramp(side, Ramp.Second))) === 0
  );
}

/** @inline */
function stepped(volumes: v128, side: u32, gentle: bool): v128 {
  const whole = i32x4.shr_s(volumes, 16);
  const fraction = v128.and(volumes, i32x4.splat(0xffff));
  const rateFraction = ramp(side, Ramp.RateFraction);
  const rateWhole = ramp(side, Ramp.RateWhole);
  const lower = i32x4.add(i32x4.mul(whole, rateFraction), i32x4.shr_u(i32x4.mul(fraction, rateFraction), 16));
  if (gentle)
    return held(i32x4.min_u(i32x4.add(lower, i32x4.mul(volumes, rateWhole)), i32x4.splat(i32.MAX_VALUE)), side);
  const middle = i32x4.add(i32x4.mul(fraction, rateWhole), v128.and(lower, i32x4.splat(0xffff)));
  const carried = i32x4.add(i32x4.shr_s(lower, 16), i32x4.shr_s(middle, 16));
  return held(saturate(i32x4.add(i32x4.mul(whole, rateWhole), carried), middle), side);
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

/** Spreads a side's first step over eight volumes, and mixes the first eight samples at them. */
function startSide(side: u32, volumeAddress: u32, dryRegister: u32, dry: u32, wetRegister: u32, wet: u32): void {
  const volume: i32 = read<i16>(volumeAddress);
  const next = clampTo(i64(volume) * rateOf(side), i32.MAX_VALUE);
  const step = (clampTo((next >> 16) - volume, i16.MAX_VALUE) << 16) | (next & 0xffff);
  setRamp(side, Ramp.First, held(spreadStep(volume, step, 0), side));
  setRamp(side, Ramp.Second, held(spreadStep(volume, step, 1), side));
  const volumes = highBits(ramp(side, Ramp.First), ramp(side, Ramp.Second));
  setVector(dryRegister, mixAt(reload(dryRegister, dry), vector(INPUT), volumes, i16x8.splat(i16(setting(DRY)))));
  setVector(wetRegister, mixAt(reload(wetRegister, wet), vector(INPUT), volumes, i16x8.splat(i16(setting(WET)))));
  storeQuad(dry, vector(dryRegister));
  storeQuad(wet, vector(wetRegister));
}

/** @inline */
function loadBus(register: u32, address: u32, plain: bool): v128 {
  return plain ? loadBlock(address) : reload(register, address);
}

/** @inline */
function storeBus(register: u32, address: u32, samples: v128, plain: bool): void {
  if (plain) storeBlock(address, samples);
  else storeQuad(address, samples);
  setVector(register, samples);
}

/** `plain` buffers are aligned and keep clear of the state, which the microcode writes as it goes. @inline */
function mixTurns(
  bytes: u32,
  input: u32,
  left: u32,
  right: u32,
  wetLeft: u32,
  wetRight: u32,
  wetMask: u32,
  plain: bool,
  gentle: bool,
): void {
  const dry = i16x8.splat(i16(setting(DRY)));
  const wet = i16x8.splat(i16(setting(WET)));
  let left0 = ramp(LEFT, Ramp.First);
  let left1 = ramp(LEFT, Ramp.Second);
  let right0 = ramp(RIGHT, Ramp.First);
  let right1 = ramp(RIGHT, Ramp.Second);
  let samples: v128;
  let offset: u32 = 0;
  do {
    const wetOffset = offset & wetMask;
    samples = loadBus(INPUT, input + offset, plain);
    left0 = stepped(left0, LEFT, gentle);
    left1 = stepped(left1, LEFT, gentle);
    const lefts = highBits(left0, left1);
    const toLeft = mixAt(loadBus(DRY_LEFT, left + offset, plain), samples, lefts, dry);
    const toWetLeft = mixAt(loadBus(WET_LEFT, wetLeft + wetOffset, plain), samples, lefts, wet);
    if (!plain) storeVolumes(SCRATCH, left0, left1);
    right0 = stepped(right0, RIGHT, gentle);
    right1 = stepped(right1, RIGHT, gentle);
    const rights = highBits(right0, right1);
    const toRight = mixAt(loadBus(DRY_RIGHT, right + offset, plain), samples, rights, dry);
    const toWetRight = mixAt(loadBus(WET_RIGHT, wetRight + wetOffset, plain), samples, rights, wet);
    storeBus(DRY_LEFT, left + offset, toLeft, plain);
    storeBus(WET_LEFT, wetLeft + wetOffset, toWetLeft, plain);
    storeBus(DRY_RIGHT, right + offset, toRight, plain);
    storeBus(WET_RIGHT, wetRight + wetOffset, toWetRight, plain);
    offset += 16;
  } while (offset < bytes);
  setVector(INPUT, samples);
  if (plain) storeVolumes(SCRATCH, left0, left1);
  storeVolumes(SCRATCH + STATE_RIGHT, right0, right1);
}

/** @inline */
function isPlain(address: u32, bytes: u32): bool {
  return (address & 15) === 0 && address + bytes <= SCRATCH;
}

export function envelopeMix(w0: u32, w1: u32): u32 {
  const state = resolve(w1);
  const isNew = (byteOperand(w0) & SdkFlag.Init) !== 0;
  const hasWet = (byteOperand(w0) & SdkFlag.Aux) !== 0;
  if (!isNew) dmaRead(SCRATCH, state, ENVELOPE_STATE_BYTES);
  setVector(SETTINGS, loadBlock(isNew ? ENVELOPE_SETTINGS : SCRATCH + STATE_SETTINGS));
  prepareRamp(LEFT);
  prepareRamp(RIGHT);
  let input: u32 = read<u16>(INPUT_ADDRESS);
  let left: u32 = read<u16>(OUTPUT_ADDRESS);
  let right: u32 = read<u16>(RIGHT_ADDRESS);
  let wetLeft: u32 = hasWet ? read<u16>(WET_LEFT_ADDRESS) : NO_BUS;
  let wetRight: u32 = hasWet ? read<u16>(WET_RIGHT_ADDRESS) : NO_BUS;
  const wetMask = hasWet ? u32.MAX_VALUE : 0;
  const turns = turnsFor(read<i16>(BUFFER_BYTES) - (isNew ? 16 : 0), 16);
  if (isNew) {
    reload(INPUT, input);
    startSide(LEFT, LEFT_VOLUME, DRY_LEFT, left, WET_LEFT, wetLeft);
    startSide(RIGHT, RIGHT_VOLUME, DRY_RIGHT, right, WET_RIGHT, wetRight);
    input += 16;
    left += 16;
    right += 16;
    wetLeft += 16 & wetMask;
    wetRight += 16 & wetMask;
  } else {
    loadVolumes(LEFT, SCRATCH);
    loadVolumes(RIGHT, SCRATCH + STATE_RIGHT);
  }
  const bytes = 16 * turns;
  const wetIsPlain = !hasWet || (isPlain(wetLeft, bytes) && isPlain(wetRight, bytes));
  // Constant arguments compile faster loops for what drivers send.
  if (!(wetIsPlain && isPlain(input, bytes) && isPlain(left, bytes) && isPlain(right, bytes))) {
    mixTurns(bytes, input, left, right, wetLeft, wetRight, wetMask, false, false);
  } else if (isGentle(LEFT) && isGentle(RIGHT)) {
    mixTurns(bytes, input, left, right, wetLeft, wetRight, wetMask, true, true);
  } else {
    mixTurns(bytes, input, left, right, wetLeft, wetRight, wetMask, true, false);
  }
  storeBlock(SCRATCH + STATE_SETTINGS, vector(SETTINGS));
  dmaWrite(SCRATCH, state, ENVELOPE_STATE_BYTES);
  const extra =
    (isNew ? Extra.EnvelopeStart : 0) + (hasWet ? 0 : Extra.NoWetBuses) + (rises(LEFT) ? 0 : Extra.FallingLeft);
  return Base.EnvelopeMix + Turn.EnvelopeMix * turns + extra;
}
