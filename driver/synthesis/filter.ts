import type { Core } from "../core.js";
import type { Memory } from "../cpu.js";
import { DriverFault } from "../fault.js";

/** Eight taps for each cut-off from 0 to 15. Cut-off 0 lets everything through. */
export const LOW_PASS: readonly (readonly number[])[] = [
  [0, 0, 0, 32767, 0, 0, 0, 0],
  [3854, 4188, 4398, 4469, 4398, 4188, 3854, 3416],
  [3415, 4314, 4915, 5126, 4915, 4314, 3415, 2351],
  [2636, 4433, 5762, 6252, 5762, 4433, 2636, 849],
  [1334, 4196, 6646, 7609, 6646, 4196, 1334, -802],
  [-265, 3421, 7292, 8944, 7292, 3421, -265, -1863],
  [-1558, 2065, 7146, 9546, 7146, 2065, -1558, -1682],
  [-2353, 726, 7441, 11028, 7441, 726, -2353, -697],
  [-2252, -693, 7121, 11962, 7121, -693, -2252, 668],
  [-1373, -1819, 6299, 12298, 6299, -1819, -1373, 1484],
  [-213, -2740, 5843, 13680, 5843, -2740, -213, 1494],
  [980, -3081, 4883, 14286, 4883, -3081, 980, 590],
  [1769, -2973, 3866, 14981, 3866, -2973, 1769, -568],
  [2023, -2554, 2911, 16397, 2911, -2554, 2023, -1391],
  [1766, -1918, 2016, 19800, 2016, -1918, 1766, -1564],
  [841, -853, 863, 26829, 863, -853, 841, -820],
];

/** Eight taps for each cut-off from 1 to 15. */
export const HIGH_PASS: readonly (readonly number[])[] = [
  [-289, -291, -289, 30736, -289, -291, -289, -290],
  [-464, -467, -467, 29506, -467, -467, -464, -463],
  [-662, -670, -672, 28101, -672, -670, -662, -656],
  [-839, -855, -861, 26830, -861, -855, -839, -822],
  [-996, -1024, -1038, 25685, -1038, -1024, -996, -963],
  [-1184, -1236, -1266, 24272, -1266, -1236, -1184, -1118],
  [-1357, -1450, -1506, 22900, -1506, -1450, -1357, -1238],
  [-1514, -1680, -1784, 21498, -1784, -1680, -1514, -1307],
  [-1613, -1877, -2048, 20390, -2048, -1877, -1613, -1298],
  [-1657, -2185, -2559, 18869, -2559, -2185, -1657, -1093],
  [-1524, -2395, -3078, 18030, -3078, -2395, -1524, -739],
  [-1253, -2504, -3621, 17642, -3621, -2504, -1253, -367],
  [-525, -2367, -4732, 17517, -4732, -2367, -525, 0],
  [-34, -1762, -5706, 17503, -5706, -1762, -34, -258],
  [-772, -3, -6985, 17240, -6985, -3, -772, -3],
];

// Majora's Mask has eight taps for each of 105 pairs of cut-offs, but only ever reaches the first 112 values.

export const BAND_STOP: readonly number[] = [
  -43, -716, -1205, 28210, -1205, -716, -43, 629, 249, -919, -1819, 25489, -1819, -919, 249, 1301, 1267, -802, -2650,
  20722, -2650, -802, 1267, 2603, 2497, -210, -3196, 17617, -3196, -210, 2497, 3339, 3413, 690, -3385, 14754, -3385,
  690, 3413, 3035, 3859, 1734, -3416, 12704, -3416, 1734, 3859, 2042, 3858, 2907, -3414, 11516, -3414, 2907, 3858, 890,
  3374, 4194, -3345, 10859, -3345, 4194, 3374, 80, 2446, 5521, -3130, 10483, -3130, 5521, 2446, 86, 1275, 6760, -2665,
  10225, -2665, 6760, 1275, 1140, 252, 7778, -1836, 10022, -1836, 7778, 252, 3010, -98, 8427, -461, 9805, -461, 8427,
  -98, 4988, 719, 7392, 1528, 8201, 1528, 7392, 719, 5286, 2499, 5359, 3651, 5985, 3651, 5359, 2499, 3761,
];

export const BAND_PASS: readonly number[] = [
  687, 4058, 6599, 7544, 6599, 4058, 687, -2532, -1303, 2777, 6337, 7745, 6337, 2777, -1303, -4185, -2873, 1376, 5931,
  7886, 5931, 1376, -2873, -4520, -4108, 0, 5913, 8723, 5913, 0, -4108, -3999, -4233, -1334, 5242, 8775, 5242, -1334,
  -4233, -2371, -3882, -2547, 4808, 9389, 4808, -2547, -3882, -900, -3072, -3668, 4423, 10438, 4423, -3668, -3072, 0,
  -1914, -4609, 3950, 11819, 3950, -4609, -1914, 0, -678, -5227, 3301, 13449, 3301, -5227, -678, -903, 246, -5250, 2363,
  14858, 2363, -5250, 246, -2189, 509, -4812, 1262, 16454, 1262, -4812, 509, -3143, 0, -4404, 0, 20367, 0, -4404, 0,
  -3591, -1151, -2707, -1393, 19954, -1393, -2707, -1151, -2310, -1765, -1920, -2014, 19800, -2014, -1920, -1765, -1566,
];

export const FILTER_TAPS = 8;
export const FILTER_BYTES = 2 * FILTER_TAPS;

function writeTaps(memory: Memory, filter: number, taps: readonly number[]): void {
  for (let i = 0; i < FILTER_TAPS; i++) memory.set16(filter + 2 * i, taps[i]);
}

// Original: AudioHeap_LoadLowPassFilter
export function writeLowPass(memory: Memory, filter: number, cutoff: number): void {
  // The high-pass table follows the low-pass one in the game.
  const taps = LOW_PASS[cutoff] ?? HIGH_PASS[cutoff - LOW_PASS.length];
  if (taps === undefined) throw new DriverFault("bad-operand", `there is no low-pass filter ${cutoff}`);
  writeTaps(memory, filter, taps);
}

// Original: AudioHeap_LoadFilter, AudioHeap_LoadHighPassFilter
/** `cutoffs` has the low-pass cut-off in its high nibble and the high-pass one in its low nibble; 0 turns either off. */
export function writeFilter({ memory, game }: Core, filter: number, cutoffs: number): void {
  if (filter === 0) return;
  const lowPass = cutoffs >> 4;
  const highPass = cutoffs & 0xf;
  const taps =
    highPass === 0 ? LOW_PASS[lowPass] : lowPass === 0 ? HIGH_PASS[highPass - 1] : game.bandFilter(lowPass, highPass);
  if (taps !== null) writeTaps(memory, filter, taps);
}
