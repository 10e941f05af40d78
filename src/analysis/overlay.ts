import type { SincShape } from "../../common/resample/sinc.js";
import { excerpt, frameCount, type Signal } from "./signal.js";
import { overlap, PairReader, type TimeMap } from "./time-map.js";

/** Its stopband starts at half the lower rate, and well down where other programs' resamplers roll off. */
const COMMON_BAND: SincShape = { reach: 16, cutoff: 0.4, beta: 8 };
/** In frames. A map that stays this close to a whole shift is taken to be one. */
const WHOLE_SHIFT_TOLERANCE = 0.005;
const WINDOWS_PER_SECOND = 10;

/** Two sounds laid over each other, frame for frame, on the reference's clock. */
export interface Overlay {
  reference: Float32Array;
  recording: Float32Array;
  channels: number;
  sampleRate: number;
  /** The reference's frame at which both arrays begin. */
  startFrame: number;
  /** In Hz, if both were filtered. */
  bandwidth?: number;
}

/** The two as they are, the shorter one padded with silence. */
export function directOverlay(reference: Signal, recording: Signal): Overlay {
  return shiftedOverlay(reference, recording, 0, 0, Math.max(frameCount(reference), frameCount(recording)));
}

/** The part that both hold. Also returns the map as it was applied. */
export function mappedOverlay(reference: Signal, recording: Signal, map: TimeMap): { overlay: Overlay; map: TimeMap } {
  const { channels, sampleRate } = reference;
  const { start, end } = overlap(reference, recording, map);
  const shiftAt = (frame: number): number => map.delay * sampleRate + (map.stretch - 1) * frame;
  const shift = Math.round(shiftAt(start)) || 0;
  const isWhole = [start, end].every((frame) => Math.abs(shiftAt(frame) - shift) < WHOLE_SHIFT_TOLERANCE);
  if (isWhole && sampleRate === recording.sampleRate) {
    const overlay = shiftedOverlay(reference, recording, shift, start, end - start);
    return { overlay, map: { delay: shift / sampleRate, stretch: 1 } };
  }
  const pair = new PairReader(reference, recording, COMMON_BAND, map.stretch);
  const startFrame = start + pair.margin;
  const frames = Math.max(0, end - pair.margin - startFrame);
  const overlay = {
    reference: pair.readReference(startFrame, frames),
    recording: pair.readRecording(map, startFrame, frames),
    bandwidth: COMMON_BAND.cutoff * Math.min(sampleRate, recording.sampleRate),
  };
  return { overlay: { ...overlay, channels, sampleRate, startFrame }, map };
}

function shiftedOverlay(
  reference: Signal,
  recording: Signal,
  shift: number,
  startFrame: number,
  frames: number,
): Overlay {
  return {
    reference: span(reference, startFrame, frames),
    recording: span(recording, startFrame + shift, frames),
    channels: reference.channels,
    sampleRate: reference.sampleRate,
    startFrame,
  };
}

/** Copies only if it has to pad: a long recording is large. */
function span(signal: Signal, start: number, frames: number): Float32Array {
  if (start < 0 || start + frames > frameCount(signal)) return excerpt(signal, start, frames);
  return signal.samples.subarray(start * signal.channels, (start + frames) * signal.channels);
}

export interface OverlayWindow {
  /** On the reference's clock. */
  seconds: number;
  reference: Float32Array;
  recording: Float32Array;
}

/** Cuts at each 100 ms of the reference's clock. A sliver at either end joins its neighbour. */
export function windowsOf({ reference, recording, channels, sampleRate, startFrame }: Overlay): OverlayWindow[] {
  if (reference.length === 0) return [];
  const size = sampleRate / WINDOWS_PER_SECOND;
  const first = Math.round(startFrame / size);
  const count = Math.max(1, Math.round((startFrame + reference.length / channels) / size) - first);
  const edge = (window: number): number => {
    if (window === count) return reference.length;
    return window === 0 ? 0 : (Math.round((first + window) * size) - startFrame) * channels;
  };
  return Array.from({ length: count }, (_, window) => ({
    seconds: (first + window) / WINDOWS_PER_SECOND,
    reference: reference.subarray(edge(window), edge(window + 1)),
    recording: recording.subarray(edge(window), edge(window + 1)),
  }));
}
