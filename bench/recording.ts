/** A capture's tasks with the memory that each one saw, so that any RSP can run them without the driver. */

import { viewOf } from "../common/bytes.js";
import type { DriverCapture } from "../harness/capture/capture.js";
import { Machine } from "../harness/machine.js";
import { COMMAND_BYTES } from "../rsp/encoding.js";

const CHUNK_BYTES = 4096;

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

export function recordTasks({ scenario, frames }: DriverCapture): RecordedTask[] {
  const machine = new Machine(scenario);
  const { rsp } = machine;
  const memory = rsp.rdram.bytes;
  const view = viewOf(memory);
  const copy = new Uint8Array(memory.length);
  const tasks: RecordedTask[] = [];
  const run = rsp.run.bind(rsp);
  rsp.run = (listAddress, commandCount) => {
    const { outputAddress, samples } = machine.driver.task;
    const patches = catchUp(copy, memory);
    const words = (commandCount * COMMAND_BYTES) / 4;
    const list = Array.from({ length: words }, (_, i) => view.getUint32(listAddress + 4 * i));
    const cycles = run(listAddress, commandCount);
    catchUp(copy, memory);
    const level = levelOf(view, outputAddress, samples);
    tasks.push({ patches, list, listAddress, commandCount, outputAddress, samples, level });
    return cycles;
  };
  for (let frame = 0; frame < frames; frame++) machine.runFrame();
  return tasks;
}
