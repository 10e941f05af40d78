/** The commands of the Zelda64 microcodes. */

import { dmaRead, dmaWrite } from "../dma";
import { read, write } from "../dmem";
import { COMMAND_BYTES, Fault, Opcode } from "../encoding.generated";
import { fault } from "../interpreter";
import { blockOperand, high, low, opcodeOf, rdramOperand } from "../operands";
import { clear, decimate, duplicate, interleave, move, moveBlocks, moveExactly } from "./copy";
import { Base, dmaWait, Empty, Extra } from "./cycles";
import { decodeAdpcm, decodePcm8 } from "./decoders";
import { envelopeMix, setRamps, setVolumes } from "./envelope";
import { filter } from "./filter";
import {
  BUFFER_BYTES,
  CODE_BOOK,
  COMMAND_QUEUE,
  INPUT_ADDRESS,
  LOOP_STATE_ADDRESS,
  OUTPUT_ADDRESS,
  QUEUE_LENGTH,
  resetDmem,
  SCRATCH,
} from "./layout";
import { add, gain, mix, multiply } from "./mix";
import { resample, resampleHold } from "./resample";

/** @inline */
function setBuffers(w0: u32, w1: u32): u32 {
  write<u16>(INPUT_ADDRESS, u16(w0));
  write<u16>(OUTPUT_ADDRESS, u16(high(w1)));
  write<u16>(BUFFER_BYTES, u16(w1));
  return Base.SetBuffers;
}

/** @inline */
function setLoop(w1: u32): u32 {
  write<u32>(LOOP_STATE_ADDRESS, rdramOperand(w1));
  return Base.SetLoop;
}

/** A load of 0 bytes would fill DMEM 256 times over, and the microcode would not survive it. @inline */
function loadBuffer(dmem: u32, rdram: u32, bytes: u32, base: u32): u32 {
  if (bytes === 0) return fault(Fault.EmptyLoad);
  return base + dmaWait(dmaRead(dmem, rdram, bytes));
}

/** Updates a record of a tag, a count of visits, and the bytes of commands left in the list and in the queue. */
function probe(w0: u32, w1: u32, inList: u32, inQueue: u32): u32 {
  if (blockOperand(w0) === 0) return fault(Fault.EmptyLoad);
  const wait = dmaWait(dmaRead(SCRATCH, w1, blockOperand(w0)));
  write<u16>(SCRATCH, u16(w0));
  write<u32>(SCRATCH + 4, read<u32>(SCRATCH + 4) + 1);
  write<u32>(SCRATCH + 8, COMMAND_BYTES * inList);
  write<u32>(SCRATCH + 12, COMMAND_BYTES * inQueue);
  return Base.Probe + wait + dmaWait(dmaWrite(SCRATCH, w1, blockOperand(w0)));
}

/** The three commands of every voice are inlined here. The calls took about 5% of a full frame. @inline */
function execute(w0: u32, w1: u32, inList: u32, inQueue: u32): u32 {
  switch (opcodeOf(w0)) {
    case Opcode.Probe:
      return probe(w0, w1, inList, inQueue);
    case Opcode.DecodeAdpcm:
      return decodeAdpcm(w0, w1);
    case Opcode.Clear:
      return clear(w0, w1);
    case Opcode.Multiply:
      return multiply(w0, w1);
    case Opcode.Add:
      return add(w0, w1);
    case Opcode.Resample:
      return resample(w0, w1);
    case Opcode.ResampleHold:
      return resampleHold(w0, w1);
    case Opcode.Filter:
      return filter(w0, w1);
    case Opcode.SetBuffers:
      return setBuffers(w0, w1);
    case Opcode.Duplicate:
      return duplicate(w0, w1);
    case Opcode.Move:
      return move(w0, w1);
    case Opcode.LoadCodeBook:
      return loadBuffer(CODE_BOOK, w1, low(w0), Base.LoadCodeBook);
    case Opcode.Mix:
      return mix(w0, w1);
    case Opcode.Interleave:
      return interleave(w0, w1);
    case Opcode.Gain:
      return gain(w0, w1);
    case Opcode.SetLoop:
      return setLoop(w1);
    case Opcode.MoveBlocks:
      return moveBlocks(w0, w1);
    case Opcode.Decimate:
      return decimate(w0, w1);
    case Opcode.SetRamps:
      return setRamps(w0, w1);
    case Opcode.EnvelopeMix:
      return envelopeMix(w0, w1);
    case Opcode.Load:
      return loadBuffer(w0, w1, blockOperand(w0), Base.Load);
    case Opcode.Save:
      return Base.Save + dmaWait(dmaWrite(w0, w1, blockOperand(w0)));
    case Opcode.SetVolumes:
      return setVolumes(w1);
    case Opcode.DecodePcm8:
      return decodePcm8(w0, w1);
    default:
      return fault(Fault.UnknownOpcode);
  }
}

class Zelda {
  /** @inline */
  queue(): u32 {
    return COMMAND_QUEUE;
  }

  /** @inline */
  queueLength(): u32 {
    return QUEUE_LENGTH;
  }

  /** @inline */
  start(_list: u32, count: u32): u32 {
    resetDmem();
    return Extra.TaskStart + dmaWait(COMMAND_BYTES * min(count, QUEUE_LENGTH)) + Extra.TaskEnd;
  }

  /** @inline */
  fetchCycles(bytes: u32): u32 {
    return bytes === 0 ? Extra.LastCommand : Extra.Refill + dmaWait(bytes);
  }
}

export class Oot extends Zelda {
  /** @inline */
  execute(w0: u32, w1: u32, inList: u32, inQueue: u32): u32 {
    return execute(w0, w1, inList, inQueue);
  }
}

export class MmUs extends Zelda {
  /** @inline */
  execute(w0: u32, w1: u32, inList: u32, inQueue: u32): u32 {
    if (opcodeOf(w0) === Opcode.Multiply) return Empty.Command;
    return opcodeOf(w0) === Opcode.Move ? moveExactly(w0, w1) : execute(w0, w1, inList, inQueue);
  }
}
