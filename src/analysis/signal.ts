import { type Frames, SincKernel, type SincShape } from "../../common/resample/sinc.js";
import { type Wav, wavSampleReader } from "../../common/wav/read.js";

/** Interleaved samples with full scale at 1. */
export interface Signal extends Frames {
  sampleRate: number;
}

export function frameCount({ samples, channels }: Frames): number {
  return samples.length / channels;
}

export function signalOf(wav: Wav): Signal {
  const sampleAt = wavSampleReader(wav);
  const samples = new Float32Array(wav.frames * wav.channels);
  for (let index = 0; index < samples.length; index++) samples[index] = sampleAt(index);
  return { samples, channels: wav.channels, sampleRate: wav.sampleRate };
}

/** The mean of the channels. */
export function mixDown(signal: Signal): Signal {
  const { samples, channels } = signal;
  if (channels === 1) return signal;
  const mix = new Float32Array(frameCount(signal));
  for (let frame = 0; frame < mix.length; frame++) {
    let total = 0;
    for (let channel = 0; channel < channels; channel++) total += samples[frame * channels + channel];
    mix[frame] = total / channels;
  }
  return { ...signal, samples: mix, channels: 1 };
}

export function channelOf(signal: Signal, channel: number): Signal {
  const samples = new Float32Array(frameCount(signal));
  for (let frame = 0; frame < samples.length; frame++)
    samples[frame] = signal.samples[frame * signal.channels + channel];
  return { ...signal, samples, channels: 1 };
}

/** The signal at a rate no higher than its own. */
export function thin(signal: Signal, sampleRate: number, shape: SincShape): Signal {
  const step = signal.sampleRate / sampleRate;
  const samples = new SincKernel(shape, 1 / step).sample(signal, 0, step, Math.floor(frameCount(signal) / step));
  return { samples, channels: signal.channels, sampleRate };
}

/** A copy of `frames` frames from `start`, silent where they lie outside the signal. */
export function excerpt(signal: Frames, start: number, frames: number): Float32Array {
  const { samples, channels } = signal;
  const out = new Float32Array(frames * channels);
  const first = Math.max(0, start);
  const end = Math.min(frameCount(signal), start + frames);
  if (first < end) out.set(samples.subarray(first * channels, end * channels), (first - start) * channels);
  return out;
}

/** The sum of the products of `a` with as many samples of `b`, from `offset`. */
export function dot(a: Float32Array, b: Float32Array, offset = 0): number {
  let total = 0;
  for (let index = 0; index < a.length; index++) total += a[index] * b[offset + index];
  return total;
}

export function energy(samples: Float32Array): number {
  return dot(samples, samples);
}
