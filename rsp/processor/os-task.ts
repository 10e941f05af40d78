/** Runs an OSTask, libultra's description of a job for the RSP, on the microcode that it names in RDRAM. */

import { InputError } from "../../common/errors.js";
import { hex } from "../../common/text.js";
import { AUDIO_TASK_TYPE, TaskField } from "../module.js";
import { byteFlip, type Rdram, wordAt } from "../rdram.js";
import { RDRAM_ADDRESS_MASK } from "./control.js";
import { DMEM, IMEM, type Processor } from "./processor.js";
import { ADDRESS_MASK, Control, MEMORY_BYTES } from "./state.js";

/** Where the structure lies in DMEM. */
export const OS_TASK = TaskField.Type;

/** The boot microcode puts the text here, above its own last instructions. */
const TEXT_START = 0x080;

function checkDmem(dmem: Uint8Array): void {
  if (!(dmem.length >= MEMORY_BYTES)) throw new RangeError(`DMEM has ${MEMORY_BYTES} bytes, not ${dmem.length}`);
}

/** A host's DMEM is laid out as its RDRAM is. */
export function isAudioTask(dmem: Uint8Array, rdram: Rdram): boolean {
  checkDmem(dmem);
  return wordAt(dmem, rdram.layout, OS_TASK) === AUDIO_TASK_TYPE;
}

export function loadDmem({ state, rdram }: Processor, dmem: Uint8Array): void {
  checkDmem(dmem);
  const flip = byteFlip(rdram) ^ ADDRESS_MASK;
  for (let address = 0; address < MEMORY_BYTES; address++) state.dmem[address ^ flip] = dmem[address];
}

/** Copies the OSTask to its place in a DMEM of the host's layout, and returns that. */
export function copyTask({ state, rdram }: Processor, dmem: Uint8Array): Uint8Array {
  const flip = byteFlip(rdram) ^ ADDRESS_MASK;
  for (let address = OS_TASK; address < MEMORY_BYTES; address++) dmem[address] = state.dmem[address ^ flip];
  return dmem;
}

/**
 * Runs the task that is in the processor's DMEM, and returns its cycles. The boot microcode's work is done for it and is
 * not counted. Registers are as the last task left them, as on a console.
 * @throws InputError if the microcode is not in RDRAM, or never ends.
 */
export function runOsTask(processor: Processor, limit?: number): number {
  const { state, control } = processor;
  const boot = state.readWord(TaskField.Boot) & RDRAM_ADDRESS_MASK;
  const text = state.readWord(TaskField.Microcode) & RDRAM_ADDRESS_MASK;
  processor.finishTransfers();
  // The CPU clears the signals before each task. One left set would read as a request to yield.
  state.control[Control.Status] = state.control[Control.Semaphore] = 0;

  // The Zelda games name their audio microcode as its own boot. It is linked at 0 and fetches its own data.
  if (boot !== 0 && (text === boot || text === 0)) {
    loadText(processor, boot, 0);
    return processor.runProgram(0, limit);
  }
  const data = state.readWord(TaskField.MicrocodeData) & RDRAM_ADDRESS_MASK;
  const dataBytes = Math.min(MEMORY_BYTES, ((state.readWord(TaskField.MicrocodeDataBytes) + 7) & ~7) >>> 0);
  loadText(processor, text, TEXT_START);
  control.copy(false, DMEM, data, dataBytes);
  state.scalars[1] = OS_TASK;
  return processor.runProgram(TEXT_START, limit);
}

function loadText({ state, control, rdram }: Processor, address: number, start: number): void {
  control.copy(false, IMEM + start, address, MEMORY_BYTES - start);
  for (let index = start >> 2; index < state.imem.length; index++) if (state.imem[index] !== 0) return;
  const reason = address < rdram.bytes.length ? "is all zeros" : "lies past the end of RDRAM";
  throw new InputError(`the task's microcode, at ${hex(address, 6)}, ${reason}`);
}
