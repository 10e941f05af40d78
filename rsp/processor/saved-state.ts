/** The device's state as plain data for a snapshot. Users keep these, so a key in quotes here never changes. */

import { LENGTH_MASK, RDRAM_ADDRESS_MASK, SP_ADDRESS_MASK, Status } from "./control.js";
import type { ProcessorDevice } from "./device.js";
import { Control, LANES, MEMORY_BYTES, NEVER, NO_JUMP, PC_MASK } from "./state.js";

/** Each key holds a list of whole numbers, with vectors from lane 0 and memories as big-endian words. */
type SavedProcessor = Record<string, number[]>;

interface Field {
  readonly count: number;
  fits(value: number): boolean;
  get(index: number): number;
  set(index: number, value: number): void;
}

const WORD = 0xffffffff;
const HALF = 0xffff;
const STATUS_BITS = 0x7fef;

function bits(count: number, mask: number, get: Field["get"], set: Field["set"]): Field {
  return { count, fits: (value) => (value & mask) >>> 0 === value, get: (index) => (get(index) & mask) >>> 0, set };
}

/** Numbers or flags that are members of one object. */
function members<T extends object>(owner: T, mask: number, ...names: (keyof T)[]): Field {
  return bits(
    names.length,
    mask,
    (index) => Number(owner[names[index]]),
    (index, value) => Reflect.set(owner, names[index], mask === 1 ? value === 1 : value | 0),
  );
}

function counter<T extends object>(owner: T, name: keyof T, max: number): Field {
  return {
    count: 1,
    fits: (value) => Number.isInteger(value) && value >= 0 && value <= max,
    get: () => Number(owner[name]),
    set: (_, value) => Reflect.set(owner, name, value),
  };
}

function fieldsOf(device: ProcessorDevice): Map<string, Field> {
  const { state, control, interpreter } = device.processor;
  const { pipeline } = interpreter;
  const lanes = (array: Int16Array | Uint16Array | Int32Array, mask: number): Field =>
    bits(
      array.length,
      mask,
      (index) => array[index ^ (LANES - 1)],
      (index, value) => (array[index ^ (LANES - 1)] = value),
    );
  const words = (mask: number, ...at: number[]): Field =>
    bits(
      at.length,
      mask,
      (index) => state.control[at[index]],
      (index, value) => (state.control[at[index]] = value),
    );
  const memory = (start: number): Field =>
    bits(
      MEMORY_BYTES / 4,
      WORD,
      (index) => state.readWord(start + 4 * index),
      (index, value) => state.writeWord(start + 4 * index, value),
    );
  const busy = (): boolean => (state.control[Control.Status] & Status.DmaBusy) !== 0;

  // biome-ignore format: a row for each key
  return new Map([
    ["dmem", memory(0)],
    ["imem", memory(MEMORY_BYTES)],
    ["scalarsFrom1", bits(31, WORD, (index) => state.scalars[index + 1], (index, value) => (state.scalars[index + 1] = value))],
    ["vectors", lanes(state.vectors, HALF)],
    ["accumulatorUpper", lanes(state.accumulatorUpper, WORD)],
    ["accumulatorLow", lanes(state.accumulatorLow, HALF)],
    ["flags", bits(3, HALF, (index) => state.flagRegister(index), (index, value) => state.setFlagRegister(index, value))],
    ["divideInOut", members(state, HALF, "divideIn", "divideOut")],
    ["divideInLoaded", members(state, 1, "divideInLoaded")],
    ["pc", members(state, PC_MASK, "pc")],
    // The target with bit 0 set, or 0 outside the delay slot of a taken branch.
    ["jump", bits(1, PC_MASK | 1, () => state.jumpTarget + 1, (_, value) => (state.jumpTarget = value & 1 ? value - 1 : NO_JUMP))],
    ["pipelineVectors", members(pipeline, WORD, "vectors1", "vectors2", "vectors3")],
    ["pipelineScalars", members(pipeline, WORD, "scalars1", "scalars2")],
    ["pipelineLoads", members(pipeline, 1, "load1", "load2")],
    ["issueAlone", members(pipeline, 1, "alone")],
    ["status", words(STATUS_BITS, Control.Status)],
    ["semaphore", words(1, Control.Semaphore)],
    ["interrupt", members(control, 1, "interruptPending")],
    // The transfer under way, and then the next.
    ["dmaSpAddress", words(SP_ADDRESS_MASK, Control.SpAddress, Control.NextSpAddress)],
    ["dmaRdramAddress", words(RDRAM_ADDRESS_MASK, Control.RdramAddress, Control.NextRdramAddress)],
    ["dmaLength", words(LENGTH_MASK, Control.Length, Control.NextLength)],
    ["dmaToRdram", words(1, Control.ToRdram, Control.NextToRdram)],
    ["dmaCyclesLeft", bits(1, 0x3ff, () => (busy() ? state.control[Control.RowDue] : 0), (_, value) => (state.control[Control.RowDue] = busy() ? value : NEVER))],
    ["cycles", counter(device, "cycles", Number.MAX_SAFE_INTEGER)],
    ["cyclesAhead", counter(device, "ahead", 15)],
    ["taskCyclesLeft", counter(device, "taskCyclesLeft", WORD)],
    ["clockRemainder", counter(device.clock, "remainder", device.clock.hostRate - 1)],
  ]);
}

export function saveProcessor(device: ProcessorDevice): SavedProcessor {
  const entries = [...fieldsOf(device)].map(([key, { count, get }]) => [
    key,
    Array.from({ length: count }, (_, i) => get(i)),
  ]);
  return Object.fromEntries(entries);
}

/**
 * Checks a state that came from outside, and gives the function that loads it, which cannot fail.
 * @throws RangeError if the RSP could not hold it.
 */
export function prepareProcessor(device: ProcessorDevice, saved: unknown): () => void {
  const loads = [...fieldsOf(device)].map(([key, { count, fits, set }]) => {
    const values: unknown = Reflect.get(Object(saved), key);
    if (
      !Array.isArray(values) ||
      values.length !== count ||
      !values.every((value) => typeof value === "number" && fits(value))
    ) {
      throw new RangeError(`the RSP has no valid "${key}"`);
    }
    return () => {
      for (let index = 0; index < count; index++) set(index, values[index]);
    };
  });
  return () => {
    device.reset();
    for (const load of loads) load();
  };
}
