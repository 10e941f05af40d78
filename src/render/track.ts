import { Resampler } from "../../common/resample/resampler.js";
import { toInt16 } from "../../common/wav/write.js";
import { hasSound } from "./ending.js";

const BLOCK_FRAMES = 2048;

/** Takes the first `frames` interleaved stereo frames of `samples`. The array is reused. */
export type SampleSink = (samples: Int16Array, frames: number) => void;

/** Where the output fades and ends, in its own frames. All tracks of a render share one. */
export interface Cut {
  fadeFrom: number;
  end: number;
}

/** The way from a DAC to an output of one rate and one length. At the DAC's own rate, samples pass untouched. */
export class Track {
  written = 0;
  heard = false;
  /** Sound has gone through the resampler. */
  resampled = false;
  private resampler: Resampler | undefined;
  private readonly converted = new Float32Array(2 * BLOCK_FRAMES);
  private readonly block = new Int16Array(2 * BLOCK_FRAMES);

  constructor(
    private readonly rate: number,
    private readonly cut: Readonly<Cut>,
    private readonly sink: SampleSink,
  ) {}

  setDacRate(dacRate: number): void {
    if (Math.round(dacRate) === Math.round(this.rate)) {
      this.resampler?.end();
      this.drain();
      this.resampler = undefined;
    } else if (this.resampler) {
      this.resampler.setInputRate(dacRate);
    } else {
      this.resampler = new Resampler({ inputRate: dacRate, outputRate: this.rate, channels: 2 });
    }
  }

  /** The resampler holds sound that has yet to be written. */
  get isResampling(): boolean {
    return this.resampler !== undefined;
  }

  /** Goes on from another place, with nothing held over. */
  jump(written: number, dacRate: number): void {
    this.written = written;
    this.resampler = undefined;
    this.setDacRate(dacRate);
  }

  /** Takes up to `BLOCK_FRAMES` frames, which is the AI's longest run. */
  write(samples: Int16Array, frames: number): void {
    if (this.resampler) {
      this.resampled ||= hasSound(samples, frames);
      this.resampler.write(samples, frames);
      this.drain();
    } else {
      this.emit(samples, frames);
    }
  }

  private drain(): void {
    const { resampler, converted, block } = this;
    while (resampler?.available) {
      const frames = resampler.read(converted, BLOCK_FRAMES);
      for (let i = 0; i < 2 * frames; i++) block[i] = toInt16(converted[i]);
      this.emit(block, frames);
    }
  }

  private emit(samples: Int16Array, offered: number): void {
    const frames = Math.min(offered, this.cut.end - this.written) | 0;
    if (frames <= 0) return;
    this.heard ||= hasSound(samples, frames);
    this.sink(this.written + frames > this.cut.fadeFrom ? this.faded(samples, frames) : samples, frames);
    this.written += frames;
  }

  /** The gain is squared, since a straight line seems to stay loud and then drop. */
  private faded(samples: Int16Array, frames: number): Int16Array {
    const { fadeFrom, end } = this.cut;
    for (let i = 0; i < 2 * frames; i++) {
      const left = Math.min(1, (end - this.written - (i >> 1)) / (end - fadeFrom));
      this.block[i] = Math.round(samples[i] * left * left);
    }
    return this.block;
  }
}
