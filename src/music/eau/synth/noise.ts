/** Egg's white noise: a 32-bit xorshift that always starts from the same seed. */
export class Noise {
  private state = 0xaaaaaaaa | 0;

  fill(out: Float32Array, frames: number): void {
    let { state } = this;
    for (let frame = 0; frame < frames; frame++) {
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      out[frame] = Math.fround(state >>> 0) / 2 ** 31 - 1;
    }
    this.state = state;
  }
}
