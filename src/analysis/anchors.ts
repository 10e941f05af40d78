import { PROBE_FRAMES, type ProbeFit, searchProbes } from "./probe-search.js";
import { energy, type Signal } from "./signal.js";
import { best } from "./statistics.js";
import { MAX_DRIFT } from "./time-map.js";

const PROBES = 24;
const BINS = 8192;
const NARROWEST_BIN = 16;
const LINES = 6;
const ONSET_STEP = PROBE_FRAMES / 8;

/** A guess that the sound at one frame of the source is at a frame of the target. */
export interface Anchor {
  source: number;
  target: number;
}

/** A straight course through the bins: the probe cut at frame f falls in bin `first + f * binsPerFrame`. */
interface Course {
  first: number;
  binsPerFrame: number;
  votes: number;
}

/**
 * Guesses at how two mono signals line up, most natural first: their first sounds coincide, their starts do, or many
 * short probes agree. Music repeats itself, so one probe proves little and every guess has to be tried.
 */
export function findAnchors(source: Signal, target: Signal): Anchor[] {
  const onset = firstSound(source.samples);
  const binFrames = Math.max(NARROWEST_BIN, Math.ceil(target.samples.length / BINS));
  const fits = searchProbes(source, probeStarts(source.samples), target, binFrames);
  const courses = bestCourses(fits, source.samples.length, binFrames);
  return [
    { source: onset, target: firstSound(target.samples) },
    { source: onset, target: onset },
    ...courses.flatMap((course) => anchorOn(course, fits)),
  ];
}

/** The first sample that passes half the signal's RMS level. */
function firstSound(samples: Float32Array): number {
  const threshold = 0.5 * Math.sqrt(energy(samples) / samples.length);
  return samples.findIndex((sample) => Math.abs(sample) > threshold);
}

/** In each part of the signal, the place where the level rises most: an attack fits in fewer places than a held note. */
function probeStarts(samples: Float32Array): number[] {
  const half = PROBE_FRAMES / 2;
  const places = Math.max(1, Math.floor((samples.length - PROBE_FRAMES) / ONSET_STEP));
  const parts = Math.min(PROBES, places);
  const quietest = (1e-3 * half * energy(samples)) / samples.length;
  const halfEnergy = (start: number): number => energy(samples.subarray(start, start + half));
  return Array.from({ length: parts }, (_, part) => {
    const [first, end] = [part, part + 1].map((edge) => Math.floor((edge * places) / parts));
    const starts = Array.from({ length: end - first }, (_, place) => (first + place) * ONSET_STEP);
    return best(starts, (start) => halfEnergy(start + half) - halfEnergy(start)) ?? 0;
  }).filter((start) => halfEnergy(start) + halfEnergy(start + half) > quietest);
}

/** Lets the probes vote on every delay and drift. */
function bestCourses(fits: ProbeFit[], sourceFrames: number, binFrames: number): Course[] {
  const ballots = fits.map(({ fit }) => votesOf(fit));
  const sourceBins = Math.ceil(sourceFrames / binFrames);
  const length = sourceBins + (fits[0]?.fit.length ?? 0);
  const courses = Array.from({ length }, (_, at) => ({ first: at - sourceBins, binsPerFrame: 0, votes: -Infinity }));
  const widestSlip = Math.ceil(MAX_DRIFT * sourceBins);
  for (let slip = -widestSlip; slip <= widestSlip; slip++) {
    const binsPerFrame = (1 + slip / sourceBins) / binFrames;
    const totals = new Float32Array(length);
    ballots.forEach((votes, probe) => {
      const shift = sourceBins - Math.round(fits[probe].start * binsPerFrame);
      for (let bin = Math.max(0, -shift); bin < votes.length; bin++) totals[bin + shift] += votes[bin];
    });
    courses.forEach((course, at) => {
      if (totals[at] <= course.votes) return;
      course.votes = totals[at];
      course.binsPerFrame = binsPerFrame;
    });
  }
  const chosen: Course[] = [];
  for (const course of courses.sort((a, b) => b.votes - a.votes)) {
    if (chosen.length < LINES && chosen.every(({ first }) => Math.abs(first - course.first) > 2)) chosen.push(course);
  }
  return chosen;
}

/** A near-perfect fit counts for much more than a good one, and a probe that fits everywhere counts for nothing. */
function votesOf(fit: Float32Array): Float32Array {
  const votes = fit.map((_, bin) => -Math.log(1.02 - fit[bestBinNear(fit, bin)]));
  const average = votes.reduce((total, vote) => total + vote, 0) / votes.length;
  return votes.map((vote) => vote - average);
}

/** Rounding can put the true place one bin to either side of a course. */
function bestBinNear(fit: Float32Array, bin: number): number {
  const other = (fit[bin - 1] ?? -1) > (fit[bin + 1] ?? -1) ? bin - 1 : bin + 1;
  return fit[other] > (fit[bin] ?? -1) ? other : bin;
}

function anchorOn({ first, binsPerFrame }: Course, fits: ProbeFit[]): Anchor[] {
  const hits = fits.map(({ start, fit, position }) => {
    const bin = bestBinNear(fit, first + Math.round(start * binsPerFrame));
    return { source: start + PROBE_FRAMES / 2, target: position[bin] + PROBE_FRAMES / 2, fit: fit[bin] ?? 0 };
  });
  const hit = best(hits, ({ fit }) => fit);
  return hit?.fit ? [hit] : [];
}
