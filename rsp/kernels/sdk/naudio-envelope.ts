/**
 * The n_audio microcode's envelope mixer. It adds the main buffer to the four buses. Each of eight samples has its own
 * 16.16 volume on each side, to which every turn adds a rate, and whose whole part it holds at a target.
 */

import { mixVector } from "../buffers";
import { dmaRead, dmaWrite } from "../dma";
import { loadBlock, placeOf, read, storeBlock } from "../dmem";
import { SdkFlag } from "../encoding.generated";
import { addWithCarry, highBits, lowBits } from "../lanes";
import { byteOperand } from "../operands";
import { setVector } from "../registers";
import { DRY, ENVELOPE_STATE_BYTES, LEFT, RATE, RIGHT, STATE_RIGHT, spreadStep, WET } from "./common";
import {
  Base,
  BUFFER_BYTES,
  DRY_LEFT,
  DRY_RIGHT,
  ENVELOPE_SETTINGS,
  LEFT_VOLUME,
  MAIN,
  NEW_ENVELOPE_SAVING,
  SCRATCH,
  TURNS,
  Turn,
  WET_LEFT,
} from "./naudio-layout";

const TO_WET: u32 = WET_LEFT - DRY_LEFT;

/** @inline */
function setting(offset: u32): i16 {
  return read<i16>(ENVELOPE_SETTINGS + offset);
}

/** Mixes the eight samples at `offset` into a side's dry bus and the wet one after it. @inline */
function mixTurn(dryBus: u32, offset: u32, dryGains: v128, wetGains: v128): void {
  const samples = v128.load(placeOf(MAIN, 16) - offset);
  const wet = placeOf(dryBus + TO_WET, 16) - offset;
  v128.store(wet, mixVector(v128.load(wet, TO_WET), samples, dryGains), TO_WET);
  v128.store(wet, mixVector(v128.load(wet), samples, wetGains));
}

/**
 * Mixes into one side's two buses, from and to the volumes at `state`. A new envelope has a `volume` instead, and
 * spends its first turn at eighths of the way along its first step. Returns the cycles that the side adds.
 */
function mixSide(side: u32, state: u32, dryBus: u32, isNew: bool, volume: i16): u32 {
  const rate = read<i32>(ENVELOPE_SETTINGS + side + RATE);
  const rateWhole = i16x8.splat(i16(rate >> 16));
  const rateFraction = i16x8.splat(i16(rate));
  const floor = i16x8.splat(rate < 0 ? setting(side) : i16.MIN_VALUE);
  const ceiling = i16x8.splat(rate < 0 ? i16.MAX_VALUE : setting(side));
  const dry = i16x8.splat(setting(DRY));
  const wet = i16x8.splat(setting(WET));
  let whole = loadBlock(state);
  let fraction = loadBlock(state + 16);
  let offset: u32 = 0;
  if (isNew) {
    const first = spreadStep(volume, rate, 0);
    const second = spreadStep(volume, rate, 1);
    whole = i16x8.min_s(i16x8.max_s(highBits(first, second), floor), ceiling);
    fraction = lowBits(first, second);
    mixTurn(dryBus, 0, i16x8.q15mulr_sat_s(whole, dry), i16x8.q15mulr_sat_s(whole, wet));
    offset = 16;
  }
  if (i16x8.all_true(i16x8.eq(whole, i16x8.splat(setting(side))))) {
    // Volumes that have reached the target stay there, and deliberately their fractions run on.
    fraction = i16x8.add(fraction, i16x8.mul(rateFraction, i16x8.splat(i16(TURNS - offset / 16))));
    do {
      mixTurn(dryBus, offset, i16x8.q15mulr_sat_s(whole, dry), i16x8.q15mulr_sat_s(whole, wet));
      offset += 16;
    } while (offset < BUFFER_BYTES);
  } else {
    do {
      const next = i16x8.add(fraction, rateFraction);
      whole = i16x8.min_s(i16x8.max_s(addWithCarry(whole, rateWhole, i16x8.lt_u(next, fraction)), floor), ceiling);
      fraction = next;
      mixTurn(dryBus, offset, i16x8.q15mulr_sat_s(whole, dry), i16x8.q15mulr_sat_s(whole, wet));
      offset += 16;
    } while (offset < BUFFER_BYTES);
  }
  storeBlock(state, whole);
  storeBlock(state + 16, fraction);
  return rate < 0 ? Turn.FallingSide * TURNS : 0;
}

export function envelopeMix(w0: u32, w1: u32): u32 {
  const isNew = (byteOperand(w0) & SdkFlag.Init) !== 0;
  if (!isNew) dmaRead(SCRATCH, w1, ENVELOPE_STATE_BYTES);
  let cycles = Base.EnvelopeMix + Turn.EnvelopeMix * TURNS - (isNew ? NEW_ENVELOPE_SAVING : 0);
  cycles += mixSide(LEFT, SCRATCH, DRY_LEFT, isNew, read<i16>(LEFT_VOLUME));
  cycles += mixSide(RIGHT, SCRATCH + STATE_RIGHT, DRY_RIGHT, isNew, i16(w0));
  dmaWrite(SCRATCH, w1, ENVELOPE_STATE_BYTES);
  setVector(27, loadBlock(WET_LEFT + BUFFER_BYTES - 16));
  setVector(28, loadBlock(DRY_RIGHT + BUFFER_BYTES - 16));
  setVector(29, loadBlock(DRY_LEFT + BUFFER_BYTES - 16));
  return cycles;
}
