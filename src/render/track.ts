import type { AiListener } from "../../ai/options.js";
import { Resampler } from "../../common/resample/resampler.js";
import type { Steps } from "../../common/steps.js";
import { toInt16 } from "../../common/wav/write.js";
import { CHANNELS } from "../../driver/index.js";
import { hasSound } from "./ending.js";

const BLOCK_FRAMES = 2048;
export const ALL_CHANNELS = 0xffff;

/** Takes the first `frames` interleaved stereo frames of `samples`. The array is reused. */
export type SampleSink = (samples: Int16Array, frames: number) => void;

export interface RenderOutput {
  /** A bit for each channel that is heard. By default all. */
  channels?: number;
  write: SampleSink;
}

/** Plays something to its end, and hands the sound to one or more outputs as it goes. */
export interface Renderer {
  /** Of the outputs, in Hz. The DAC's own is seldom a whole number. */
  readonly sampleRate: number;
  /** In frames of output, or undefined until the end has been found. */
  readonly length: number | undefined;
  /** For each output, whether it has held any sound so far. */
  readonly heard: boolean[];
  /** Those of reading and staging, as far as they have turned out to matter. */
  readonly inputWarnings: string[];
  /** What has gone wrong in playing. */
  readonly warnings: string[];
  run(): Steps<void>;
}

/** Where the output fades and ends, in its own frames. All tracks of a render share one. */
export interface Cut {
  fadeFrom: number;
  end: number;
}

/** Resamples, fades and cuts the DAC's sound for one output. At the DAC's own rate, samples pass untouched. */
export class Track implements AiListener {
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

  onRateChange(dacRate: number): void {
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
    this.onRateChange(dacRate);
  }

  /** Takes up to `BLOCK_FRAMES` frames, which is the AI's longest run. */
  onSamples(samples: Int16Array, frames: number): void {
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

/** A bit for each channel that is heard: those of `solo`, or all without it, less those of `mute`. */
export function channelMask(solo?: readonly number[], mute: readonly number[] = []): number {
  const bits = (channels: readonly number[]): number => channels.reduce((mask, channel) => mask | (1 << channel), 0);
  return (solo ? bits(solo) : ALL_CHANNELS) & ~bits(mute);
}

export function channelsIn(mask: number): number[] {
  return Array.from({ length: CHANNELS }, (_, channel) => channel).filter((channel) => (mask >> channel) & 1);
}
