// Refuses set-ups that the original's fixed arrays and DMEM could not hold.

import { hex } from "../common/text.js";
import type { AudioSpec, HeapLayout } from "./config.js";
import { physical } from "./cpu.js";
import { Resident } from "./data/resident.js";
import { DriverFault } from "./fault.js";
import { MAX_REVERBS } from "./synthesis/reverb.js";

const RDRAM_BYTES = 8 * 1024 * 1024;
const MAX_VOICES = 88;

function checkRange(what: string, value: number, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new DriverFault("bad-spec", `${what} must be a whole number from ${min} to ${max}, not ${value}`);
  }
}

export function checkSpec(spec: AudioSpec, id: number): AudioSpec {
  const check = (name: string, value: number, min: number, max: number): void =>
    checkRange(`${name} of spec ${id}`, value, min, max);
  check("sampleRate", spec.sampleRate, 4000, 48000);
  check("retracesPerTask", spec.retracesPerTask, 1, 3);
  check("notes", spec.notes, 0, MAX_VOICES);
  check("players", spec.players, 0, 0xff);
  check("shortDmaSize", spec.shortDmaSize, 0, 0xffff);
  check("longDmaSize", spec.longDmaSize, 0, 0xffff);
  check("the number of reverbs", spec.reverbs.length, 0, MAX_REVERBS);
  for (const { downsampleRate, windowSize } of spec.reverbs) {
    check("a reverb's downsampleRate", downsampleRate, 1, 0xff);
    check("a reverb's windowSize", windowSize, 0, 0x3ff);
  }
  for (const [name, size] of Object.entries(spec.caches)) check(name, size, 0, RDRAM_BYTES);
  return spec;
}

export function checkHeap({ address, size, initPoolSize, permanentPoolSize }: HeapLayout, memorySize: number): void {
  checkRange("the heap's address", address, 0, memorySize);
  checkRange("the heap's size", size, 0, memorySize - address);
  checkRange("the heap's initPoolSize", initPoolSize, 0, size);
  checkRange("the heap's permanentPoolSize", permanentPoolSize, 0, RDRAM_BYTES);
  if (address % 8 !== 0) throw new DriverFault("bad-spec", `the heap's address ${hex(address)} is not a multiple of 8`);
  const [start, end] = [physical(Resident.Waves), physical(Resident.End)];
  if (memorySize < end || (address < end && address + size > start)) {
    const reason = `RDRAM from ${hex(start)} to ${hex(end)} must be free for the driver's built-in waves and tables`;
    throw new DriverFault("bad-spec", reason);
  }
}
