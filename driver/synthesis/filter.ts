import type { Core } from "../core.js";
import { HIGH_PASS, LOW_PASS } from "../data/filters.js";
import { DriverFault } from "../fault.js";
import type { Memory } from "../memory.js";

export const FILTER_TAPS = 8;
export const FILTER_BYTES = 2 * FILTER_TAPS;

function writeTaps(memory: Memory, filter: number, taps: readonly number[]): void {
  for (let i = 0; i < FILTER_TAPS; i++) memory.set16(filter + 2 * i, taps[i]);
}

export function writeLowPass(memory: Memory, filter: number, cutoff: number): void {
  // The high-pass table follows the low-pass one in the game.
  const taps = LOW_PASS[cutoff] ?? HIGH_PASS[cutoff - LOW_PASS.length];
  if (taps === undefined) throw new DriverFault("bad-operand", `there is no low-pass filter ${cutoff}`);
  writeTaps(memory, filter, taps);
}

/** `cutoffs` has the low-pass cut-off in its high nibble and the high-pass one in its low nibble; 0 turns either off. */
export function writeFilter({ memory, game }: Core, filter: number, cutoffs: number): void {
  if (filter === 0) return;
  const lowPass = cutoffs >> 4;
  const highPass = cutoffs & 0xf;
  const taps =
    highPass === 0 ? LOW_PASS[lowPass] : lowPass === 0 ? HIGH_PASS[highPass - 1] : game.bandFilter(lowPass, highPass);
  if (taps !== null) writeTaps(memory, filter, taps);
}
