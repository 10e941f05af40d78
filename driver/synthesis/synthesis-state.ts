// Original: NoteSynthesisBuffers
/** Offsets in the block of RDRAM where the RSP keeps one voice's state between ticks. */
export const SynthesisBuffer = {
  Decoder: 0x00,
  Resampler: 0x20,
  Filter: 0x40,
  Haas: 0xa0,
  Comb: 0xe0,
  Surround: 0x1e0,
} as const;

// Original: NoteSynthesisState
/** How far the mixer has got with one voice. */
export class SynthesisState {
  /** Pointer to the block that `SynthesisBuffer` describes. */
  buffers = 0;
  /** Parts of that block whose bytes are not the original's. See `stale-memory.ts`. */
  staleParts = 0;
  /** In samples, and 16 bits of fraction. */
  position = 0;
  fraction = 0;
  /** The next decode starts from the state saved in the loop. */
  atLoopStart = false;
  /** A sample that loops only while its note is held now plays on to its end. */
  leavingLoop = false;
  sampleDmaIndex = 0;

  /** The volumes reached at the end of the last tick. */
  left = 0;
  right = 0;
  reverbSend = 0;
  haasLeftDelay = 0;
  haasRightDelay = 0;
  combFilterNeedsInit = false;
  surroundGain = 0;

  start(position: number, reverbSend: number): void {
    this.position = position;
    this.reverbSend = reverbSend;
    this.fraction = this.left = this.right = this.haasLeftDelay = this.haasRightDelay = 0;
    this.atLoopStart = this.leavingLoop = false;
    this.combFilterNeedsInit = true;
  }
}
