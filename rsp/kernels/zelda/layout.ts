/** What the microcode keeps in DMEM. Everything from the end of the code book to the scratch area is the driver's. */

import { ADPCM_VALUES, loadImage, MIXER_VALUES, place, placeResamplerTables, saveImage } from "../constants";

export const MIXER_CONSTANTS: u32 = 0x000;
export const ADPCM_CONSTANTS: u32 = 0x040;
export const RESAMPLER_CONSTANTS: u32 = 0x060;
export const RESAMPLER_TAPS: u32 = 0x0e0;
export const INPUT_ADDRESS: u32 = 0x2e0;
export const OUTPUT_ADDRESS: u32 = 0x2e2;
export const BUFFER_BYTES: u32 = 0x2e4;
export const LOOP_STATE_ADDRESS: u32 = 0x2e8;
export const COMMAND_QUEUE: u32 = 0x2f0;
export const QUEUE_LENGTH: u32 = 8;
export const CODE_BOOK: u32 = 0x330;
export const SCRATCH: u32 = 0xfb0;

const DATA_BYTES: u32 = INPUT_ADDRESS;
const IMAGE = memory.data(DATA_BYTES, 16);

place(MIXER_CONSTANTS, MIXER_VALUES, 8);
place(ADPCM_CONSTANTS, ADPCM_VALUES, 16);
placeResamplerTables(RESAMPLER_CONSTANTS);
saveImage(IMAGE, DATA_BYTES);

/** @inline */
export function resetDmem(): void {
  loadImage(IMAGE, DATA_BYTES);
}
