import type { SincShape } from "../../common/resample/sinc.js";
import { findAnchors } from "./anchors.js";
import { dot, energy, frameCount, type Signal } from "./signal.js";
import { best } from "./statistics.js";
import { overlap, PairReader } from "./time-map.js";
import { growTrack, type Track } from "./tracking.js";

/** Enough for signals that hold nothing near their Nyquist frequency. */
const SKETCH_READ_SHAPE: SincShape = { reach: 4, cutoff: 0.45, beta: 4 };
/** A later guess must beat an earlier, more natural one by this factor. */
const TIE = 1.003;
/** Any two sounds agree over a short enough overlap. */
const LEAST_OVERLAP_SECONDS = 2;
const CLOSE_MATCH = 0.98;
/** As a share of the strongest track's. */
const LEAST_EARLIER_EVIDENCE = 0.15;

interface Candidate {
  track: Track;
  /** How much the one signal tells of the other: more for a closer match, and more for a longer one. */
  evidence: number;
  /** The time in the source at which they first match closely, or Infinity. */
  matchesFrom: number;
}

/** Follows every guess at how two mono signals at one rate line up, and picks one. */
export function bestTrack(source: Signal, target: Signal): Track | undefined {
  const pair = new PairReader(source, target, SKETCH_READ_SHAPE);
  const whole = pair.readReference(0, frameCount(source));
  const candidates = findAnchors(source, target).map((anchor) => weigh(growTrack(pair, anchor), pair, whole));
  const strongest = candidates.reduce((winner, next) => (next.evidence > TIE * winner.evidence ? next : winner));
  if (strongest.evidence === 0) return undefined;
  // A recording that skips has one track before the skip and another after. The first shows where they diverge.
  const earlier = candidates.filter(
    (candidate) => candidate.evidence > LEAST_EARLIER_EVIDENCE * strongest.evidence && precedes(candidate, strongest),
  );
  return (best(earlier, ({ matchesFrom }) => -matchesFrom) ?? strongest).track;
}

/** Earlier in both signals, which another pass of a loop is not. */
function precedes(a: Candidate, b: Candidate): boolean {
  const inTarget = ({ track, matchesFrom }: Candidate): number => track.delay + track.stretch * matchesFrom;
  return b.matchesFrom < Infinity && a.matchesFrom + 1 < b.matchesFrom && inTarget(a) + 1 < inTarget(b);
}

/** Sums the evidence by the second, so that a part in which the two differ takes nothing from the rest. */
function weigh(track: Track, pair: PairReader, source: Float32Array): Candidate {
  const candidate = { track, evidence: 0, matchesFrom: Infinity };
  const { start, end } = overlap(pair.reference, pair.recording, track);
  const second = Math.round(pair.reference.sampleRate);
  if (end - start < Math.min(LEAST_OVERLAP_SECONDS * second, source.length / 2)) return candidate;
  for (let at = start; at < end; at += second) {
    const ours = source.subarray(at, Math.min(end, at + second));
    const theirs = pair.readRecording(track, at, ours.length);
    const match = (track.polarity * dot(ours, theirs)) / Math.sqrt(energy(ours) * energy(theirs));
    if (match > 0) candidate.evidence -= ours.length * Math.log(1 - 0.99 * match ** 2);
    if (match > CLOSE_MATCH) candidate.matchesFrom = Math.min(candidate.matchesFrom, at / second);
  }
  return candidate;
}
