import type { Overtone, Timbre } from "./tone.js";

/** The level of harmonic `n`, which lies at `hertz`. */
export type Spectrum = (n: number, hertz: number) => number;

const HARMONICS = 96;
const WHOLE_RANGE = [43, 62, 83];
const TREBLE = [57, 81];
const BASS = [40, 69];

export const lowPass = (hertz: number, corner: number, poles: number): number =>
  1 / Math.sqrt(1 + (hertz / corner) ** (2 * poles));

/** A resonance of a body or bore: 1 at its centre, and half at `width` either side. */
export const formant = (hertz: number, centre: number, width: number): number =>
  1 / (1 + ((hertz - centre) / width) ** 2);

function harmonics(spectrum: Spectrum, motion: (n: number, hertz: number) => Partial<Overtone>): Timbre["overtones"] {
  return (fundamental) =>
    Array.from({ length: HARMONICS }, (_, index) => {
      const n = index + 1;
      return { ratio: n, level: spectrum(n, n * fundamental), ...motion(n, n * fundamental) };
    });
}

/** A blown note, whose upper harmonics speak later than its lower ones. */
export function blown(roots: number[], rise: number, spectrum: Spectrum, breath = 0.05): Timbre {
  return {
    roots,
    headSeconds: 0.12,
    overtones: harmonics(spectrum, (_, hertz) => ({ rise: rise * (1 + hertz / 3000) })),
    onset: { hertz: 2000, q: 1.2, level: breath, decay: 0.06 },
  };
}

/** A string set going at `position` along its length. Its harmonics die faster by `dulling` for each kHz. */
export function plucked(
  roots: number[],
  headSeconds: number,
  position: number,
  dulling: number,
  spectrum: Spectrum,
): Timbre {
  const comb: Spectrum = (n, hertz) => (0.15 + Math.abs(Math.sin(Math.PI * n * position))) * spectrum(n, hertz);
  return {
    roots,
    headSeconds,
    overtones: harmonics(comb, (n, hertz) => ({ damping: 0.6 + ((dulling * hertz) / 1000) * (1 - 1 / n) })),
    onset: { hertz: 900, q: 0.8, level: 0.15, decay: 0.012 },
  };
}

/** A bar or tube, as its modes' frequency ratios, levels and dampings. */
export function struck(roots: number[], headSeconds: number, modes: [number, number, number][]): Timbre {
  return {
    roots,
    headSeconds,
    loopSeconds: 0.08,
    overtones: () => modes.map(([ratio, level, damping]) => ({ ratio, level, damping })),
    onset: { hertz: 1800, q: 1, level: 0.12, decay: 0.006 },
  };
}

export function section(roots: number[], rise: number, spectrum: Spectrum): Timbre {
  return {
    roots,
    headSeconds: 0.1,
    loopSeconds: 0.9,
    overtones: harmonics(spectrum, (_, hertz) => ({ rise: rise * (1 + hertz / 6000) })),
    ensemble: [0.38, 0.22],
  };
}

function electronic(spectrum: Spectrum): Timbre {
  return { roots: [50, 81], headSeconds: 0.01, overtones: harmonics(spectrum, () => ({})) };
}

export const listed =
  (levels: number[]): Spectrum =>
  (n) =>
    levels[n - 1] ?? 0;
export const isOdd = (n: number): boolean => n % 2 === 1;

export const TIMBRES = {
  flute: blown([62, 84], 0.03, (n, f) => listed([1, 0.42, 0.2, 0.07, 0.04, 0.015])(n, f) * lowPass(f, 2600, 1), 0.14),
  ocarina: blown(TREBLE, 0.025, listed([1, 0.03, 0.07, 0.01, 0.012]), 0.08),
  oboe: blown(
    TREBLE,
    0.016,
    (n, f) => (0.3 + formant(f, 1150, 350) + 0.5 * formant(f, 3000, 600)) * n ** -0.5 * lowPass(f, 3400, 3),
  ),
  clarinet: blown(
    TREBLE,
    0.022,
    (n, f) => (isOdd(n) ? 1 : Math.min(0.6, 0.03 + (f / 3500) ** 2)) * n ** -0.8 * lowPass(f, 2400, 3),
  ),
  bassoon: blown(
    BASS,
    0.02,
    (n, f) => (0.25 + formant(f, 480, 150) + 0.3 * formant(f, 1150, 250)) * n ** -0.4 * lowPass(f, 1500, 3),
  ),
  saxophone: blown(
    [52, 81],
    0.02,
    (n, f) => (0.6 + formant(f, 700, 300) + formant(f, 2100, 500)) * n ** -0.9 * lowPass(f, 3400, 2),
    0.09,
  ),
  horn: blown([52, 81], 0.032, (n, f) => (0.6 + formant(f, 400, 200)) * n ** -0.6 * lowPass(f, 750, 2), 0.02),
  trumpet: blown(TREBLE, 0.02, (n, f) => (0.55 + formant(f, 1250, 600)) * n ** -0.35 * lowPass(f, 2200, 2.5), 0.03),
  trombone: blown([47, 81], 0.026, (n, f) => (0.6 + formant(f, 600, 300)) * n ** -0.35 * lowPass(f, 1200, 2), 0.03),
  tuba: blown(BASS, 0.03, (n, f) => (0.7 + formant(f, 230, 130)) * n ** -0.5 * lowPass(f, 450, 2), 0.01),
  organ: blown(
    [52, 81],
    0.012,
    (n, f) =>
      listed([1, 0.8, 0.4, 0.5, 0.08, 0.22, 0, 0.25, 0, 0.05, 0, 0.08, 0, 0, 0, 0.05])(n, f) * lowPass(f, 3200, 2),
    0.04,
  ),
  strings: section(
    WHOLE_RANGE,
    0.045,
    (n, f) => ((1 + 0.7 * formant(f, 450, 200) + formant(f, 2600, 800)) / n) * lowPass(f, 3600, 2),
  ),
  choir: section(
    [55, 81],
    0.06,
    (n, f) =>
      (0.25 + formant(f, 680, 130) + 0.7 * formant(f, 1100, 140) + 0.4 * formant(f, 2800, 220)) *
      n ** -1 *
      lowPass(f, 2800, 3),
  ),
  piano: {
    ...plucked(WHOLE_RANGE, 0.55, 1 / 8, 1.7, (n, f) => n ** -1.05 * lowPass(f, 2300, 2)),
    onset: { hertz: 350, q: 0.7, level: 0.25, decay: 0.02 },
  },
  harpsichord: plucked([52, 81], 0.25, 1 / 9, 0.9, (n, f) => n ** -0.75 * lowPass(f, 4500, 2)),
  harp: plucked([52, 81], 0.3, 0.38, 5, (n, f) => n ** -1.5 * lowPass(f, 3000, 2)),
  guitar: plucked([50, 81], 0.35, 0.19, 3.5, (n, f) => (1 + formant(f, 220, 120)) * n ** -1.25 * lowPass(f, 3200, 2)),
  pizzicato: plucked([50, 81], 0.18, 0.27, 20, (n, f) => (1 + formant(f, 450, 200)) * n ** -1.2 * lowPass(f, 2200, 2)),
  bass: plucked([36, 69], 0.3, 0.22, 7, (n, f) => n ** -1.15 * lowPass(f, 1100, 2)),
  electricPiano: struck([55, 81], 0.3, [
    [1, 1, 0.5],
    [2, 0.4, 2],
    [3, 0.18, 5],
    [4, 0.08, 7],
    [7, 0.1, 18],
    [14, 0.06, 30],
  ]),
  glockenspiel: struck([84], 0.35, [
    [1, 1, 1],
    [2.76, 0.35, 7],
    [5.4, 0.25, 16],
  ]),
  vibraphone: struck([81], 0.3, [
    [1, 1, 0.5],
    [4, 0.3, 8],
    [9, 0.06, 30],
  ]),
  marimba: struck([57, 81], 0.15, [
    [1, 1, 3],
    [4, 0.45, 35],
    [9.9, 0.15, 70],
  ]),
  bell: struck([81], 0.4, [
    [0.5, 0.2, 0.5],
    [1, 1, 1],
    [2, 0.6, 2],
    [3, 0.4, 3.5],
    [4.16, 0.3, 6],
    [5.43, 0.2, 9],
    [6.8, 0.12, 12],
  ]),
  square: electronic((n, f) => (isOdd(n) ? lowPass(f, 4000, 2) / n : 0)),
  saw: electronic((n, f) => lowPass(f, 4000, 2) / n),
} satisfies Record<string, Timbre>;
