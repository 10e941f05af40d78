import type { Frames } from "./sinc.js";

/** Interleaved frames, oldest first from index 0. It allocates only when it has to grow. */
export class FrameQueue implements Frames {
  samples = new Float32Array(0);
  frames = 0;

  constructor(readonly channels: number) {}

  /** Adds room for `frames` at the end, and returns the index of the first of them. */
  extend(frames: number): number {
    const needed = (this.frames + frames) * this.channels;
    if (needed > this.samples.length) {
      const grown = new Float32Array(Math.max(needed, 2 * this.samples.length));
      grown.set(this.samples);
      this.samples = grown;
    }
    this.frames += frames;
    return this.frames - frames;
  }

  discard(frames: number): void {
    this.samples.copyWithin(0, frames * this.channels, this.frames * this.channels);
    this.frames -= frames;
  }
}
