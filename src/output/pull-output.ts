import { Resampler } from "../../common/resample/resampler.js";

const FULL_SCALE = 0x8000;

/** Takes what the DAC played, at any rate, and gives it at a device's rate as two channels with full scale at 1. */
export class PullOutput {
  /** @internal */
  readonly resampler: Resampler;
  private interleaved = new Float32Array(0);

  /**
   * With `produce`, the device sets the pace: `pull` calls it until there are enough frames. It runs the emulation a
   * little, which pushes samples, and returns false when no more will come.
   */
  constructor(
    deviceRate: number,
    private readonly produce?: () => boolean,
  ) {
    this.resampler = new Resampler({ inputRate: deviceRate, outputRate: deviceRate, channels: 2 });
  }

  /** The first `frames` interleaved stereo frames of `samples`. */
  push(samples: Int16Array, frames: number, sampleRate: number): void {
    this.resampler.setInputRate(sampleRate);
    this.resampler.write(samples, frames);
  }

  /** Fills both channels, and returns how many frames were sound. The rest is silence. */
  pull(left: Float32Array, right: Float32Array): number {
    if (right.length !== left.length) {
      throw new RangeError(`The channels have different lengths: ${left.length} and ${right.length}`);
    }
    while (this.produce && this.resampler.available < left.length) {
      if (this.produce()) continue;
      this.resampler.end();
      break;
    }
    if (this.interleaved.length < 2 * left.length) this.interleaved = new Float32Array(2 * left.length);
    const { interleaved } = this;
    const frames = this.resampler.read(interleaved, left.length);
    for (let frame = 0; frame < frames; frame++) {
      left[frame] = interleaved[2 * frame] / FULL_SCALE;
      right[frame] = interleaved[2 * frame + 1] / FULL_SCALE;
    }
    left.fill(0, frames);
    right.fill(0, frames);
    return frames;
  }
}
