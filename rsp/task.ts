import { type Rdram, wordAt } from "./rdram.js";

/** `oot` is also the microcode of the Japanese Majora's Mask. */
export type Microcode = "oot" | "mm-us";

/** The fifth word of each microcode's data. The first is 1 in both. */
export const SIGNATURES: Readonly<Record<Microcode, number>> = { oot: 0x1f681230, "mm-us": 0x1f801250 };

/** Where the words of the OSTask structure lie in DMEM. */
export const TaskField = { Type: 0xfc0, MicrocodeData: 0xfd8, List: 0xff0, ListBytes: 0xff4 } as const;

export const AUDIO_TASK_TYPE = 2;

/** The microcode of the audio task in `dmem`, or `undefined` for any other task. */
export function identifyMicrocode(dmem: Uint8Array, { bytes, layout }: Rdram): Microcode | undefined {
  if (wordAt(dmem, layout, TaskField.Type) !== AUDIO_TASK_TYPE) return undefined;
  const data = wordAt(dmem, layout, TaskField.MicrocodeData) & 0xfffff8;
  if (wordAt(bytes, layout, data) !== 1) return undefined;
  const signature = wordAt(bytes, layout, data + 16);
  if (signature === SIGNATURES.oot) return "oot";
  return signature === SIGNATURES["mm-us"] ? "mm-us" : undefined;
}
