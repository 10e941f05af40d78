// Zones that sound together, such as the sides of a stereo pair, become one voice of the same loudness.

import type { BasicSample } from "spessasynth_core";
import { levelAt, type Sf2Envelope } from "./envelope.js";

/** A stretch of a sample. */
export interface Extent {
  start: number;
  end: number;
  /** Counted from `start`. */
  loop?: { start: number; end: number };
}

/** A stretch of one sample, or of several that are added up. */
export interface Clip extends Extent {
  /** Equal for equal clips. */
  id: string;
  sources: { sample: BasicSample; weight: number }[];
}

/** One of the zones that a key plays. */
export interface Layer {
  sample: BasicSample;
  extent: Extent;
  envelope: Sf2Envelope;
  /** From -1, left, to 1. */
  pan: number;
  /** Samples a second, as it is played. */
  rate: number;
}

/** Loudness is measured over the start of a note, on some of its samples. The step is prime, to avoid aliasing with a tone. */
const MEASURED_SECONDS = 0.5;
const STEP = 7;
/** The whole font is lowered for its loudest zone, so no zone is raised by more than this. */
const MAX_GAIN = 3;
/** Samples that keep less than this share of their power when they are added are out of phase. */
const LEAST_POWER_KEPT = 0.25;

/** Added to a pan, in eighths of a turn, so that the sine gives its gain on that side. */
const [RIGHT, LEFT] = [1, 3];

/** The value that a held note plays at its `n`th sample, from -1 to 1. */
export function sampleAt(data: Float32Array, { start, end, loop }: Extent, n: number): number {
  const position = loop && n >= loop.end ? loop.start + ((n - loop.start) % (loop.end - loop.start)) : n;
  return start + position < end ? data[start + position] : 0;
}

/** How loud an envelope is over the start of a note. */
export function openingLevel(envelope: Sf2Envelope): number {
  return Math.hypot(...[0.1, 0.3, 0.5, 0.7, 0.9].map((share) => levelAt(envelope, share * MEASURED_SECONDS)));
}

/** The mean square of layers that play in step, each at its own `gain`. */
function powerOf(layers: readonly Layer[], gain: (layer: Layer) => number = () => 1): number {
  const [{ extent, rate }] = layers;
  const count = Math.min(Math.ceil((MEASURED_SECONDS * rate) / STEP), 20_000);
  const sum = new Float64Array(count);
  for (const layer of layers) {
    const [data, scale] = [layer.sample.getAudioData(), gain(layer)];
    for (let index = 0; index < count; index++) {
      sum[index] += scale * levelAt(layer.envelope, (index * STEP) / rate) * sampleAt(data, extent, index * STEP);
    }
  }
  return sum.reduce((total, value) => total + value * value, 0) / count;
}

/**
 * Mixes the layers `inStep`, which play the same extent at the same rate, into one clip that takes the envelope of the
 * first. The `others` are dropped. `gain` makes the clip as loud as all of them are together in stereo. To keep it low,
 * as much of it as fits goes into the clip itself.
 */
export function mixLayers(
  inStep: readonly Layer[],
  others: readonly Layer[],
): Pick<Clip, "sources"> & { gain: number } {
  const [main] = inStep;
  const channelPower = (offset: number): number =>
    powerOf(inStep, ({ pan }) => Math.sin(((pan + offset) * Math.PI) / 4));
  const wanted = channelPower(RIGHT) + channelPower(LEFT) + others.reduce((sum, layer) => sum + powerOf([layer]), 0);
  const separatePower = inStep.reduce((sum, layer) => sum + powerOf([layer]), 0);
  const kept = powerOf(inStep) < LEAST_POWER_KEPT * separatePower ? [main] : inStep;
  const weightOf = (layer: Layer): number => layer.envelope.peak / main.envelope.peak;
  const power = powerOf(kept.map((layer) => ({ ...layer, envelope: { ...main.envelope, peak: layer.envelope.peak } })));
  const needed = power > 0 ? Math.min(MAX_GAIN, Math.sqrt(wanted / power)) : 1;
  const summed = new Float32Array(main.extent.end - main.extent.start);
  for (const layer of kept) {
    const [data, weight] = [layer.sample.getAudioData(), weightOf(layer)];
    for (let n = 0; n < summed.length; n++) summed[n] += weight * data[main.extent.start + n];
  }
  const inClip = Math.min(needed, 1 / summed.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0));
  return {
    sources: kept.map((layer) => ({ sample: layer.sample, weight: inClip * weightOf(layer) })),
    gain: needed / inClip,
  };
}
