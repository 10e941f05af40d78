/** The tables that the microcodes' data have in common, and the image of its data that each task starts from. */

import { DMEM_BYTES, DMEM_LAST, placeOf, write } from "./dmem";

export const MIXER_VALUES = memory.data<u16>([0, 1, 2, 0xffff, 0x20, 0x800, 0x7fff, 0x4000]);

/** Masks and multipliers that pick 4-bit codes out of a halfword, then the same for 2-bit codes. */
export const ADPCM_VALUES = memory.data<u16>([
  0xf000, 0xf00, 0xf0, 0xf, 1, 0x10, 0x100, 0x1000, 0xc000, 0x3000, 0xc00, 0x300, 1, 4, 0x10, 0x40,
]);

// biome-ignore format: one vector a row
const RESAMPLER_VALUES = memory.data<u16>([
  2, 4, 6, 8, 10, 12, 14, 16,
  1, 1, 1, 1, 1, 1, 1, 1,
  0, 1, 2, 4, 8, 16, 256, 512,
  1, 0, 0, 0, 1, 0, 0, 0,
  0, 1, 0, 0, 0, 1, 0, 0,
  0, 0, 1, 0, 0, 0, 1, 0,
  0, 0, 0, 1, 0, 0, 0, 1,
  0x2000, 0x4000, 0x6000, 0x8000, 0xa000, 0xc000, 0xe000, 0xffff,
]);

/** Four taps for each of the first 32 phases. The other 32 mirror them. */
// biome-ignore format: four phases a row
const TAP_VALUES = memory.data<i16>([
  3129, 26285, 3398, -33, 2873, 26262, 3679, -40, 2628, 26217, 3971, -48, 2394, 26150, 4276, -56,
  2173, 26061, 4592, -65, 1963, 25950, 4920, -74, 1764, 25817, 5260, -84, 1576, 25663, 5611, -95,
  1399, 25487, 5974, -106, 1233, 25291, 6347, -118, 1077, 25075, 6732, -130, 932, 24838, 7127, -143,
  796, 24583, 7532, -156, 671, 24309, 7947, -170, 554, 24016, 8371, -184, 446, 23706, 8804, -198,
  347, 23379, 9246, -212, 257, 23036, 9696, -226, 174, 22678, 10153, -240, 99, 22304, 10618, -254,
  31, 21917, 11088, -268, -30, 21517, 11564, -280, -84, 21104, 12045, -293, -132, 20679, 12531, -304,
  -173, 20244, 13020, -314, -210, 19799, 13512, -323, -241, 19345, 14006, -330, -267, 18882, 14501, -336,
  -289, 18413, 14997, -340, -306, 17937, 15493, -341, -320, 17456, 15988, -340, -330, 16970, 16480, -337,
]);

/** Writes `count` halfwords to DMEM. */
export function place(address: u32, values: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) write<u16>(address + 2 * i, load<u16>(values + 2 * i));
}

/** The resampler's constants, with its taps straight after them. */
export function placeResamplerTables(address: u32): void {
  place(address, RESAMPLER_VALUES, 64);
  place(address + 0x80, TAP_VALUES, 128);
  for (let i: u32 = 0; i < 128; i++) write<u16>(address + 0x80 + 2 * (255 - i), load<u16>(TAP_VALUES + 2 * i));
}

/** Keeps the first `bytes` bytes of DMEM in `image`, and clears them for the next microcode's. */
export function saveImage(image: usize, bytes: u32): void {
  memory.copy(image, placeOf(0, bytes), bytes);
  memory.fill(placeOf(0, bytes), 0, bytes);
}

/** Fills DMEM with an image, then zeros. */
export function loadImage(image: usize, bytes: u32): void {
  memory.fill(DMEM_LAST, 0, DMEM_BYTES - bytes);
  memory.copy(placeOf(0, bytes), image, bytes);
}
