import type { Anchor } from "./anchors.js";
import { fitLine, type Lag } from "./lag-line.js";
import { PROBE_FRAMES } from "./probe-search.js";
import { dot, energy } from "./signal.js";
import { best } from "./statistics.js";
import { type FrameRange, MAX_DRIFT, overlap, type PairReader, type TimeMap } from "./time-map.js";

/** Where and how to measure what is left of the lag. Sizes are in the reference's frames. */
export interface Survey {
  windows: number;
  windowFrames: number;
  /** How far to look on each side of where the map puts the sound. */
  radius: number;
}

const GROWTH_SURVEY: Survey = { windows: 16, windowFrames: 256, radius: 8 };
/** Wide enough for the first sounds of two signals to be taken a cycle or two apart. */
const ANCHOR_RADIUS = 64;

/** A map, and whether the recording is upside down (-1) or not (1). */
export interface Track extends TimeMap {
  polarity: number;
}

/**
 * Follows two mono signals at one rate outwards from an anchor. Each round doubles the span, so the map so far always
 * predicts the new windows to well within a cycle, and a repeated note or a steady tone cannot mislead it.
 */
export function growTrack(pair: PairReader, anchor: Anchor): Track {
  const rate = pair.reference.sampleRate;
  const guess = { delay: (anchor.target - anchor.source) / rate, stretch: 1 };
  const start = anchor.source - PROBE_FRAMES / 2;
  const tries = [1, -1].flatMap((polarity) => {
    const found = measureLag(pair, { ...guess, polarity }, start, PROBE_FRAMES, ANCHOR_RADIUS, 0);
    return found ? [{ ...found, polarity }] : [];
  });
  const { lag, polarity } = best(tries, ({ match }) => match) ?? { lag: 0, polarity: 1 };
  let track = { delay: guess.delay + lag / rate, stretch: 1, polarity };
  for (let span = PROBE_FRAMES; span < 2 * pair.reference.samples.length; span *= 2) {
    track = refineTrack(pair, track, GROWTH_SURVEY, { start: anchor.source - span, end: anchor.source + span });
  }
  return refineTrack(pair, track, GROWTH_SURVEY);
}

/** Measures the lag that is left in windows across a range, and corrects the track by the line through them. */
export function refineTrack(pair: PairReader, track: Track, survey: Survey, within?: FrameRange): Track {
  const shared = overlap(pair.reference, pair.recording, track);
  const edge = pair.margin + survey.radius;
  const start = Math.max(shared.start + edge, within?.start ?? 0);
  const end = Math.min(shared.end - edge, within?.end ?? Infinity);
  const frames = Math.min(survey.windowFrames, (end - start) >> 1);
  if (frames < 8) return track;
  const lags = loudWindows(pair.reference.samples, { start, end }, survey.windows, frames).flatMap(
    (at) => measureLag(pair, track, at, frames, survey.radius, 0.1) ?? [],
  );
  const closest = Math.max(...lags.map(({ match }) => match));
  const trusted = lags.filter(({ match }) => match > 0.6 * closest);
  if (trusted.length === 0) return track;
  const { offset, slope } = fitLine(trusted);
  const stretch = track.stretch * (1 + slope);
  if (Math.abs(stretch - 1) > 2 * MAX_DRIFT) return track;
  return { ...track, delay: track.delay + (track.stretch * offset) / pair.reference.sampleRate, stretch };
}

/** The start of one window in each part of the range: the loudest of several tried, so sparse sound is not missed. */
function loudWindows(samples: Float32Array, { start, end }: FrameRange, windows: number, frames: number): number[] {
  const part = (end - frames - start) / windows;
  const tries = Math.min(64, Math.ceil(part / frames));
  return Array.from({ length: windows }, (_, window) => {
    const starts = Array.from({ length: tries }, (_, step) => Math.round(start + (window + step / tries) * part));
    return best(starts, (at) => energy(samples.subarray(at, at + frames))) ?? start;
  });
}

/** Of the correlation's peaks, takes the highest once each has lost `reluctance` for a whole radius of distance. */
function measureLag(
  pair: PairReader,
  track: Track,
  start: number,
  frames: number,
  radius: number,
  reluctance: number,
): Lag | undefined {
  const reference = pair.readReference(start, frames);
  const recording = pair.readRecording(track, start - radius, frames + 2 * radius);
  const referenceEnergy = energy(reference);
  const matches = Array.from({ length: 2 * radius + 1 }, (_, at) => {
    const size = Math.sqrt(referenceEnergy * energy(recording.subarray(at, at + frames)));
    return (track.polarity * dot(reference, recording, at)) / size;
  });
  const peaks = matches.flatMap((match, at) => {
    const [before, after] = [matches[at - 1], matches[at + 1]];
    if (!(match > 0 && match > before && match >= after)) return [];
    const peak = cosinePeak(before, match, after);
    return [{ frame: start + frames / 2, lag: at - radius + peak.shift, match: peak.match, pitch: peak.pitch }];
  });
  return best(peaks, ({ match, lag }) => match - (reluctance * Math.abs(lag)) / radius);
}

/** The top of the cosine through three points. Unlike a parabola, it is exact for a tone of any pitch. */
function cosinePeak(before: number, middle: number, after: number): { shift: number; match: number; pitch: number } {
  const pitch = Math.acos(Math.max(-0.99, (before + after) / (2 * middle)));
  const phase = Math.atan2(after - before, 2 * middle * Math.sin(pitch));
  return { shift: phase / pitch || 0, match: Math.min(1, middle / Math.cos(phase)), pitch };
}
