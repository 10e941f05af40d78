import { COMMAND_BYTES } from "./encoding.js";
import { type Rdram, wordAt } from "./rdram.js";

/** `oot` is also the microcode of the Japanese Majora's Mask. */
export type Microcode = "oot" | "mm-us";

/** The fifth word of each microcode's data. The first is 1 in both. */
export const SIGNATURES: Readonly<Record<Microcode, number>> = { oot: 0x1f681230, "mm-us": 0x1f801250 };

/** Where the words of the OSTask structure lie in DMEM. */
export const TaskField = { Type: 0xfc0, MicrocodeData: 0xfd8, List: 0xff0, ListBytes: 0xff4 } as const;

export const AUDIO_TASK_TYPE = 2;

const DMEM_BYTES = 0x1000;

export interface Task {
  microcode: Microcode;
  listAddress: number;
  commandCount: number;
}

/** The audio task in `dmem`, or `undefined` for any other task. */
export function readTask(dmem: Uint8Array, rdram: Rdram): Task | undefined {
  if (!(dmem.length >= DMEM_BYTES)) throw new RangeError(`DMEM has ${DMEM_BYTES} bytes, not ${dmem.length}`);
  const microcode = identifyMicrocode(dmem, rdram);
  if (!microcode) return undefined;
  // The microcode runs a last command that is cut short.
  const commandCount = Math.ceil(wordAt(dmem, rdram.layout, TaskField.ListBytes) / COMMAND_BYTES);
  return { microcode, listAddress: wordAt(dmem, rdram.layout, TaskField.List), commandCount };
}

function identifyMicrocode(dmem: Uint8Array, { bytes, layout }: Rdram): Microcode | undefined {
  if (wordAt(dmem, layout, TaskField.Type) !== AUDIO_TASK_TYPE) return undefined;
  const data = wordAt(dmem, layout, TaskField.MicrocodeData) & 0xfffff8;
  if (wordAt(bytes, layout, data) !== 1) return undefined;
  const signature = wordAt(bytes, layout, data + 16);
  if (signature === SIGNATURES.oot) return "oot";
  return signature === SIGNATURES["mm-us"] ? "mm-us" : undefined;
}
