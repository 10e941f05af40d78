/** Gathers what the DAC plays in one video frame. Once it has met each length, it allocates nothing. */
export class FrameOutput {
  private samples = new Int16Array(4096);
  private filled = 0;
  private readonly views = new Map<number, Int16Array>();

  readonly add = (samples: Int16Array, frames: number): void => {
    const end = this.filled + 2 * frames;
    if (end > this.samples.length) this.grow(2 * end);
    for (let i = this.filled, from = 0; i < end; i++, from++) this.samples[i] = samples[from];
    this.filled = end;
  };

  /** All since the last call, in memory that the next frame reuses. */
  take(): Int16Array {
    const view = this.views.get(this.filled) ?? this.samples.subarray(0, this.filled);
    this.views.set(this.filled, view);
    this.filled = 0;
    return view;
  }

  private grow(length: number): void {
    const larger = new Int16Array(length);
    larger.set(this.samples);
    this.samples = larger;
    this.views.clear();
  }
}
