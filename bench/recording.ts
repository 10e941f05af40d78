/** A capture's tasks with the memory that each one saw, so that any RSP can run them without the driver. */

import { viewOf } from "../common/bytes.js";
import type { DriverCapture, RspCapture } from "../harness/capture/capture.js";
import { Machine } from "../harness/machine.js";
import { RDRAM_BYTES } from "../harness/rdram.js";
import { watchTask } from "../rsp/accesses.js";
import { COMMAND_BYTES } from "../rsp/encoding.js";
import type { Microcode } from "../rsp/microcodes/index.js";
import { CommandInterpreter } from "../rsp/rsp.js";

/** Where the microcode's signature is put, as in peer.c. */
export const MICROCODE_DATA = 0x7f_ff00;

const CHUNK_BYTES = 4096;
const LIST_REPEATS = 10;

export interface Patch {
  address: number;
  words: number[];
}

export interface RecordedTask {
  /** What the driver and the cartridge wrote since the last task. */
  patches: Patch[];
  /** The words of the commands. */
  list: number[];
  listAddress: number;
  commandCount: number;
  outputAddress: number;
  samples: number;
  /** The sum of the magnitudes of the output. */
  level: number;
}

export interface Workload {
  microcode: Microcode;
  tasks: RecordedTask[];
}

/** Brings `copy` up to date with `memory`, and gives the words that had changed. */
function catchUp(copy: Uint8Array, memory: Uint8Array): Patch[] {
  const [before, after] = [viewOf(copy), viewOf(memory)];
  const patches: Patch[] = [];
  for (let start = 0; start < memory.length; start += CHUNK_BYTES) {
    const chunk = memory.subarray(start, start + CHUNK_BYTES);
    if (Buffer.compare(chunk, copy.subarray(start, start + CHUNK_BYTES)) === 0) continue;
    for (let address = start; address < start + CHUNK_BYTES; address += 4) {
      const word = after.getUint32(address);
      if (word === before.getUint32(address)) continue;
      const last = patches.at(-1);
      if (last && last.address + 4 * last.words.length === address) last.words.push(word);
      else patches.push({ address, words: [word] });
    }
    copy.set(chunk, start);
  }
  return patches;
}

function levelOf(memory: DataView, address: number, samples: number): number {
  let level = 0;
  for (let i = 0; i < 2 * samples; i++) level += Math.abs(memory.getInt16(address + 2 * i));
  return level;
}

/** Follows one memory from task to task. */
class Recorder {
  readonly tasks: RecordedTask[] = [];
  private readonly copy = new Uint8Array(RDRAM_BYTES);

  constructor(private readonly rsp: CommandInterpreter) {}

  /** Runs a list, and returns its cycles. Its output is taken to be what it saves last. */
  run(listAddress: number, commandCount: number): number {
    const { rsp, copy } = this;
    const memory = rsp.rdram.bytes;
    const view = viewOf(memory);
    const patches = catchUp(copy, memory);
    const words = (commandCount * COMMAND_BYTES) / 4;
    const list = Array.from({ length: words }, (_, i) => view.getUint32(listAddress + 4 * i));
    const { cycles, commands } = watchTask(rsp, { microcode: rsp.microcode, listAddress, commandCount });
    catchUp(copy, memory);
    const saves = commands.flatMap(({ writes }) => writes).filter((span) => span.memory === "rdram");
    const { start, end } = saves[saves.length - 1];
    const samples = (end - start) / 4;
    const level = levelOf(view, start, samples);
    this.tasks.push({ patches, list, listAddress, commandCount, outputAddress: start, samples, level });
    return cycles;
  }

  workload(): Workload {
    const { microcode } = this.rsp;
    const signature = microcode.signature.map(([offset, word]) => ({
      address: MICROCODE_DATA + offset,
      words: [word],
    }));
    this.tasks[0].patches.push(...signature);
    return { microcode, tasks: this.tasks };
  }
}

function recordDriver({ scenario, frames }: DriverCapture): Workload {
  const machine = new Machine(scenario);
  const recorder = new Recorder(machine.rsp);
  machine.rsp.run = (listAddress, commandCount) => recorder.run(listAddress, commandCount);
  for (let frame = 0; frame < frames; frame++) machine.runFrame();
  return recorder.workload();
}

/** Each list is run many times, so that a run is long enough to leave the caches warm. */
function recordLists({ microcode, memory, listAddress, tasks }: RspCapture): Workload {
  const rsp = new CommandInterpreter({ microcode });
  const recorder = new Recorder(rsp);
  for (let repeat = 0; repeat < LIST_REPEATS; repeat++) {
    for (const list of tasks) {
      rsp.rdram.bytes.fill(0);
      for (const { address, bytes } of memory) rsp.rdram.bytes.set(bytes, address);
      rsp.rdram.bytes.set(list, listAddress);
      recorder.run(listAddress, list.length / COMMAND_BYTES);
    }
  }
  return recorder.workload();
}

export function recordWorkload(capture: DriverCapture | RspCapture): Workload {
  return capture.kind === "driver" ? recordDriver(capture) : recordLists(capture);
}
