/** The commands of the n_audio microcode. Each loads and stores in its order, which decides overlaps. */

import { clearDecoderState, decodeFrames, FRAME_BYTES, framesFor, loadDecoderState } from "../adpcm";
import { clearVectors, mixPlainTurns, mixVector, moveVectors } from "../buffers";
import { dmaRead, dmaWrite } from "../dma";
import { loadBlock, read, storeBlock, storeQuad, write } from "../dmem";
import { Fault, SdkFlag, SdkOpcode } from "../encoding.generated";
import { fault } from "../interpreter";
import { zero } from "../lanes";
import { byteOperand, high, low, opcodeOf, rdramOperand, turnsFor } from "../operands";
import { reload, setVector, vector } from "../registers";
import { resampleBuffer, STATE_PHASE, withProgress } from "../resampler";
import { DRY, interleaveVectors, LEFT, QUEUE_LENGTH, RATE, RIGHT, startDmem } from "./common";
import { envelopeMix } from "./naudio-envelope";
import {
  Base,
  BUFFER_BYTES,
  BUFFERS,
  CODE_BOOK,
  COMMAND_QUEUE,
  DATA_BYTES,
  DRY_LEFT,
  DRY_RIGHT,
  dmaWait,
  Empty,
  ENVELOPE_SETTINGS,
  Extra,
  IMAGE,
  LEFT_VOLUME,
  LOOP_STATE_ADDRESS,
  MAIN,
  pollsFor,
  RESAMPLER_CONSTANTS,
  RESAMPLER_TAPS,
  SCRATCH,
  SECOND,
  TURNS,
  Turn,
} from "./naudio-layout";

/** A resampler's history and phase. The other 6 bytes are whatever the scratch area held. */
const RESAMPLER_STATE_BYTES: u32 = 16;

/** @inline */
function setVolume(w0: u32, w1: u32): u32 {
  const flags = byteOperand(w0);
  if (flags & SdkFlag.Volume && flags & SdkFlag.Left) {
    write<u16>(LEFT_VOLUME, u16(w0));
    write<u32>(ENVELOPE_SETTINGS + DRY, w1);
    return Base.SetVolume;
  }
  const side = ENVELOPE_SETTINGS + (flags & SdkFlag.Volume ? RIGHT : LEFT);
  write<u16>(side, u16(w0));
  write<u32>(side + RATE, w1);
  return flags & SdkFlag.Volume ? Base.SetRightRate : Base.SetVolume;
}

function transfer(toRdram: bool, w0: u32, w1: u32): u32 {
  const bytes = (w0 >>> 12) & 0xfff;
  if (bytes === 0) return Empty.Transfer;
  if (toRdram) dmaWrite(BUFFERS + w0, w1, bytes);
  else dmaRead(BUFFERS + w0, w1, bytes);
  return Base.Transfer + dmaWait(bytes);
}

function loadCodeBook(w0: u32, w1: u32): u32 {
  if (low(w0) === 0) return fault(Fault.EmptyLoad);
  dmaRead(CODE_BOOK, w1, low(w0));
  return Base.LoadCodeBook + dmaWait(low(w0));
}

function mix(w0: u32, w1: u32): u32 {
  const gains = i16x8.splat(i16(w0));
  const from = BUFFERS + high(w1);
  const to = BUFFERS + low(w1);
  let offset = mixPlainTurns(from, to, TURNS, 16, w0);
  reload(28, to + offset);
  reload(29, from + offset);
  for (; offset < BUFFER_BYTES; offset += 16) {
    setVector(27, mixVector(vector(28), vector(29), gains));
    reload(28, to + offset + 16);
    reload(29, from + offset + 16);
    storeQuad(to + offset, vector(27));
  }
  return Base.Mix + Turn.Mix * TURNS;
}

function decodeAdpcm(w0: u32, w1: u32): u32 {
  const input = BUFFERS + ((w1 >>> 12) & 15);
  const output = BUFFERS + (w1 & 0xfff);
  const frames = framesFor(high(w1) & 0xfff);
  const restores = loadDecoderState(output, w1 >>> 28, w0, read<u32>(LOOP_STATE_ADDRESS));
  if (restores) {
    reload(27, output + 16);
  } else {
    clearDecoderState(output);
    setVector(27, zero());
  }
  if (frames > 0) decodeFrames(input, output, frames, CODE_BOOK, vector(27), true);
  dmaWrite(output + FRAME_BYTES * frames, w0, FRAME_BYTES);
  const cycles = frames === 0 ? Empty.DecodeAdpcm : Base.DecodeAdpcm + Turn.DecodeAdpcm * frames;
  return cycles + (restores ? Extra.DecoderState : 0);
}

function resample(w0: u32, w1: u32): u32 {
  const isNew = w1 >>> 30 !== 0;
  const input = BUFFERS + ((w1 >>> 2) & 0xfff) - 8;
  if (!isNew) dmaRead(SCRATCH, w0, RESAMPLER_STATE_BYTES);
  const phase: u32 = isNew ? 0 : read<u16>(SCRATCH + STATE_PHASE);
  write<u64>(input, isNew ? 0 : read<u64>(SCRATCH));
  const output = w1 & 3 ? SECOND : MAIN;
  const addresses = SCRATCH + RESAMPLER_STATE_BYTES;
  const position = resampleBuffer(
    input,
    output,
    TURNS,
    phase,
    low(w1 >>> 14),
    RESAMPLER_TAPS,
    SCRATCH,
    addresses,
    false,
  );
  storeBlock(SCRATCH, withProgress(loadBlock(SCRATCH), read<u64>(input + 2 * high(position)), position));
  dmaWrite(SCRATCH, w0, RESAMPLER_STATE_BYTES);
  for (let i: u32 = 0; i < 3; i++) setVector(29 - i, loadBlock(RESAMPLER_CONSTANTS + 0x30 + 16 * i));
  return Base.Resample + Turn.Resample * TURNS + (isNew ? 0 : Extra.ResamplerState);
}

export class Naudio {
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
    return Extra.Task + pollsFor(min(count, QUEUE_LENGTH) - Extra.StartOverlap);
  }

  /** @inline */
  fetchCycles(bytes: u32): u32 {
    return bytes === 0 ? Extra.LastCommand : Extra.Refill + pollsFor(bytes / 8 - Extra.RefillOverlap);
  }

  /** @inline */
  execute(w0: u32, w1: u32, _inList: u32, _inQueue: u32): u32 {
    switch (opcodeOf(w0)) {
      case SdkOpcode.NoOperation:
        return fault(Fault.Overrun);
      case SdkOpcode.DecodeAdpcm:
        return decodeAdpcm(w0, w1);
      case SdkOpcode.Clear:
        clearVectors(BUFFERS + w0, turnsFor(low(w1), 16));
        return Base.Clear + Turn.Clear * turnsFor(low(w1), 16);
      case SdkOpcode.EnvelopeMix:
        return envelopeMix(w0, w1);
      case SdkOpcode.Load:
        return transfer(false, w0, w1);
      case SdkOpcode.Resample:
        return resample(w0, w1);
      case SdkOpcode.Save:
        return transfer(true, w0, w1);
      case SdkOpcode.SetVolume:
        return setVolume(w0, w1);
      case SdkOpcode.Move:
        moveVectors(BUFFERS + low(w0), BUFFERS + high(w1), turnsFor(low(w1), 16));
        return Base.Move + Turn.Move * turnsFor(low(w1), 16);
      case SdkOpcode.LoadCodeBook:
        return loadCodeBook(w0, w1);
      case SdkOpcode.Mix:
        return mix(w0, w1);
      case SdkOpcode.Interleave:
        interleaveVectors(DRY_LEFT, DRY_RIGHT, MAIN, TURNS);
        return Base.Interleave + Turn.Interleave * TURNS;
      case SdkOpcode.PoleFilter:
        // Deliberate: the jump table misses the filter, and lands on the last store of a SETVOL.
        write<u16>(ENVELOPE_SETTINGS + RIGHT + RATE + 2, u16(w1));
        return Base.SetRateFraction;
      case SdkOpcode.SetLoop:
        write<u32>(LOOP_STATE_ADDRESS, rdramOperand(w1));
        return Base.SetLoop;
      default:
        return fault(Fault.UnknownOpcode);
    }
  }
}
