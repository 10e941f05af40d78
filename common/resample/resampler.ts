import { type Frames, SincKernel, type SincShape } from "./sinc.js";

/** The passband is flat to 0.43 of the lower rate, and the stopband starts at half of it. */
const SHAPE: SincShape = { reach: 48, cutoff: 0.468, beta: 9.4 };

export interface ResamplerOptions {
  /** In Hz, not necessarily whole. */
  inputRate: number;
  outputRate: number;
  channels: number;
}

/**
 * Converts a stream of interleaved frames to another rate. Output has the scale of the input and is not shifted in
 * time: the last 48 frames at the lower rate are held back until more input comes, or `end`.
 */
export class Resampler {
  /** Plays the input this much faster. For corrections of a percent or so: the filter does not follow it. */
  speed = 1;
  private inputRate: number;
  private readonly outputRate: number;
  private kernel: SincKernel;
  private readonly input: FrameQueue;
  private readonly output: FrameQueue;
  /** Of the next output frame, within `input`. */
  private position = 0;

  constructor({ inputRate, outputRate, channels }: ResamplerOptions) {
    if (!Number.isInteger(channels) || channels < 1) throw new RangeError(`Cannot resample ${channels} channels`);
    this.inputRate = checkedRate(inputRate);
    this.outputRate = checkedRate(outputRate);
    this.kernel = new SincKernel(SHAPE, this.narrowing);
    this.input = new FrameQueue(channels);
    this.output = new FrameQueue(channels);
  }

  /** Frames that `read` can give now. */
  get available(): number {
    return this.output.frames;
  }

  setInputRate(inputRate: number): void {
    const before = this.narrowing;
    this.inputRate = checkedRate(inputRate);
    if (this.narrowing !== before) this.kernel = new SincKernel(SHAPE, this.narrowing);
  }

  write(samples: Float32Array | Int16Array, frames: number): void {
    const { input } = this;
    const start = input.extend(frames) * input.channels;
    const queued = input.samples;
    for (let index = 0; index < frames * input.channels; index++) queued[start + index] = samples[index];
    this.convertUpTo(input.frames - this.kernel.reach);
    const spent = Math.max(0, Math.floor(this.position) - this.kernel.reach);
    input.discard(spent);
    this.position -= spent;
  }

  /** Releases the frames that were held back. What is written next starts a new stream. */
  end(): void {
    this.convertUpTo(this.input.frames);
    this.input.discard(this.input.frames);
    this.position = 0;
  }

  /** Moves up to `frames` frames to the start of `out`, and returns how many there were. */
  read(out: Float32Array, frames: number): number {
    const { samples, channels } = this.output;
    const count = Math.min(frames, this.available, Math.floor(out.length / channels));
    for (let index = 0; index < count * channels; index++) out[index] = samples[index];
    this.skip(count);
    return count;
  }

  skip(frames: number): void {
    this.output.discard(Math.min(frames, this.available));
  }

  private get narrowing(): number {
    return Math.min(1, this.outputRate / this.inputRate);
  }

  private convertUpTo(limit: number): void {
    const { input, output } = this;
    const step = (this.speed * this.inputRate) / this.outputRate;
    // The margin keeps rounding from adding a frame to a stream whose length converts exactly.
    const frames = Math.max(0, Math.ceil((limit - this.position) / step - 1e-6));
    const start = output.extend(frames);
    this.kernel.sampleInto(input, input.frames, this.position, step, frames, output.samples, start);
    this.position += frames * step;
  }
}

/** Converts a whole sound. At equal rates it is copied unfiltered. */
export function resample(samples: Float32Array | Int16Array, options: ResamplerOptions): Float32Array {
  if (options.inputRate === options.outputRate) return Float32Array.from(samples);
  const resampler = new Resampler(options);
  resampler.write(samples, samples.length / options.channels);
  resampler.end();
  const out = new Float32Array(resampler.available * options.channels);
  resampler.read(out, resampler.available);
  return out;
}

export function checkedRate(rate: number): number {
  if (!(rate > 0 && rate < Infinity)) throw new RangeError(`A sample rate is a number of Hz above 0, not ${rate}`);
  return rate;
}

/** Interleaved frames, oldest first from index 0. It allocates only when it has to grow. */
class FrameQueue implements Frames {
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
