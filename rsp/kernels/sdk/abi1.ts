/** The commands of the SDK's standard microcode. Each loads and stores in its order, which decides overlaps. */

import {
  clearDecoderState,
  decodeFrames,
  FRAME_BYTES,
  filterPoles,
  framesFor,
  loadDecoderState,
  NEXT_ROW,
} from "../adpcm";
import { clearVectors, mixPlainTurns, mixVector, moveVectors } from "../buffers";
import { dmaRead, dmaWrite } from "../dma";
import { loadBlock, loadQuad, read, readHalf, storeBlock, storeQuad, write } from "../dmem";
import { Fault, SdkFlag, SdkOpcode } from "../encoding.generated";
import { fault } from "../interpreter";
import { zero } from "../lanes";
import { byteOperand, high, low, opcodeOf, rdramOperand, turnsFor } from "../operands";
import { reload, setVector, setVectorStart, vector } from "../registers";
import { resampleBuffer, STATE_PHASE, withProgress } from "../resampler";
import { envelopeMix } from "./abi1-envelope";
import {
  Base,
  BUFFER_BYTES,
  BUFFERS,
  CODE_BOOK,
  COMMAND_QUEUE,
  DATA_BYTES,
  dmaWait,
  Empty,
  ENVELOPE_SETTINGS,
  Extra,
  IMAGE,
  INPUT_ADDRESS,
  LEFT_VOLUME,
  LOOP_STATE_ADDRESS,
  OUTPUT_ADDRESS,
  pollsFor,
  RESAMPLER_CONSTANTS,
  RESAMPLER_TAPS,
  RIGHT_ADDRESS,
  RIGHT_VOLUME,
  resolve,
  SCRATCH,
  SEGMENTS,
  Turn,
  WET_LEFT_ADDRESS,
  WET_RIGHT_ADDRESS,
} from "./abi1-layout";
import { DRY, interleaveVectors, LEFT, QUEUE_LENGTH, RATE, RIGHT, startDmem, WET } from "./common";

/** After its history and phase, a resampler's state has the input that it did not reach, and how much of that counts. */
const RESAMPLER_STATE_BYTES: u32 = 32;
const CARRIED_BYTES: u32 = SCRATCH + 10;
const CARRIED_INPUT: u32 = SCRATCH + 16;
const RESAMPLER_ADDRESSES: u32 = SCRATCH + 32;
const RESAMPLER_STATE_ADDRESS: u32 = SCRATCH + 64;

const POLE_STATE_BYTES: u32 = 8;

/** @inline */
function setBuffers(w0: u32, w1: u32): u32 {
  if (byteOperand(w0) & SdkFlag.Aux) {
    write<u16>(RIGHT_ADDRESS, u16(BUFFERS + w0));
    write<u16>(WET_LEFT_ADDRESS, u16(BUFFERS + high(w1)));
    write<u16>(WET_RIGHT_ADDRESS, u16(BUFFERS + w1));
    return Base.SetAuxBuffers;
  }
  write<u16>(INPUT_ADDRESS, u16(BUFFERS + w0));
  write<u16>(OUTPUT_ADDRESS, u16(BUFFERS + high(w1)));
  write<u16>(BUFFER_BYTES, u16(w1));
  return Base.SetBuffers;
}

/** @inline */
function setVolume(w0: u32, w1: u32): u32 {
  const flags = byteOperand(w0);
  if (flags & SdkFlag.Aux) {
    write<u16>(ENVELOPE_SETTINGS + DRY, u16(w0));
    write<u16>(ENVELOPE_SETTINGS + WET, u16(w1));
    return Base.SetGains;
  }
  const isLeft = (flags & SdkFlag.Left) !== 0;
  const sideCycles = isLeft ? 0 : Extra.RightSide;
  if (flags & SdkFlag.Volume) {
    write<u16>(isLeft ? LEFT_VOLUME : RIGHT_VOLUME, u16(w0));
    return Base.SetVolume + sideCycles;
  }
  const side = ENVELOPE_SETTINGS + (isLeft ? LEFT : RIGHT);
  write<u16>(side, u16(w0));
  write<u32>(side + RATE, w1);
  return Base.SetRate + sideCycles;
}

function transfer(toRdram: bool, w1: u32): u32 {
  const bytes: u32 = read<u16>(BUFFER_BYTES);
  if (bytes === 0) return Empty.Transfer;
  if (toRdram) dmaWrite(read<u16>(OUTPUT_ADDRESS), resolve(w1), bytes);
  else dmaRead(read<u16>(INPUT_ADDRESS), resolve(w1), bytes);
  return Base.Transfer + dmaWait(bytes);
}

function loadCodeBook(w0: u32, w1: u32): u32 {
  if (low(w0) === 0) return fault(Fault.EmptyLoad);
  dmaRead(CODE_BOOK, resolve(w1), low(w0));
  return Base.LoadCodeBook + dmaWait(low(w0));
}

function clear(w0: u32, w1: u32): u32 {
  if (low(w1) === 0) return Empty.Command;
  const turns = turnsFor(low(w1), 16);
  clearVectors(BUFFERS + w0, turns);
  setVector(1, zero());
  return Base.Clear + Turn.Clear * turns;
}

function move(w0: u32, w1: u32): u32 {
  if (low(w1) === 0) return Empty.Command;
  const turns = turnsFor(low(w1), 16);
  moveVectors(BUFFERS + low(w0), BUFFERS + high(w1), turns);
  return Base.Move + Turn.Move * turns;
}

function interleave(w1: u32): u32 {
  const bytes: u32 = read<u16>(BUFFER_BYTES);
  if (bytes === 0) return Empty.Interleave;
  const turns = turnsFor(bytes, 16);
  interleaveVectors(BUFFERS + high(w1), BUFFERS + w1, read<u16>(OUTPUT_ADDRESS), turns);
  return Base.Interleave + Turn.Interleave * turns;
}

function mix(w0: u32, w1: u32): u32 {
  const bytes: u32 = read<u16>(BUFFER_BYTES);
  if (bytes === 0) return Empty.Mix;
  const turns = turnsFor(bytes, 32);
  const gains = i16x8.splat(i16(w0));
  const from = BUFFERS + high(w1);
  const to = BUFFERS + low(w1);
  let offset = mixPlainTurns(from, to, turns, 32, w0);
  reload(27, to + offset);
  reload(29, from + offset);
  reload(26, to + offset + 16);
  reload(28, from + offset + 16);
  for (; offset < 32 * turns; offset += 32) {
    setVector(27, mixVector(vector(27), vector(29), gains));
    setVector(26, mixVector(vector(26), vector(28), gains));
    storeQuad(to + offset, vector(27));
    reload(29, from + offset + 32);
    reload(28, from + offset + 48);
    storeQuad(to + offset + 16, vector(26));
    reload(27, to + offset + 32);
    reload(26, to + offset + 48);
  }
  return Base.Mix + Turn.Mix * turns;
}

function decodeAdpcm(w0: u32, w1: u32): u32 {
  const input: u32 = read<u16>(INPUT_ADDRESS);
  const output: u32 = read<u16>(OUTPUT_ADDRESS);
  const frames = framesFor(read<u16>(BUFFER_BYTES));
  const state = resolve(w1);
  clearDecoderState(output);
  const restores = loadDecoderState(output, byteOperand(w0), state, read<u32>(LOOP_STATE_ADDRESS));
  const history = loadQuad(output + 16, zero());
  if (frames === 0) {
    setVectorStart<u64>(1, read<u64>(input + 1));
    setVector(17, zero());
    setVector(27, history);
  } else {
    decodeFrames(input, output, frames, CODE_BOOK, history, false);
    setVector(17, v128.shuffle<i16>(vector(NEXT_ROW), zero(), 3, 4, 5, 6, 7, 8, 8, 8));
  }
  dmaWrite(output + FRAME_BYTES * frames, state, FRAME_BYTES);
  const cycles = frames === 0 ? Empty.DecodeAdpcm : Base.DecodeAdpcm + Turn.DecodeAdpcm * frames;
  return cycles + (restores ? Extra.DecoderState : 0);
}

function poleFilter(w0: u32, w1: u32): u32 {
  const input: u32 = read<u16>(INPUT_ADDRESS);
  const output: u32 = read<u16>(OUTPUT_ADDRESS);
  const bytes: u32 = read<u16>(BUFFER_BYTES);
  if (bytes === 0) {
    setVector(17, zero());
    setVector(28, zero());
    return Empty.PoleFilter;
  }
  const turns = turnsFor(bytes, 16);
  const state = resolve(w1);
  const isNew = (byteOperand(w0) & SdkFlag.Init) !== 0;
  // Deliberately the wrong half is cleared, so a new filter's history is whatever the scratch area held.
  write<u32>(SCRATCH, 0);
  if (!isNew) dmaRead(SCRATCH, state, POLE_STATE_BYTES);
  filterPoles(input, output, turns, CODE_BOOK, readHalf(SCRATCH), low(w0));
  dmaWrite(output + 16 * turns - POLE_STATE_BYTES, state, POLE_STATE_BYTES);
  return Base.PoleFilter + Turn.PoleFilter * turns + (isNew ? 0 : Extra.PoleFilterState);
}

/** Also keeps the block of input that holds the end of the window, for a command that asks to have it carried over. @inline */
function keepProgress(window: u32, position: u32): void {
  const state = loadBlock(SCRATCH);
  write<u16>(SCRATCH + STATE_PHASE, u16(position));
  const intoBlock = (window + 8 - read<u16>(INPUT_ADDRESS)) & 15;
  storeBlock(SCRATCH, i16x8.replace_lane(withProgress(state, read<u64>(window), position), 2, i16(-intoBlock & 15)));
  storeBlock(CARRIED_INPUT, read<v128>(window + 8 - intoBlock));
}

function resample(w0: u32, w1: u32): u32 {
  const flags = byteOperand(w0);
  let input: u32 = read<u16>(INPUT_ADDRESS);
  const output: u32 = read<u16>(OUTPUT_ADDRESS);
  const turns = turnsFor(read<i16>(BUFFER_BYTES), 16);
  let cycles = Base.Resample + Turn.Resample * turns;
  const state = resolve(w1);
  write<u32>(RESAMPLER_STATE_ADDRESS, state);
  if (flags & SdkFlag.Init) {
    write<u64>(SCRATCH, 0);
    write<u16>(SCRATCH + STATE_PHASE, 0);
  } else {
    dmaRead(SCRATCH, state, RESAMPLER_STATE_BYTES);
    cycles += Extra.ResamplerState;
  }
  if (flags & SdkFlag.CarryOver) {
    const carried: u32 = read<u16>(CARRIED_BYTES);
    write<v128>(input - 16, loadBlock(CARRIED_INPUT));
    input -= carried;
    cycles += Extra.ResamplerCarryOver;
  }
  input -= 8;
  const phase: u32 = read<u16>(SCRATCH + STATE_PHASE);
  write<u64>(input, read<u64>(SCRATCH));
  const position = resampleBuffer(
    input,
    output,
    turns,
    phase,
    low(w0),
    RESAMPLER_TAPS,
    SCRATCH,
    RESAMPLER_ADDRESSES,
    true,
  );
  keepProgress(input + 2 * high(position), position);
  dmaWrite(SCRATCH, read<u32>(RESAMPLER_STATE_ADDRESS), RESAMPLER_STATE_BYTES);
  for (let i: u32 = 0; i < 4; i++) setVector(29 - i, loadBlock(RESAMPLER_CONSTANTS + 0x30 + 16 * i));
  return cycles;
}

export class Abi1 {
  /** @inline */
  queue(): u32 {
    return COMMAND_QUEUE;
  }

  /** @inline */
  queueLength(): u32 {
    return QUEUE_LENGTH;
  }

  /** @inline */
  start(list: u32, count: u32): u32 {
    startDmem(IMAGE, DATA_BYTES, list, count);
    return Extra.Task;
  }

  /** @inline */
  fetchCycles(bytes: u32): u32 {
    return bytes === 0 ? Extra.LastCommand : Extra.Refill + pollsFor(bytes / 8 - Extra.RefillOverlap);
  }

  /** @inline */
  execute(w0: u32, w1: u32, _inList: u32, _inQueue: u32): u32 {
    switch (opcodeOf(w0)) {
      case SdkOpcode.NoOperation:
        return Base.NoOperation;
      case SdkOpcode.DecodeAdpcm:
        return decodeAdpcm(w0, w1);
      case SdkOpcode.Clear:
        return clear(w0, w1);
      case SdkOpcode.EnvelopeMix:
        return envelopeMix(w0, w1);
      case SdkOpcode.Load:
        return transfer(false, w1);
      case SdkOpcode.Resample:
        return resample(w0, w1);
      case SdkOpcode.Save:
        return transfer(true, w1);
      case SdkOpcode.Segment:
        write<u32>(SEGMENTS + 4 * (w1 >>> 24), rdramOperand(w1));
        return Base.Segment;
      case SdkOpcode.SetBuffers:
        return setBuffers(w0, w1);
      case SdkOpcode.SetVolume:
        return setVolume(w0, w1);
      case SdkOpcode.Move:
        return move(w0, w1);
      case SdkOpcode.LoadCodeBook:
        return loadCodeBook(w0, w1);
      case SdkOpcode.Mix:
        return mix(w0, w1);
      case SdkOpcode.Interleave:
        return interleave(w1);
      case SdkOpcode.PoleFilter:
        return poleFilter(w0, w1);
      case SdkOpcode.SetLoop:
        write<u32>(LOOP_STATE_ADDRESS, resolve(w1));
        return Base.SetLoop;
      default:
        return fault(Fault.UnknownOpcode);
    }
  }
}
