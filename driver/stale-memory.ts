// A heap reset leaves the old spec's structures in RDRAM, and does not clear the voices' new synthesis buffers. Ours were
// JavaScript objects, so where the RSP reads a buffer before writing it, the original may find bytes that we do not have.

import type { Core } from "./core.js";
import type { SynthesisState } from "./synthesis/synthesis-state.js";

/** From one pointer up to another. */
export type Range = readonly [start: number, end: number];

export const SAMPLE_STATE_BYTES = 0x20;
/** The size of each state that the RSP keeps for a voice, and so of what one bit of `staleParts` covers. */
const PART_BYTES = 0x20;

/** What the spec that is ending leaves in the original's heap but not in ours. */
export function staleRanges({ heap, voices, game }: Core): Range[] {
  const ranges: Range[] = [];
  const add = (start: number, size: number): number => ranges.push([start, start + size]);
  for (const { name, pointer, size } of heap.misc.blocks) {
    if (name === "channels") add(pointer, size);
    if (name !== "voices") continue;
    for (const { index, adsr, sampleStates, synthesis } of voices) {
      const hasPlayed = adsr.envelope !== 0;
      // Even an unused record begins with pointers, to its list and to its buffers.
      add(pointer + index * game.sizes.voice, hasPlayed ? game.sizes.voice : game.sizes.voiceHead);
      // The sample states end the block, tick by tick.
      for (let tick = 1; hasPlayed && tick <= sampleStates.length; tick++)
        add(pointer + size - (tick * voices.length - index) * SAMPLE_STATE_BYTES, SAMPLE_STATE_BYTES);
      for (let part = 0; synthesis.staleParts >> part !== 0; part++)
        if ((synthesis.staleParts >> part) & 1) add(synthesis.buffers + part * PART_BYTES, PART_BYTES);
    }
  }
  return ranges;
}

/** A bit for each part of `size` bytes at `buffers` that lies on one of the ranges. */
export function stalePartsOf(buffers: number, size: number, ranges: readonly Range[]): number {
  let parts = 0;
  for (let at = buffers, bit = 1; at < buffers + size; at += PART_BYTES, bit <<= 1)
    if (ranges.some(([start, end]) => start < at + PART_BYTES && at < end)) parts |= bit;
  return parts;
}

/** Gives a pointer to one of a voice's `SynthesisBuffer`s, for a command that writes it and, unless `init`, first reads it. */
export function useBuffer(core: Core, state: SynthesisState, offset: number, init: boolean, size = PART_BYTES): number {
  if (state.staleParts !== 0) {
    const parts = ((1 << (size / PART_BYTES)) - 1) << (offset / PART_BYTES);
    if (!init && state.staleParts & parts)
      core.report(
        "stale-memory",
        "the note reads state left from before the heap reset, so its next samples may not be exact",
      );
    state.staleParts &= ~parts;
  }
  return state.buffers + offset;
}
