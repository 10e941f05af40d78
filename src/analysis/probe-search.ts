import FFT from "fft.js";
import { energy, excerpt, type Signal } from "./signal.js";

/** Short enough that the largest drift slips a probe by only three samples. */
export const PROBE_FRAMES = 512;
const BLOCK_FRAMES = 4096;
/** Lags of a block at which the whole probe lies within it. */
const BLOCK_STEP = BLOCK_FRAMES - PROBE_FRAMES;

/** How well one probe fits along a signal, by bins of positions. */
export interface ProbeFit {
  /** The frame at which the probe was cut from its own signal. */
  start: number;
  /** The highest squared correlation in each bin, and the frame that has it. */
  fit: Float32Array;
  position: Int32Array;
}

/** Correlates short pieces of `source` with every place in `target`. Both are mono and at one rate. */
export function searchProbes(source: Signal, starts: number[], target: Signal, binFrames: number): ProbeFit[] {
  const fft = new FFT(BLOCK_FRAMES);
  const frames = target.samples.length;
  const bins = Math.ceil(frames / binFrames);
  const results = starts.map((start) => ({ start, fit: new Float32Array(bins), position: new Int32Array(bins) }));
  const probes = starts.map((start) => spectrumOf(fft, normalised(excerpt(source, start, PROBE_FRAMES))));
  const quietest = (1e-6 * PROBE_FRAMES * energy(target.samples)) / frames;
  const product = new Float64Array(2 * BLOCK_FRAMES);
  const correlation = new Float64Array(2 * BLOCK_FRAMES);
  // Two blocks go through each transform, as its real and imaginary parts.
  for (let start = 0; start < frames; start += 2 * BLOCK_STEP) {
    const blocks = [0, 1].map((part) => excerpt(target, start + part * BLOCK_STEP, BLOCK_FRAMES));
    const spectrum = spectrumOf(fft, blocks[0], blocks[1]);
    const scales = blocks.map((block) => inverseEnergies(block, quietest));
    probes.forEach((probe, index) => {
      multiplyByConjugate(spectrum, probe, product);
      fft.inverseTransform(correlation, product);
      for (const part of [0, 1]) {
        keepBest(results[index], correlation.subarray(part), scales[part], start + part * BLOCK_STEP, binFrames);
      }
    });
  }
  return results;
}

function normalised(samples: Float32Array): Float32Array {
  const size = Math.sqrt(energy(samples)) || 1;
  return samples.map((sample) => sample / size);
}

function spectrumOf(fft: FFT, real: Float32Array, imaginary?: Float32Array): Float64Array {
  const input = new Float64Array(2 * BLOCK_FRAMES);
  for (let index = 0; index < real.length; index++) {
    input[2 * index] = real[index];
    input[2 * index + 1] = imaginary ? imaginary[index] : 0;
  }
  const spectrum = new Float64Array(2 * BLOCK_FRAMES);
  fft.transform(spectrum, input);
  return spectrum;
}

function multiplyByConjugate(a: Float64Array, b: Float64Array, out: Float64Array): void {
  for (let index = 0; index < out.length; index += 2) {
    out[index] = a[index] * b[index] + a[index + 1] * b[index + 1];
    out[index + 1] = a[index + 1] * b[index] - a[index] * b[index + 1];
  }
}

/** For each lag, one over the energy that a probe covers there. `floor` keeps silence from fitting everything. */
function inverseEnergies(block: Float32Array, floor: number): Float64Array {
  const out = new Float64Array(BLOCK_STEP);
  let covered = energy(block.subarray(0, PROBE_FRAMES));
  for (let lag = 0; lag < BLOCK_STEP; lag++) {
    out[lag] = 1 / (Math.max(0, covered) + floor);
    covered += block[lag + PROBE_FRAMES] ** 2 - block[lag] ** 2;
  }
  return out;
}

function keepBest(
  result: ProbeFit,
  complex: Float64Array,
  scales: Float64Array,
  start: number,
  binFrames: number,
): void {
  const { fit, position } = result;
  let bin = Math.floor(start / binFrames);
  for (let lag = 0; lag < BLOCK_STEP && bin < fit.length; bin++) {
    const end = Math.min(BLOCK_STEP, (bin + 1) * binFrames - start);
    for (; lag < end; lag++) {
      const value = complex[2 * lag] * complex[2 * lag] * scales[lag];
      if (value <= fit[bin]) continue;
      fit[bin] = value;
      position[bin] = start + lag;
    }
  }
}
