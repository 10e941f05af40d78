import type { CodeBook } from "../../data/font.js";
import {
  FRACTION_BITS,
  FRAME_SAMPLES,
  LANES,
  MICROCODE_ORDER,
  PREDICTOR_SIZE,
  residualBits,
  type VadpcmCodec,
} from "./frame.js";

/** Predicts x[n] as `near * x[n-1] + far * x[n-2]`. */
interface Filter {
  near: number;
  far: number;
}

/** Sums over some samples of x[n-i] * x[n-j], named by i and j. They give any filter's error without the samples. */
interface Products {
  p00: number;
  p01: number;
  p02: number;
  p11: number;
  p12: number;
  p22: number;
}

/** A longer sound is represented by this many frames, evenly spread. */
const MAX_TRAINING_FRAMES = 8192;
const REFINEMENT_ROUNDS = 12;
const SEEDS_TRIED = 8;

const noProducts = (): Products => ({ p00: 0, p01: 0, p02: 0, p11: 0, p12: 0, p22: 0 });

function addProducts(sum: Products, more: Products): void {
  sum.p00 += more.p00;
  sum.p01 += more.p01;
  sum.p02 += more.p02;
  sum.p11 += more.p11;
  sum.p12 += more.p12;
  sum.p22 += more.p22;
}

function errorOf({ near, far }: Filter, p: Products): number {
  return p.p00 - 2 * (near * p.p01 + far * p.p02 - near * far * p.p12) + near * near * p.p11 + far * far * p.p22;
}

/** The least-squares filter, kept stable so that its coefficients fit a code book. */
function bestFilter(p: Products): Filter {
  const determinant = p.p11 * p.p22 - p.p12 * p.p12;
  const freeFar = determinant > 0 ? (p.p02 * p.p11 - p.p01 * p.p12) / determinant : 0;
  const far = Math.max(-1, Math.min(1, freeFar));
  const freeNear = p.p11 > 0 ? (p.p01 - far * p.p12) / p.p11 : 0;
  return { near: Math.max(far - 1, Math.min(1 - far, freeNear)), far };
}

function frameProducts(pcm: Int16Array, start: number, noiseShare: number): Products {
  const p = noProducts();
  for (let n = start; n < Math.min(start + FRAME_SAMPLES, pcm.length); n++) {
    const x0 = pcm[n];
    const x1 = n > 0 ? pcm[n - 1] : 0;
    const x2 = n > 1 ? pcm[n - 2] : 0;
    addProducts(p, { p00: x0 * x0, p01: x0 * x1, p02: x0 * x2, p11: x1 * x1, p12: x1 * x2, p22: x2 * x2 });
  }
  // The decoder predicts from samples that carry quantisation noise, which a sharp filter would amplify.
  const noise = noiseShare * errorOf(bestFilter(p), p);
  p.p11 += noise;
  p.p22 += noise;
  return p;
}

function trainingFrames(sounds: readonly Int16Array[], codec: VadpcmCodec): Products[] {
  const noiseShare = 4 ** -residualBits(codec);
  const total = sounds.reduce((sum, pcm) => sum + pcm.length, 0);
  const step = FRAME_SAMPLES * Math.max(1, Math.ceil(total / FRAME_SAMPLES / MAX_TRAINING_FRAMES));
  return sounds.flatMap((pcm) =>
    Array.from({ length: Math.ceil(pcm.length / step) }, (_, i) => frameProducts(pcm, i * step, noiseShare)),
  );
}

function nearestFilter(filters: readonly Filter[], frame: Products): number {
  let best = 0;
  for (let i = 1; i < filters.length; i++) if (errorOf(filters[i], frame) < errorOf(filters[best], frame)) best = i;
  return best;
}

function leastError(filters: readonly Filter[], frame: Products): number {
  return errorOf(filters[nearestFilter(filters, frame)], frame);
}

/** Lloyd's algorithm: gives each frame to its best filter, and fits each filter to its frames. */
function refine(start: Filter[], frames: readonly Products[], rounds: number): Filter[] {
  let filters = start;
  for (let round = 0; round < rounds; round++) {
    const sums = filters.map(noProducts);
    for (const frame of frames) addProducts(sums[nearestFilter(filters, frame)], frame);
    filters = filters.map((filter, i) => (sums[i].p00 > 0 ? bestFilter(sums[i]) : filter));
  }
  return filters;
}

/** Adds one filter, seeded in turn with the ideal filters of some frames, from the worst predicted to the median. */
function grow(filters: Filter[], frames: readonly Products[]): Filter[] {
  const seeds = frames
    .map((frame) => {
      const filter = bestFilter(frame);
      return { filter, gain: leastError(filters, frame) - errorOf(filter, frame) };
    })
    .sort((a, b) => b.gain - a.gain);
  let best = { filters: [...filters, { near: 0, far: 0 }], error: Number.POSITIVE_INFINITY };
  for (let i = 0; i < Math.min(SEEDS_TRIED, seeds.length); i++) {
    const seed = seeds[Math.floor((seeds.length / 2) * (i / SEEDS_TRIED) ** 2)];
    const trial = refine([...filters, seed.filter], frames, 2);
    const error = frames.reduce((sum, frame) => sum + leastError(trial, frame), 0);
    if (error < best.error) best = { filters: trial, error };
  }
  return refine(best.filters, frames, REFINEMENT_ROUNDS);
}

/** A filter's response over eight samples to an impulse two samples before them, then to one just before them. */
function predictorRows({ near, far }: Filter): number[] {
  const respond = (beforeLast: number, last: number): number[] => {
    const response = [beforeLast, last];
    for (let n = 0; n < LANES; n++) response.push(far * response[n] + near * response[n + 1]);
    return response.slice(MICROCODE_ORDER).map((value) => Math.round(value * 2 ** FRACTION_BITS));
  };
  return [...respond(1, 0), ...respond(0, 1)];
}

/** Designs one code book for all of `sounds`, to make their squared error small. */
export function designCodeBook(sounds: readonly Int16Array[], predictors: number, codec: VadpcmCodec): CodeBook {
  const frames = trainingFrames(sounds, codec);
  let filters = refine([{ near: 0, far: 0 }], frames, 1);
  while (filters.length < predictors) filters = grow(filters, frames);
  const coefficients = new Int16Array(predictors * PREDICTOR_SIZE);
  coefficients.set(filters.flatMap(predictorRows));
  return { order: MICROCODE_ORDER, coefficients };
}
