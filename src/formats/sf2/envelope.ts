import {
  decayIndexFor,
  type EnvelopeStage,
  envelopeFromStages,
  envelopeStages,
  releaseSeconds,
} from "../../data/envelope.js";
import type { Instrument } from "../../data/font.js";

/** A SoundFont's volume envelope. It rises in a straight line, and falls in one that is straight in decibels. */
export interface Sf2Envelope {
  /** Amplitude, up to 1. */
  peak: number;
  /** Decibels below the peak. */
  sustain: number;
  /** The rest are seconds. `decay` and `release` are the time that a fall of 100 dB would take. */
  delay: number;
  attack: number;
  hold: number;
  decay: number;
  release: number;
}

type Shape = Pick<Instrument, "envelope" | "decayIndex">;

const FULL_FALL_DB = 100;
/** The driver falls in straight lines of amplitude. The two curves are made to meet this far along a fall. */
const MEETING_POINT = 0.9;
/** Stages this near the peak count as holding it. */
const PEAK_TOLERANCE = 0.98;
/** Corners of the straight lines that follow a decay. After the last there is silence. */
const DECAY_STEPS_DB = [3, 6, 12, 20, 32, 60];

export const decibelsBelow = (level: number): number => Math.min(FULL_FALL_DB, -20 * Math.log10(level));
export const amplitudeAt = (decibels: number): number => 10 ** (-decibels / 20);
const totalSeconds = (stages: readonly EnvelopeStage[]): number =>
  stages.reduce((sum, { seconds }) => sum + seconds, 0);
const RELEASE_RATIO = (MEETING_POINT * FULL_FALL_DB) / decibelsBelow(1 - MEETING_POINT);

/** The amplitude of a held note at this time. */
export function levelAt({ peak, sustain, delay, attack, hold, decay }: Sf2Envelope, seconds: number): number {
  if (seconds < delay + attack) return (peak * Math.max(0, seconds - delay)) / attack;
  return peak * amplitudeAt(Math.min(sustain, (FULL_FALL_DB * Math.max(0, seconds - delay - attack - hold)) / decay));
}

function secondsToReach(target: number, from: number, stages: readonly EnvelopeStage[]): number {
  let [elapsed, previous] = [0, from];
  for (const { seconds, level } of stages) {
    if (level <= target) return elapsed + (seconds * (previous - target)) / (previous - level);
    [elapsed, previous] = [elapsed + seconds, level];
  }
  return elapsed;
}

/** The nearest SoundFont envelope. One that repeats is followed once through. */
export function toSf2Envelope({ envelope, decayIndex }: Shape): Sf2Envelope {
  const stages = envelopeStages(envelope);
  const peak = Math.max(0, ...stages.map(({ level }) => level));
  const isAtPeak = ({ level }: EnvelopeStage): boolean => level >= PEAK_TOLERANCE * peak;
  const rise = stages.slice(0, stages.findIndex(isAtPeak) + 1);
  const silence = rise.slice(
    0,
    Math.max(
      0,
      rise.findIndex(({ level }) => level > 0),
    ),
  );
  const fall = stages.slice(stages.findLastIndex(isAtPeak) + 1);
  const remaining = fall.length > 0 ? fall[fall.length - 1].level / peak : 1;
  const meeting = 1 - MEETING_POINT * (1 - remaining);
  return {
    peak,
    sustain: decibelsBelow(remaining),
    delay: totalSeconds(silence),
    attack: totalSeconds(rise) - totalSeconds(silence),
    hold: totalSeconds(stages) - totalSeconds(rise) - totalSeconds(fall),
    decay: fall.length > 0 ? (secondsToReach(meeting * peak, peak, fall) * FULL_FALL_DB) / decibelsBelow(meeting) : 0,
    release: peak > 0 ? RELEASE_RATIO * peak * releaseSeconds(decayIndex) : 0,
  };
}

/** The nearest envelope and decay index of the driver. */
export function fromSf2Envelope({ peak, sustain, delay, attack, hold, decay, release }: Sf2Envelope): Shape {
  // A stage lasts at least one update, so a shorter pause is better left out.
  const pause = (seconds: number, level: number): EnvelopeStage[] => (seconds >= 0.004 ? [{ seconds, level }] : []);
  const stages = [...pause(delay, 0), { seconds: attack, level: peak }, ...pause(hold, peak)];
  let fallen = 0;
  for (const step of DECAY_STEPS_DB) {
    if (fallen >= sustain) break;
    const next = Math.min(step, sustain);
    const level = next === DECAY_STEPS_DB.at(-1) ? 0 : peak * amplitudeAt(next);
    stages.push({ seconds: (decay * (next - fallen)) / FULL_FALL_DB, level });
    fallen = next;
  }
  // The driver fades at one slope whatever the level, so a quiet zone needs a gentler one.
  const fadeSeconds = release / RELEASE_RATIO / Math.max(peak, amplitudeAt(40));
  return { envelope: envelopeFromStages(stages), decayIndex: decayIndexFor(fadeSeconds) };
}
