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
  WET_RIGHT,
} from "./naudio-layout";

/** @inline */
function setting(offset: u32): i16 {
  return read<i16>(ENVELOPE_SETTINGS + offset);
}

/** @inline */
function mixInto(place: usize, samples: v128, gains: v128): void {
  v128.store(place, mixVector(v128.load(place), samples, gains));
}

/**
 * Mixes into one side's two buses, from and to the volumes at `state`. A new envelope has a `volume` instead, and
 * spends its first turn at eighths of the way along its first step. Returns the cycles that the side adds.
 */
function mixSide(side: u32, state: u32, dryBus: u32, wetBus: u32, isNew: bool, volume: i16): u32 {
  const rate = read<i32>(ENVELOPE_SETTINGS + side + RATE);
  const rateWhole = i16x8.splat(i16(rate >> 16));
  const rateFraction = i16x8.splat(i16(rate));
  const floor = i16x8.splat(rate < 0 ? setting(side) : i16.MIN_VALUE);
  const ceiling = i16x8.splat(rate < 0 ? i16.MAX_VALUE : setting(side));
  const dry = i16x8.splat(setting(DRY));
  const wet = i16x8.splat(setting(WET));
  let whole = loadBlock(state);
  let fraction = loadBlock(state + 16);
  if (isNew) {
    const first = spreadStep(volume, rate, 0);
    const second = spreadStep(volume, rate, 1);
    whole = highBits(first, second);
    fraction = lowBits(first, second);
  }
  for (let offset: u32 = 0; offset < BUFFER_BYTES; offset += 16) {
    if (offset > 0 || !isNew) {
      fraction = i16x8.add(fraction, rateFraction);
      whole = addWithCarry(whole, rateWhole, i16x8.lt_u(fraction, rateFraction));
    }
    whole = i16x8.min_s(i16x8.max_s(whole, floor), ceiling);
    const samples = v128.load(placeOf(MAIN + offset, 16));
    mixInto(placeOf(dryBus + offset, 16), samples, i16x8.q15mulr_sat_s(whole, dry));
    mixInto(placeOf(wetBus + offset, 16), samples, i16x8.q15mulr_sat_s(whole, wet));
  }
  storeBlock(state, whole);
  storeBlock(state + 16, fraction);
  return rate < 0 ? Turn.FallingSide * TURNS : 0;
}

export function envelopeMix(w0: u32, w1: u32): u32 {
  const isNew = (byteOperand(w0) & SdkFlag.Init) !== 0;
  if (!isNew) dmaRead(SCRATCH, w1, ENVELOPE_STATE_BYTES);
  let cycles = Base.EnvelopeMix + Turn.EnvelopeMix * TURNS - (isNew ? NEW_ENVELOPE_SAVING : 0);
  cycles += mixSide(LEFT, SCRATCH, DRY_LEFT, WET_LEFT, isNew, read<i16>(LEFT_VOLUME));
  cycles += mixSide(RIGHT, SCRATCH + STATE_RIGHT, DRY_RIGHT, WET_RIGHT, isNew, i16(w0));
  dmaWrite(SCRATCH, w1, ENVELOPE_STATE_BYTES);
  setVector(27, loadBlock(WET_LEFT + BUFFER_BYTES - 16));
  setVector(28, loadBlock(DRY_RIGHT + BUFFER_BYTES - 16));
  setVector(29, loadBlock(DRY_LEFT + BUFFER_BYTES - 16));
  return cycles;
}
