/** The standard microcode's envelope mixer. It adds a voice to the left and right buses, and to two wet ones. */

import { mixVector } from "../buffers";
import { dmaRead, dmaWrite } from "../dma";
import { loadBlock, placeOf, read, storeBlock, storeQuad } from "../dmem";
import { SdkFlag } from "../encoding.generated";
import { byteOperand, turnsFor } from "../operands";
import { reload, setVector, vector } from "../registers";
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
  findGains,
  GAINS,
  gainsOf,
  loadVolumes,
  prepareRamp,
  rises,
  SETTINGS,
  startRamp,
  stepRamp,
  storeVolumes,
} from "./abi1-ramp";
import { DRY, ENVELOPE_STATE_BYTES, LEFT, RIGHT, STATE_RIGHT, STATE_SETTINGS, WET } from "./common";

/** The registers that hold the input and the four buses. A misaligned buffer sees what they held. */
const INPUT: u32 = 17;
const DRY_LEFT: u32 = 29;
const DRY_RIGHT: u32 = 28;
const WET_LEFT: u32 = 27;
const WET_RIGHT: u32 = 26;

/** Without wet buses, both are mixed over and over into this one block. */
const NO_BUS: u32 = SCRATCH + ENVELOPE_STATE_BYTES;

/** Loads a side's two buses into their registers, and mixes the input into those. @inline */
function mixSide(side: u32, dryRegister: u32, dry: u32, wetRegister: u32, wet: u32): void {
  setVector(dryRegister, mixVector(reload(dryRegister, dry), vector(INPUT), gainsOf(side, DRY)));
  setVector(wetRegister, mixVector(reload(wetRegister, wet), vector(INPUT), gainsOf(side, WET)));
}

/** The first turn of a new envelope finishes one side before it reads the other. @inline */
function startSide(side: u32, volume: i32, dryRegister: u32, dry: u32, wetRegister: u32, wet: u32): void {
  startRamp(side, volume);
  mixSide(side, dryRegister, dry, wetRegister, wet);
  storeQuad(dry, vector(dryRegister));
  storeQuad(wet, vector(wetRegister));
}

/** Goes in the microcode's order, for buffers that wrap, are misaligned or meet the state, which it writes as it goes. */
function mixInOrder(turns: u32, input: u32, left: u32, right: u32, wetLeft: u32, wetRight: u32, wetStep: u32): void {
  for (let turn: u32 = 0; turn < turns; turn++) {
    stepRamp(LEFT);
    stepRamp(RIGHT);
    reload(INPUT, input + 16 * turn);
    mixSide(LEFT, DRY_LEFT, left + 16 * turn, WET_LEFT, wetLeft + wetStep * turn);
    storeVolumes(LEFT, SCRATCH);
    mixSide(RIGHT, DRY_RIGHT, right + 16 * turn, WET_RIGHT, wetRight + wetStep * turn);
    storeQuad(left + 16 * turn, vector(DRY_LEFT));
    storeQuad(wetLeft + wetStep * turn, vector(WET_LEFT));
    storeQuad(right + 16 * turn, vector(DRY_RIGHT));
    storeQuad(wetRight + wetStep * turn, vector(WET_RIGHT));
  }
}

/** The same for all other buffers. Each is given by the place of its first eight samples. */
function mixPlain(
  turns: u32,
  input: usize,
  left: usize,
  right: usize,
  wetLeft: usize,
  wetRight: usize,
  wetStep: u32,
): void {
  let samples: v128;
  let toLeft: v128;
  let toWetLeft: v128;
  let toRight: v128;
  let toWetRight: v128;
  let back: u32 = 0;
  let wetBack: u32 = 0;
  do {
    samples = v128.load(input - back);
    toLeft = mixVector(v128.load(left - back), samples, v128.load(4 * back, GAINS));
    toWetLeft = mixVector(v128.load(wetLeft - wetBack), samples, v128.load(4 * back, GAINS + 16));
    toRight = mixVector(v128.load(right - back), samples, v128.load(4 * back, GAINS + 32));
    toWetRight = mixVector(v128.load(wetRight - wetBack), samples, v128.load(4 * back, GAINS + 48));
    v128.store(left - back, toLeft);
    v128.store(wetLeft - wetBack, toWetLeft);
    v128.store(right - back, toRight);
    v128.store(wetRight - wetBack, toWetRight);
    back += 16;
    wetBack += wetStep;
  } while (back < 16 * turns);
  setVector(INPUT, samples);
  setVector(DRY_LEFT, toLeft);
  setVector(WET_LEFT, toWetLeft);
  setVector(DRY_RIGHT, toRight);
  setVector(WET_RIGHT, toWetRight);
}

/** @inline */
function arePlain(a: u32, b: u32, turns: u32): bool {
  return ((a | b) & 15) === 0 && max(a, b) + 16 * turns <= SCRATCH;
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
  const wetStep: u32 = hasWet ? 16 : 0;
  const turns = turnsFor(read<i16>(BUFFER_BYTES) - (isNew ? 16 : 0), 16);
  if (isNew) {
    reload(INPUT, input);
    startSide(LEFT, read<i16>(LEFT_VOLUME), DRY_LEFT, left, WET_LEFT, wetLeft);
    startSide(RIGHT, read<i16>(RIGHT_VOLUME), DRY_RIGHT, right, WET_RIGHT, wetRight);
    input += 16;
    left += 16;
    right += 16;
    wetLeft += wetStep;
    wetRight += wetStep;
  } else {
    loadVolumes(LEFT, SCRATCH);
    loadVolumes(RIGHT, SCRATCH + STATE_RIGHT);
  }
  if (
    arePlain(input, left, turns) &&
    arePlain(input, right, turns) &&
    (!hasWet || arePlain(wetLeft, wetRight, turns))
  ) {
    findGains(turns);
    mixPlain(
      turns,
      placeOf(input, 16),
      placeOf(left, 16),
      placeOf(right, 16),
      placeOf(wetLeft, 16),
      placeOf(wetRight, 16),
      wetStep,
    );
    storeVolumes(LEFT, SCRATCH);
  } else {
    mixInOrder(turns, input, left, right, wetLeft, wetRight, wetStep);
  }
  storeVolumes(RIGHT, SCRATCH + STATE_RIGHT);
  storeBlock(SCRATCH + STATE_SETTINGS, vector(SETTINGS));
  dmaWrite(SCRATCH, state, ENVELOPE_STATE_BYTES);
  const extra =
    (isNew ? Extra.EnvelopeStart : 0) + (hasWet ? 0 : Extra.NoWetBuses) + (rises(LEFT) ? 0 : Extra.FallingLeft);
  return Base.EnvelopeMix + Turn.EnvelopeMix * turns + extra;
}
