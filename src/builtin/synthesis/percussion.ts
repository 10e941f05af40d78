import {
  addNoise,
  amplify,
  ease,
  fadeOut,
  hertzOf,
  type NoiseBand,
  type Recording,
  randomSource,
  TURN,
} from "./signal.js";

/** A decaying sine: its frequency, level, and the seconds in which it falls by a factor of e. */
type Mode = readonly [hertz: number, level: number, decay: number];

export interface Hit {
  sampleRate: number;
  seconds: number;
  /** The peak to which it is scaled. */
  peak: number;
  modes?: readonly Mode[];
  /** How far above their pitch the modes start, as a skin's do when it is struck hard. */
  bend?: number;
  noise?: readonly NoiseBand[];
  /** Shapes the noise, by the time in seconds. */
  shape?: (seconds: number) => number;
  rootKey?: number;
  loops?: boolean;
}

const BEND_SECONDS = 0.025;
const TIMPANI_KEY = 48;
const ROLL_STROKE_SECONDS = 1 / 22;

export const band = (hertz: number, q: number, level: number, decay: number): NoiseBand => ({ hertz, q, level, decay });

/** The dense, inharmonic ringing of a metal plate. */
export function plate(count: number, lowest: number, highest: number, level: number, decay: number): Mode[] {
  const random = randomSource(lowest);
  return Array.from({ length: count }, () => [
    lowest * (highest / lowest) ** Math.sqrt(random()),
    level * (0.4 + random()),
    decay * (0.6 + 0.8 * random()),
  ]);
}

function kettleModes(): Mode[] {
  const modes = [
    [0.6, 0.5, 0.06],
    [1, 1, 0.55],
    [1.5, 0.5, 0.45],
    [1.99, 0.35, 0.35],
    [2.44, 0.16, 0.25],
    [2.9, 0.1, 0.18],
  ];
  return modes.map(([ratio, level, decay]) => [ratio * hertzOf(TIMPANI_KEY), level, decay]);
}

export const HITS = {
  bassDrum: {
    sampleRate: 8000,
    seconds: 0.7,
    peak: 0.85,
    modes: [
      [68, 1, 0.2],
      [109, 0.5, 0.13],
      [146, 0.3, 0.09],
      [197, 0.2, 0.06],
    ],
    bend: 0.35,
    noise: [band(350, 0.7, 0.2, 0.035)],
  },
  kick: {
    sampleRate: 16000,
    seconds: 0.3,
    peak: 0.9,
    modes: [[54, 1, 0.09]],
    bend: 2,
    noise: [band(2200, 0.8, 0.12, 0.008)],
  },
  snare: {
    sampleRate: 28000,
    seconds: 0.28,
    peak: 0.85,
    modes: [
      [190, 0.8, 0.04],
      [335, 0.45, 0.03],
    ],
    bend: 0.2,
    noise: [band(3800, 0.6, 0.36, 0.065), band(1100, 0.9, 0.2, 0.04)],
  },
  snareRoll: {
    sampleRate: 24000,
    seconds: 10 * ROLL_STROKE_SECONDS,
    peak: 0.55,
    noise: [band(3600, 0.6, 0.36, Infinity), band(1100, 0.9, 0.16, Infinity), band(230, 3, 0.15, Infinity)],
    shape: (seconds) => 0.4 + Math.exp((-3 * (seconds % ROLL_STROKE_SECONDS)) / ROLL_STROKE_SECONDS),
    loops: true,
  },
  tom: {
    sampleRate: 16000,
    seconds: 0.4,
    peak: 0.8,
    modes: [
      [130, 1, 0.12],
      [207, 0.3, 0.07],
      [278, 0.15, 0.05],
    ],
    bend: 0.4,
    noise: [band(1400, 0.7, 0.1, 0.015)],
  },
  timpani: {
    sampleRate: 8000,
    seconds: 1.5,
    peak: 0.72,
    modes: kettleModes(),
    bend: 0.02,
    noise: [band(450, 0.7, 0.25, 0.03)],
    rootKey: TIMPANI_KEY,
  },
  closedHat: {
    sampleRate: 32000,
    seconds: 0.09,
    peak: 0.4,
    modes: plate(16, 4500, 11000, 0.1, 0.02),
    noise: [band(8500, 1.3, 0.4, 0.018)],
  },
  openHat: {
    sampleRate: 32000,
    seconds: 0.4,
    peak: 0.4,
    modes: plate(24, 4000, 11000, 0.08, 0.15),
    noise: [band(8000, 1.3, 0.35, 0.13)],
  },
  crash: {
    sampleRate: 28000,
    seconds: 1.4,
    peak: 0.75,
    modes: plate(90, 450, 9500, 0.035, 0.45),
    noise: [band(6200, 0.8, 0.3, 0.42), band(2400, 0.8, 0.2, 0.14)],
  },
  ride: {
    sampleRate: 28000,
    seconds: 0.8,
    peak: 0.4,
    modes: plate(40, 900, 9000, 0.06, 0.32),
    noise: [band(7500, 1.2, 0.1, 0.28), band(5000, 1, 0.3, 0.008)],
  },
  clap: {
    sampleRate: 22000,
    seconds: 0.2,
    peak: 0.7,
    noise: [band(1300, 1.4, 0.5, 0.05)],
    shape: (seconds) => (seconds < 0.03 ? Math.exp(-(seconds % 0.01) / 0.003) : 1),
  },
  block: {
    sampleRate: 22000,
    seconds: 0.09,
    peak: 0.55,
    modes: [
      [900, 1, 0.018],
      [2330, 0.35, 0.008],
    ],
    noise: [band(2500, 1, 0.2, 0.003)],
  },
  cowbell: {
    sampleRate: 16000,
    seconds: 0.28,
    peak: 0.5,
    modes: [
      [560, 0.7, 0.08],
      [845, 1, 0.07],
      [1690, 0.3, 0.04],
      [2540, 0.25, 0.03],
    ],
  },
  shaker: {
    sampleRate: 28000,
    seconds: 0.11,
    peak: 0.3,
    noise: [band(6500, 1.6, 0.5, 0.03)],
    shape: (seconds) => ease(seconds / 0.018),
  },
  triangle: {
    sampleRate: 28000,
    seconds: 0.6,
    peak: 0.3,
    modes: [
      [1650, 0.3, 0.35],
      [4230, 1, 0.3],
      [6310, 0.7, 0.25],
      [8650, 0.5, 0.18],
    ],
  },
} satisfies Record<string, Hit>;

export type HitName = keyof typeof HITS;

function addMode({ signal, sampleRate }: Recording, [hertz, level, decay]: Mode, bend: number, phase: number): void {
  for (let n = 0; n < signal.length; n++) {
    const time = n / sampleRate;
    const cycles = hertz * (bend === 0 ? time : time + bend * BEND_SECONDS * (1 - Math.exp(-time / BEND_SECONDS)));
    signal[n] += level * Math.exp(-time / decay) * Math.sin(phase + TURN * cycles);
  }
}

export function recordHit(hit: Hit): Recording {
  const { sampleRate, rootKey, modes = [], noise = [], bend = 0 } = hit;
  const signal = new Float64Array(Math.round(hit.seconds * sampleRate));
  const recording: Recording = { signal, sampleRate, rootKey, loopStart: hit.loops ? 0 : undefined };
  // Alternate signs keep the modes from piling up into one spike.
  for (const [index, mode] of modes.entries()) addMode(recording, mode, bend, Math.PI * index);
  for (const noiseBand of noise) addNoise(recording, noiseBand, hit.shape);
  if (!hit.loops) fadeOut(signal);
  amplify(signal, Number.POSITIVE_INFINITY, hit.peak);
  return recording;
}
