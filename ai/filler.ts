import type { AiState } from "./state.js";

export const UNDERRUN_FILLS = ["decay", "hold", "zero"] as const;

/** What the DAC puts out while it has no data. `zero` clicks, which a console does not. */
export type UnderrunFill = (typeof UNDERRUN_FILLS)[number];

const DECAY_SECONDS = 0.003;

/** The share of the output level that is left after one starved tick. */
export function fillRetention(fill: UnderrunFill, sampleRate: number): number {
  if (fill === "decay") return Math.exp(-1 / (sampleRate * DECAY_SECONDS));
  return fill === "hold" ? 1 : 0;
}

export function writeFiller(
  level: Pick<AiState, "left" | "right">,
  retention: number,
  frames: number,
  out: Int16Array,
): void {
  let { left, right } = level;
  for (let frame = 0; frame < frames; frame++) {
    // Levels that round to zero are dropped, before they become slow denormal numbers.
    left = Math.abs(left) < 0.5 ? 0 : left * retention;
    right = Math.abs(right) < 0.5 ? 0 : right * retention;
    out[2 * frame] = Math.round(left);
    out[2 * frame + 1] = Math.round(right);
  }
  level.left = left;
  level.right = right;
}
