/** The two resamplers. */

import { dmaRead, dmaWrite } from "../dma";
import { loadBlock, read, storeBlock, write } from "../dmem";
import { ResampleFlag } from "../encoding.generated";
import { zipSecond } from "../lanes";
import { byteOperand, high, low, rdramOperand, turnsFor } from "../operands";
import { Scalar, setScalar, setVector, setVectorStart } from "../registers";
import { resampleBuffer, STATE_PHASE, withProgress } from "../resampler";
import { Base, Extra, Turn } from "./cycles";
import { BUFFER_BYTES, INPUT_ADDRESS, OUTPUT_ADDRESS, RESAMPLER_CONSTANTS, RESAMPLER_TAPS, SCRATCH } from "./layout";

/** The state is four samples of history, then the phase. The rest of its 32 bytes is whatever the scratch area held. */
const STATE_BYTES: u32 = 32;
const HISTORY: u32 = SCRATCH;
const PHASE: u32 = SCRATCH + STATE_PHASE;
const ADDRESSES: u32 = SCRATCH + 32;

/** Writes the history just before the input, and returns where it starts. @inline */
function prependHistory(input: u32, flags: u32): u32 {
  const history = read<u64>(HISTORY);
  if (flags & ResampleFlag.HalveHistory) {
    write<u16>(input - 4, u16(history >>> 48));
    write<u16>(input - 2, u16(history >>> 16));
    return input - 4;
  }
  if (flags & ResampleFlag.DoubleHistory) {
    write<v128>(input - 16, zipSecond(i64x2.splat(history), i64x2.splat(history)));
    return input - 16;
  }
  write<u64>(input - 8, history);
  return input - 8;
}

/** @inline */
function stateCycles(flags: u32): u32 {
  const load = flags & ResampleFlag.Init ? 0 : Extra.ResamplerState;
  if (flags & ResampleFlag.HalveHistory) return load + Extra.HalveHistory;
  return flags & ResampleFlag.DoubleHistory ? load + Extra.DoubleHistory : load;
}

/** @inline */
function leaveRegisters(state: u32): void {
  setVector(24, loadBlock(RESAMPLER_CONSTANTS + 0x70));
  setVector(25, loadBlock(RESAMPLER_CONSTANTS));
  setVector(26, loadBlock(RESAMPLER_CONSTANTS + 0x60));
  setVector(27, loadBlock(RESAMPLER_CONSTANTS + 0x50));
  setVector(28, loadBlock(RESAMPLER_CONSTANTS + 0x40));
  setVector(29, loadBlock(RESAMPLER_CONSTANTS + 0x30));
  setVector(31, loadBlock(RESAMPLER_CONSTANTS + 0x10));
  setScalar(Scalar.LeftRamp, ADDRESSES);
  setScalar(Scalar.WetRamp, read<i16>(ADDRESSES + 2 * 6));
  setScalar(Scalar.FilterBytes, read<i16>(ADDRESSES + 2 * 2));
  setScalar(Scalar.RightRamp, state);
}

/** @inline */
export function resample(w0: u32, w1: u32): u32 {
  const flags = byteOperand(w0);
  const output: u32 = read<u16>(OUTPUT_ADDRESS);
  const turns = turnsFor(read<i16>(BUFFER_BYTES), 16);
  if (flags & ResampleFlag.Init) {
    write<u64>(HISTORY, 0);
    write<u16>(PHASE, 0);
  } else {
    dmaRead(SCRATCH, w1, STATE_BYTES);
  }
  const input = prependHistory(read<u16>(INPUT_ADDRESS), flags);
  const position = resampleBuffer(
    input,
    output,
    turns,
    read<u16>(PHASE),
    low(w0),
    RESAMPLER_TAPS,
    SCRATCH,
    ADDRESSES,
    true,
  );
  leaveRegisters(rdramOperand(w1));
  const state = loadBlock(SCRATCH);
  write<u16>(PHASE, u16(position));
  const history = read<u64>(input + 2 * high(position));
  storeBlock(SCRATCH, withProgress(state, history, position));
  setVectorStart<u64>(16, history);
  dmaWrite(SCRATCH, w1, STATE_BYTES);
  return Base.Resample + Turn.Resample * turns + stateCycles(flags);
}

/** Here a position counts bytes from the start of DMEM. */
export function resampleHold(w0: u32, w1: u32): u32 {
  const output: i32 = read<i16>(OUTPUT_ADDRESS);
  const turns = turnsFor(read<i16>(BUFFER_BYTES), 8);
  let position = (u32(read<u16>(INPUT_ADDRESS)) << 16) | low(w1);
  let address: u32 = 0;
  let samples: u64 = 0;
  for (let turn: u32 = 0; turn < turns; turn++) {
    for (let i = 0; i < 4; i++) {
      address = high(position) & ~1;
      samples = (samples << 16) | read<u16>(address);
      position += 4 * low(w0);
    }
    write<u64>(output + 8 * turn, samples);
  }
  setVectorStart<u64>(1, samples);
  setScalar(Scalar.WetRamp, address);
  setScalar(Scalar.FilterBytes, output + 8 * turns);
  return Base.ResampleHold + Turn.ResampleHold * turns;
}
