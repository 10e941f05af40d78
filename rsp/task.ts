import { COMMAND_BYTES } from "./encoding.js";
import type { WordAccess } from "./rdram.js";

/** `oot` is also the microcode of the Japanese Majora's Mask. */
export type Microcode = "oot" | "mm-us";

/** The fifth word of each microcode's data. The first is 1 in both. */
export const SIGNATURES: Readonly<Record<Microcode, number>> = { oot: 0x1f681230, "mm-us": 0x1f801250 };

/** Where the words of the OSTask structure lie in DMEM. */
export const TaskField = { Type: 0xfc0, MicrocodeData: 0xfd8, List: 0xff0, ListBytes: 0xff4 } as const;

export const AUDIO_TASK_TYPE = 2;

/** The microcode of the audio task in `dmem`, or `undefined` for any other task. */
export function identifyMicrocode(dmem: WordAccess, rdram: WordAccess): Microcode | undefined {
  if (dmem.word(TaskField.Type) !== AUDIO_TASK_TYPE) return undefined;
  const data = dmem.word(TaskField.MicrocodeData) & 0xfffff8;
  if (rdram.word(data) !== 1) return undefined;
  const signature = rdram.word(data + 16);
  if (signature === SIGNATURES.oot) return "oot";
  return signature === SIGNATURES["mm-us"] ? "mm-us" : undefined;
}

/** The commands in the task's list. The microcode runs a last one that is cut short. */
export function commandCountOf(dmem: WordAccess): number {
  return Math.ceil(dmem.word(TaskField.ListBytes) / COMMAND_BYTES);
}
