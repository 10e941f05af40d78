/**
 * The volumes of the standard microcode's envelope. Each of eight samples has its own 16.16 volume on each side, which
 * every turn multiplies by a rate and holds at a target. They are kept four to a vector here, and only the state has
 * their whole and fractional parts apart.
 */

import { DMEM_BYTES, loadBlock, storeBlock } from "../dmem";
import { highBits, lowBits, zipFirst, zipSecond } from "../lanes";
import { vectorSample } from "../registers";
import { DRY, LEFT, RATE, RIGHT, saturate, spreadStep, WET } from "./common";

/** The register that holds the targets, rates and gains. */
export const SETTINGS: u32 = 24;

/** For each turn, the gains of the left, wet left, right and wet right bus. */
export const GAINS: usize = memory.data(64 * (DMEM_BYTES / 16), 16);

/** The vectors that are kept for each side. Loops read them in every turn, which leaves the registers to the volumes. */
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
export function rises(side: u32): bool {
  return setting(side + RATE) > 0;
}

/** @inline */
function setRate(side: u32, rate: i32): void {
  setRamp(side, Ramp.RateFraction, i32x4.splat(rate & 0xffff));
  setRamp(side, Ramp.RateWhole, i32x4.splat(rate >> 16));
}

/** @inline */
export function prepareRamp(side: u32): void {
  const target = setting(side) << 16;
  setRate(side, rateOf(side));
  setRamp(side, Ramp.Floor, i32x4.splat((rises(side) ? i32.MIN_VALUE : target) | 0x8000));
  setRamp(side, Ramp.Ceiling, i32x4.splat((rises(side) ? target : -1) | 0xffff));
}

/** @inline */
export function loadVolumes(side: u32, address: u32): void {
  setRamp(side, Ramp.First, zipFirst(loadBlock(address), loadBlock(address + 16)));
  setRamp(side, Ramp.Second, zipSecond(loadBlock(address), loadBlock(address + 16)));
}

/** @inline */
export function storeVolumes(side: u32, address: u32): void {
  storeBlock(address, highBits(ramp(side, Ramp.First), ramp(side, Ramp.Second)));
  storeBlock(address + 16, lowBits(ramp(side, Ramp.First), ramp(side, Ramp.Second)));
}

/** A side's present gains on its `DRY` or `WET` bus. @inline */
export function gainsOf(side: u32, bus: u32): v128 {
  const volumes = highBits(ramp(side, Ramp.First), ramp(side, Ramp.Second));
  return i16x8.q15mulr_sat_s(volumes, i16x8.splat(i16(setting(bus))));
}

/**
 * Holds whole parts at the target, and deliberately lets the fractions run on. A rise is compared as unsigned, so a
 * negative volume jumps to its target. @inline
 */
function held(volumes: v128, side: u32): v128 {
  return i16x8.min_u(i16x8.max_s(volumes, ramp(side, Ramp.Floor)), ramp(side, Ramp.Ceiling));
}

/** @inline */
function clampTo(value: i64, limit: i64): i32 {
  return i32(max(-limit - 1, min(value, limit)));
}

/** Spreads a side's first step over its eight volumes. @inline */
export function startRamp(side: u32, volume: i32): void {
  const next = clampTo(i64(volume) * rateOf(side), i32.MAX_VALUE);
  const step = (clampTo((next >> 16) - volume, i16.MAX_VALUE) << 16) | (next & 0xffff);
  setRamp(side, Ramp.First, held(spreadStep(volume, step, 0), side));
  setRamp(side, Ramp.Second, held(spreadStep(volume, step, 1), side));
}

/** A `gentle` step is for volumes that are not negative and a rate from 0 to under 2, and needs fewer products. @inline */
function stepped(volumes: v128, side: u32, gentle: bool): v128 {
  const rateFraction = ramp(side, Ramp.RateFraction);
  const rateWhole = ramp(side, Ramp.RateWhole);
  const whole = i32x4.shr_s(volumes, 16);
  const fraction = v128.and(volumes, i32x4.splat(0xffff));
  const smallest = i32x4.shr_u(i32x4.mul(fraction, rateFraction), 16);
  if (gentle) {
    const larger = i32x4.add(i32x4.mul(whole, rateFraction), i32x4.mul(volumes, rateWhole));
    return held(i32x4.min_u(i32x4.add(larger, smallest), i32x4.splat(i32.MAX_VALUE)), side);
  }
  const lower = i32x4.add(i32x4.mul(whole, rateFraction), smallest);
  const middle = i32x4.add(i32x4.mul(fraction, rateWhole), v128.and(lower, i32x4.splat(0xffff)));
  const carried = i32x4.add(i32x4.shr_s(lower, 16), i32x4.shr_s(middle, 16));
  return held(saturate(i32x4.add(i32x4.mul(whole, rateWhole), carried), middle), side);
}

export function stepRamp(side: u32): void {
  setRamp(side, Ramp.First, stepped(ramp(side, Ramp.First), side, false));
  setRamp(side, Ramp.Second, stepped(ramp(side, Ramp.Second), side, false));
}

/** @inline */
function hasNegative(first: v128, second: v128): bool {
  return i32x4.bitmask(v128.or(first, second)) !== 0;
}

/** The SDK asks for a steady volume with the steepest rate. Volumes that settle in one step go on at a rate of 1. */
function settle(side: u32): bool {
  const first = stepped(ramp(side, Ramp.First), side, false);
  const second = stepped(ramp(side, Ramp.Second), side, false);
  const changes = v128.or(v128.xor(first, stepped(first, side, false)), v128.xor(second, stepped(second, side, false)));
  if (v128.any_true(changes) || hasNegative(first, second)) return false;
  setRamp(side, Ramp.First, first);
  setRamp(side, Ramp.Second, second);
  setRate(side, 0x10000);
  return true;
}

/** @inline */
function isGentle(side: u32): bool {
  return u32(setting(side + RATE)) <= 1 && !hasNegative(ramp(side, Ramp.First), ramp(side, Ramp.Second));
}

/** @inline */
function stepTurns(turns: u32, gentle: bool): void {
  const dry = i16x8.splat(i16(setting(DRY)));
  const wet = i16x8.splat(i16(setting(WET)));
  let left0 = ramp(LEFT, Ramp.First);
  let left1 = ramp(LEFT, Ramp.Second);
  let right0 = ramp(RIGHT, Ramp.First);
  let right1 = ramp(RIGHT, Ramp.Second);
  let at: u32 = 0;
  do {
    left0 = stepped(left0, LEFT, gentle);
    left1 = stepped(left1, LEFT, gentle);
    right0 = stepped(right0, RIGHT, gentle);
    right1 = stepped(right1, RIGHT, gentle);
    v128.store(at, i16x8.q15mulr_sat_s(highBits(left0, left1), dry), GAINS);
    v128.store(at, i16x8.q15mulr_sat_s(highBits(left0, left1), wet), GAINS + 16);
    v128.store(at, i16x8.q15mulr_sat_s(highBits(right0, right1), dry), GAINS + 32);
    v128.store(at, i16x8.q15mulr_sat_s(highBits(right0, right1), wet), GAINS + 48);
    at += 64;
  } while (at < 64 * turns);
  setRamp(LEFT, Ramp.First, left0);
  setRamp(LEFT, Ramp.Second, left1);
  setRamp(RIGHT, Ramp.First, right0);
  setRamp(RIGHT, Ramp.Second, right1);
}

/** This is a function of its own, or the optimiser would merge its loop with the other. */
function stepSteepTurns(turns: u32): void {
  stepTurns(turns, false);
}

/** Takes `turns` steps on both sides, and fills in `GAINS`. */
export function findGains(turns: u32): void {
  if ((isGentle(LEFT) || settle(LEFT)) && (isGentle(RIGHT) || settle(RIGHT))) stepTurns(turns, true);
  else stepSteepTurns(turns);
}
