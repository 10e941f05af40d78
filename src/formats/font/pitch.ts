import { compareKeys } from "../../../common/search.js";
import { KEY_RATIOS } from "../../../driver/index.js";
import { DRUM_SLOTS, MIDDLE_C_KEY, MIDI_KEY_OF_NOTE_0, TUNING_RATE } from "../../data/font.js";
import type { SampleUse } from "../../data/sample-uses.js";

export interface Pitch {
  sampleRate: number;
  /** The MIDI key that plays the sample at `sampleRate`. A fraction gives the cents. */
  rootNote: number;
}

interface Candidate {
  rate: number;
  /** How many of the sample's tunings it reproduces. */
  matches: number;
  /** Whether one of them is the rate itself, with no transposition. */
  untransposed: boolean;
}

/** The likeliest first. */
const USUAL_RATES = [32000, 16000, 22050, 24000, 44100, 48000, 20000, 12000, 11025, 8000];
const [LOWEST_RATE, HIGHEST_RATE] = [4000, 48000];
/** The error of a tuning that was typed in with a few digits, or worked out without the driver's table. */
const NEAR_SEMITONES = 0.005;

/** How far above its own rate a tuning plays a sample. */
export function semitonesAboveRate(tuning: number, sampleRate: number): number {
  return 12 * Math.log2((tuning * TUNING_RATE) / sampleRate);
}

const isNearWhole = (semitones: number): boolean => Math.abs(semitones - Math.round(semitones)) < NEAR_SEMITONES;

/** The whole rates that give this tuning when multiplied by a key's ratio: to the last bit, or nearly for a usual rate. */
function ratesGiving(tuning: number): Set<number> {
  const rates = new Set(USUAL_RATES.filter((rate) => isNearWhole(semitonesAboveRate(tuning, rate))));
  for (const ratio of KEY_RATIOS) {
    const rate = Math.round((tuning / ratio) * TUNING_RATE);
    const isExact = Math.fround(Math.fround(rate / TUNING_RATE) * ratio) === tuning;
    if (isExact && rate >= LOWEST_RATE && rate <= HIGHEST_RATE) rates.add(rate);
  }
  return rates;
}

/** Lower is likelier, and earlier entries count for more. */
function unlikeliness({ rate, matches, untransposed }: Candidate): number[] {
  const usual = USUAL_RATES.indexOf(rate);
  const isRound = usual >= 0 || rate % 50 === 0;
  return [
    Number(!isRound),
    -matches,
    Number(usual < 0),
    Number(!untransposed || rate < 10000),
    usual,
    Math.abs(rate - TUNING_RATE),
  ];
}

function likeliestRate(tunings: readonly number[]): number | undefined {
  const candidates = new Map<number, Candidate>();
  for (const tuning of new Set(tunings)) {
    for (const rate of ratesGiving(tuning)) {
      const candidate = candidates.get(rate) ?? { rate, matches: 0, untransposed: false };
      candidate.matches++;
      candidate.untransposed ||= Math.abs(semitonesAboveRate(tuning, rate)) < NEAR_SEMITONES;
      candidates.set(rate, candidate);
    }
  }
  return [...candidates.values()].sort((a, b) => compareKeys(unlikeliness(a), unlikeliness(b))).at(0)?.rate;
}

/** The rate at which the tuning plays, moved by octaves into the range that programs accept. */
function playedRate(tuning: number): number {
  let rate = tuning * TUNING_RATE;
  while (rate > HIGHEST_RATE) rate /= 2;
  while (rate < 2 * LOWEST_RATE) rate *= 2;
  return Math.round(rate);
}

/**
 * Recovers a sample's rate and root note from the tunings of its uses. A tuning holds only their product, so the rate
 * is the likeliest that fits; the pair always gives the pitch of the first use.
 */
export function recoverPitch(uses: readonly SampleUse[]): Pitch {
  const audible = uses.filter(({ tuning }) => tuning > 0 && Number.isFinite(tuning));
  if (audible.length === 0) return { sampleRate: TUNING_RATE, rootNote: MIDDLE_C_KEY };
  const [{ kind, index, tuning }] = audible;
  const sampleRate = likeliestRate(audible.map((use) => use.tuning)) ?? playedRate(tuning);
  const tunedKey = kind === "drum" ? (index % DRUM_SLOTS) + MIDI_KEY_OF_NOTE_0 : MIDDLE_C_KEY;
  const root = tunedKey - semitonesAboveRate(tuning, sampleRate);
  return { sampleRate, rootNote: isNearWhole(root) ? Math.round(root) : root };
}
