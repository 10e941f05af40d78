/** The one command interpreter. It is generic, so each microcode gets a loop with its own commands inlined. */

import { fetchList } from "./dma";
import { placeOf } from "./dmem";
import { COMMAND_BYTES, Fault, MAX_TASK_CYCLES } from "./encoding.generated";
import { commandDone } from "./host";
import { resetRegisters } from "./registers";

/** A command that cannot run gives this, plus its `Fault`, in place of its cycles. It is more than any task may take. */
const FAULT_CYCLES: u32 = 0x4000_0000;

/** The command that ended the last task that failed. */
export let faultIndex: u32 = 0;
export let faultWord0: u32 = 0;
export let faultWord1: u32 = 0;

let reportsCommands = false;

export function reportCommands(on: bool): void {
  reportsCommands = on;
}

/** @inline */
export function fault(kind: Fault): u32 {
  return FAULT_CYCLES + kind;
}

function fail(cycles: u32, index: u32, w0: u32, w1: u32): i32 {
  faultIndex = index;
  faultWord0 = w0;
  faultWord1 = w1;
  return -(cycles >= FAULT_CYCLES ? cycles - FAULT_CYCLES : Fault.TooLong);
}

/** A microcode's side of the interpreter. Its methods are inlined, so no object ever exists. */
export interface Microcode {
  /** Where it keeps the commands that it has fetched. It misses later changes to them in RDRAM. */
  queue(): u32;
  queueLength(): u32;
  /** Sets DMEM up, and returns the task's cycles outside its commands. */
  start(list: u32, count: u32): u32;
  /** What the command that empties the queue pays for the bytes that are fetched next: 0 at the end of the list. */
  fetchCycles(bytes: u32): u32;
  /** Runs a command and returns its cycles. It is told how many are left after it. */
  execute(w0: u32, w1: u32, inList: u32, inQueue: u32): u32;
}

/** Runs `count` commands from cleared registers. Returns the task's cycles, or a negated `Fault`. */
export function interpret<M extends Microcode>(list: u32, count: u32): i32 {
  if (count === 0) return 0;
  const microcode = changetype<M>(0);
  const queue = microcode.queue();
  const queueLength = microcode.queueLength();
  resetRegisters();
  let total = microcode.start(list, count);
  // Past this, a command is looked at more closely. One test then serves for faults and reports alike.
  const limit: u32 = reportsCommands ? 0 : MAX_TASK_CYCLES;
  for (let fetched: u32 = 0; fetched < count; ) {
    const batch = min(count - fetched, queueLength);
    fetchList(queue, list + COMMAND_BYTES * fetched, COMMAND_BYTES * batch);
    fetched += batch;
    const fetchCycles = microcode.fetchCycles(COMMAND_BYTES * min(count - fetched, queueLength));
    const last = placeOf(queue, COMMAND_BYTES * batch);
    let next = placeOf(queue, COMMAND_BYTES);
    do {
      const w0 = load<u32>(next, 4);
      const w1 = load<u32>(next);
      const inQueue = u32(next - last) / COMMAND_BYTES;
      const cycles = microcode.execute(w0, w1, count - fetched + inQueue, inQueue);
      total += cycles;
      if (total > limit) {
        const index = fetched - 1 - inQueue;
        if (total > MAX_TASK_CYCLES) return fail(cycles, index, w0, w1);
        commandDone(index, inQueue === 0 ? cycles + fetchCycles : cycles, w0, w1);
      }
      next -= COMMAND_BYTES;
    } while (next >= last);
    total += fetchCycles;
  }
  return total;
}
