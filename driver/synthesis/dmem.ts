import { MAX_TICK_SAMPLES } from "../timing.js";

/** One side of a bus. The right side always follows the left. */
export const SIDE_BYTES = 2 * MAX_TICK_SAMPLES;
export const BUS_BYTES = 2 * SIDE_BYTES;

/** Addresses in the RSP's memory. The scratch areas overlap, since they are needed at different times. */
export interface DmemLayout {
  /** A voice at the output rate, and at the end the interleaved output. */
  readonly voice: number;
  readonly decoded: number;
  /** Encoded data ends here. */
  readonly encodedEnd: number;
  readonly haas: number;
  readonly comb: number;
  readonly surround: number;
  readonly wetTemp: number;
  readonly wetScratch: number;
  readonly left: number;
  readonly right: number;
  readonly wetLeft: number;
  readonly wetRight: number;
}

export function dmemLayout(base: number): DmemLayout {
  const left = base + 0x580;
  return {
    voice: base,
    decoded: base + 0x1c0,
    encodedEnd: left,
    haas: base + 0x200,
    comb: base + 0x3a0,
    surround: base + 0x100,
    wetTemp: base + 0x20,
    wetScratch: base + 0x20 + BUS_BYTES,
    left,
    right: left + SIDE_BYTES,
    wetLeft: left + BUS_BYTES,
    wetRight: left + BUS_BYTES + SIDE_BYTES,
  };
}
