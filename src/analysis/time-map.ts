import { SincKernel, type SincShape } from "../../common/resample/sinc.js";
import { frameCount, type Signal } from "./signal.js";

/** What is at time t in one signal is at `delay + stretch * t` in the other. In seconds. */
export interface TimeMap {
  delay: number;
  stretch: number;
}

/** The most by which two clocks may differ. Running NTSC video at 60 Hz makes it 0.29%. */
export const MAX_DRIFT = 0.006;

export function inverse({ delay, stretch }: TimeMap): TimeMap {
  return { delay: -delay / stretch, stretch: 1 / stretch };
}

export interface FrameRange {
  start: number;
  end: number;
}

/** The frames of `reference` that `recording` also holds. */
export function overlap(reference: Signal, recording: Signal, map: TimeMap): FrameRange {
  const frameAt = (seconds: number): number => Math.round(((seconds - map.delay) / map.stretch) * reference.sampleRate);
  const start = Math.max(0, frameAt(0));
  const end = Math.min(frameCount(reference), frameAt(frameCount(recording) / recording.sampleRate));
  return { start, end: Math.max(start, end) };
}

/**
 * Reads a reference and a recording at the same instants, those of the reference's frames. Both go through the same
 * low-pass filter, so neither its ripple nor what only the higher rate can hold counts as a difference.
 */
export class PairReader {
  private readonly referenceKernel: SincKernel;
  private readonly recordingKernel: SincKernel;

  constructor(
    readonly reference: Signal,
    readonly recording: Signal,
    shape: SincShape,
    stretch = 1,
  ) {
    // Drift moves the recording's spectrum, and the filter has to move with it.
    const recordingRate = recording.sampleRate * stretch;
    const lowerRate = Math.min(reference.sampleRate, recordingRate);
    this.referenceKernel = new SincKernel(shape, lowerRate / reference.sampleRate);
    this.recordingKernel = new SincKernel(shape, lowerRate / recordingRate);
  }

  /** Frames at each end of an overlap that depend on what lies beyond it. */
  get margin(): number {
    return this.referenceKernel.reach;
  }

  readReference(start: number, frames: number): Float32Array {
    return this.referenceKernel.sample(this.reference, start, 1, frames);
  }

  readRecording(map: TimeMap, start: number, frames: number): Float32Array {
    const step = (map.stretch * this.recording.sampleRate) / this.reference.sampleRate;
    return this.recordingKernel.sample(
      this.recording,
      map.delay * this.recording.sampleRate + start * step,
      step,
      frames,
    );
  }
}
