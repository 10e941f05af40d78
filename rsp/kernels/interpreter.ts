/** Runs a command list. This is the WebAssembly module's entry point. */

import { decodeAdpcm } from "./adpcm";
import { clear, decimate, duplicate, interleave, move, moveBlocks, moveExactly } from "./copy";
import { Base, Empty, Extra } from "./cycles";
import { dmaRead, dmaWrite } from "./dma";
import { read, write } from "./dmem";
import { COMMAND_BYTES, Fault, MAX_TASK_CYCLES, Opcode } from "./encoding.generated";
import { envelopeMix, setRamps, setVolumes } from "./envelope";
import { filter } from "./filter";
import { commandDone, fail } from "./host";
import {
  BUFFER_BYTES,
  CODE_BOOK,
  COMMAND_QUEUE,
  INPUT_ADDRESS,
  LOOP_STATE_ADDRESS,
  OUTPUT_ADDRESS,
  resetDmem,
  SCRATCH,
} from "./layout";
import { add, gain, mix, multiply } from "./mix";
import { blockOperand, high, low, rdramOperand } from "./operands";
import { decodePcm8 } from "./pcm8";
import { resetRegisters } from "./registers";
import { resample, resampleHold } from "./resample";

export { attachRdram } from "./dma";

/** The microcode fetches this many commands at once, so it misses later changes to them in RDRAM. */
const QUEUE_LENGTH: u32 = 8;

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
function loadOrFail(dmem: u32, bytes: u32, index: u32, w0: u32, w1: u32): u32 {
  if (bytes === 0) fail(Fault.EmptyLoad, index, w0, w1);
  return dmaRead(dmem, w1, bytes);
}

/** Updates a record of a tag, a count of visits, and the bytes of commands left in the list and in the queue. */
function probe(w0: u32, w1: u32, index: u32, count: u32): u32 {
  const inList = count - index - 1;
  const inQueue = min(inList, QUEUE_LENGTH - 1 - (index % QUEUE_LENGTH));
  const wait = loadOrFail(SCRATCH, blockOperand(w0), index, w0, w1);
  write<u16>(SCRATCH, u16(w0));
  write<u32>(SCRATCH + 4, read<u32>(SCRATCH + 4) + 1);
  write<u32>(SCRATCH + 8, COMMAND_BYTES * inList);
  write<u32>(SCRATCH + 12, COMMAND_BYTES * inQueue);
  return Base.Probe + wait + dmaWrite(SCRATCH, w1, blockOperand(w0));
}

/** Runs one command and returns its cycles. @inline */
function execute(w0: u32, w1: u32, index: u32, count: u32, majora: bool): u32 {
  switch ((w0 >>> 24) & 0x7f) {
    case Opcode.Probe:
      return probe(w0, w1, index, count);
    case Opcode.DecodeAdpcm:
      return decodeAdpcm(w0, w1);
    case Opcode.Clear:
      return clear(w0, w1);
    case Opcode.Multiply:
      return majora ? Empty.Command : multiply(w0, w1);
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
      return majora ? moveExactly(w0, w1) : move(w0, w1);
    case Opcode.LoadCodeBook:
      return Base.LoadCodeBook + loadOrFail(CODE_BOOK, low(w0), index, w0, w1);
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
      return Base.Load + loadOrFail(w0, blockOperand(w0), index, w0, w1);
    case Opcode.Save:
      return Base.Save + dmaWrite(w0, w1, blockOperand(w0));
    case Opcode.SetVolumes:
      return setVolumes(w1);
    case Opcode.DecodePcm8:
      return decodePcm8(w0, w1);
    default:
      fail(Fault.UnknownOpcode, index, w0, w1);
      return 0;
  }
}

/** Fills the queue from command `index` on, and returns the cycles spent waiting. @inline */
function fetchCommands(list: u32, index: u32, count: u32): u32 {
  return dmaRead(COMMAND_QUEUE, list + COMMAND_BYTES * index, COMMAND_BYTES * min(count - index, QUEUE_LENGTH));
}

/** Runs `count` commands, at least one, from cleared registers and DMEM. Returns the task's cycles. */
export function run(list: u32, count: u32, majora: bool, reportCommands: bool): u32 {
  resetDmem();
  resetRegisters();
  let total: u32 = Extra.TaskStart + fetchCommands(list, 0, count);
  for (let index: u32 = 0; index < count; index++) {
    const queued = COMMAND_QUEUE + COMMAND_BYTES * (index % QUEUE_LENGTH);
    const w0 = read<u32>(queued);
    const w1 = read<u32>(queued + 4);
    let cycles = execute(w0, w1, index, count, majora);
    const next = index + 1;
    if (next === count) cycles += Extra.LastCommand;
    else if (next % QUEUE_LENGTH === 0) cycles += Extra.Refill + fetchCommands(list, next, count);
    if (reportCommands) commandDone(index, cycles);
    total += cycles;
    if (total > MAX_TASK_CYCLES) fail(Fault.TooLong, index, w0, w1);
  }
  return total + Extra.TaskEnd;
}
