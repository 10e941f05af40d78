// The sounds that stand in for the games' samples. Unlike the built-in font's, they are free to change.

import { MIDDLE_C_KEY } from "../../data/font.js";
import { band, HITS, type Hit, plate, recordHit } from "./percussion.js";
import { ease, hertzOf, type Recording, randomSource } from "./signal.js";
import { blown, formant, isOdd, listed, lowPass, plucked, type Spectrum, section, struck, TIMBRES } from "./timbres.js";
import { recordDyingTone, recordTone, type Timbre } from "./tone.js";

/** Records a sound at a MIDI key. One that has no pitch ignores the key, and gives no `rootKey`. */
type Recorder = (key: number) => Recording;

/** Sample rates. The bank is sized by them, so each sound has the lowest that holds it. */
const [BRIGHT, PLAIN, DULL, BASS] = [32000, 22000, 16000, 10000];

/** Each stand-in is recorded at the key of the game's sample, so a timbre needs no list of its own. */
const NO_ROOTS: number[] = [];

function held(timbre: Timbre, sampleRate = BRIGHT): Recorder {
  return (key) => recordTone({ ...timbre, sampleRate }, key);
}

function dying(timbre: Timbre, sampleRate: number, halfLife: number): Recorder {
  return (key) => recordDyingTone(timbre, key, sampleRate, halfLife);
}

function hit(sampleRate: number, seconds: number, peak: number, parts: Partial<Hit>): Recorder {
  return () => recordHit({ sampleRate, seconds, peak, ...parts });
}

const builtinHit =
  (name: keyof typeof HITS): Recorder =>
  () =>
    recordHit(HITS[name]);

/** Noise that loops with no seam: some hundreds of sines at random, under a spectrum. */
function rushing(sampleRate: number, spectrum: (hertz: number) => number): Recorder {
  const overtones: Timbre["overtones"] = (fundamental) => {
    const random = randomSource(sampleRate);
    return Array.from({ length: 400 }, () => {
      const hertz = 30 + (sampleRate / 3) * random() ** 2;
      return { ratio: hertz / fundamental, level: spectrum(hertz) * Math.sqrt(hertz), rise: 0.03 };
    });
  };
  const timbre = { roots: NO_ROOTS, sampleRate, headSeconds: 0.03, loopSeconds: 1.2, overtones };
  return () => ({ ...recordTone(timbre, MIDDLE_C_KEY), rootKey: undefined });
}

/** One player, or one reed beating against its twin. */
function wavering(rise: number, depth: number, spectrum: Spectrum): Timbre {
  return { ...section(NO_ROOTS, rise, spectrum), loopSeconds: 0.4, ensemble: [depth] };
}

const pipe = (rise: number, spectrum: Spectrum, breath?: number): Timbre => blown(NO_ROOTS, rise, spectrum, breath);

/** A string plucked at `position` along its length, whose harmonics die faster by `dulling` for each kHz. */
const string = (position: number, dulling: number, spectrum: Spectrum): Timbre =>
  plucked(NO_ROOTS, 0, position, dulling, spectrum);

const vowel =
  (first: number, second: number, corner: number): Spectrum =>
  (n, f) =>
    ((0.25 + formant(f, first, 110) + 0.6 * formant(f, second, 140) + 0.3 * formant(f, 2700, 220)) / n) *
    lowPass(f, corner, 3);

/** A drumhead's first modes, which lie at no whole ratios. */
function skin(hertz: number, decay: number): Hit["modes"] {
  return [1, 1.59, 2.14, 2.65, 3.16].map((ratio, index) => [ratio * hertz, 0.68 ** index, decay / (1 + index / 3)]);
}

/** Shapes noise into strokes that come at an uneven rate. */
function rattling(strokeSeconds: number): Hit["shape"] {
  return (seconds) => 0.25 + Math.exp(-4 * ((seconds / strokeSeconds + 0.3 * Math.sin(37 * seconds)) % 1));
}

const HELD = {
  flute: held(TIMBRES.flute),
  ocarina: held(TIMBRES.ocarina),
  oboe: held(TIMBRES.oboe),
  bassoon: held(TIMBRES.bassoon),
  clarinet: held(TIMBRES.clarinet),
  saxophone: held(TIMBRES.saxophone),
  duduk: held(
    pipe(0.04, (n, f) => ((isOdd(n) ? 1 : 0.45) * (0.5 + formant(f, 900, 300)) * lowPass(f, 1700, 3)) / n, 0.1),
  ),
  shehnai: held(
    pipe(0.012, (n, f) => (0.3 + formant(f, 1400, 400) + formant(f, 3200, 700)) * n ** -0.3 * lowPass(f, 4500, 3)),
  ),
  bandoneon: held(wavering(0.02, 0.3, (n, f) => (isOdd(n) ? 1 : 0.6) * n ** -0.8 * lowPass(f, 4500, 2))),
  harmonica: held(pipe(0.025, (n, f) => (0.5 + formant(f, 1900, 700)) * n ** -0.7 * lowPass(f, 4500, 2), 0.1)),
  pipeOrgan: held(TIMBRES.organ),
  electricOrgan: held(pipe(0.003, listed([1, 0.7, 0.8, 0.3, 0, 0.2, 0, 0.15]), 0.1)),
  horn: held(TIMBRES.horn),
  trumpet: held(TIMBRES.trumpet),
  mutedTrumpet: held(pipe(0.02, (n, f) => (0.25 + formant(f, 1800, 450)) * n ** -0.2 * lowPass(f, 3800, 3), 0.03)),
  trombone: held(TIMBRES.trombone),
  tuba: held(TIMBRES.tuba, PLAIN),
  strings: held(TIMBRES.strings, PLAIN),
  violin: held(
    wavering(0.035, 0.25, (n, f) => ((1 + formant(f, 480, 120) + 2 * formant(f, 2800, 900)) / n) * lowPass(f, 5000, 2)),
  ),
  synthStrings: held(
    section(NO_ROOTS, 0.07, (n, f) => lowPass(f, 3000, 1.5) / n),
    DULL,
  ),
  femaleChoir: held(TIMBRES.choir, DULL),
  maleChoir: held(section(NO_ROOTS, 0.06, vowel(480, 850, 2200)), DULL),
  voice: held(wavering(0.04, 0.2, vowel(750, 1200, 3200)), PLAIN),
  voicePad: held(section(NO_ROOTS, 0.08, vowel(380, 780, 1600)), BASS),
  brightPad: held(section(NO_ROOTS, 0.09, listed([1, 0.6, 0.25, 0.45, 0.05, 0.2, 0, 0.2, 0, 0.06, 0, 0.08])), DULL),
  drone: held(
    section(NO_ROOTS, 0.1, (n, f) => n ** -0.9 * lowPass(f, 700, 2)),
    BASS,
  ),
};

const DYING = {
  harp: dying(TIMBRES.harp, DULL, 0.5),
  pizzicato: dying(TIMBRES.pizzicato, DULL, 0.16),
  nylonGuitar: dying(TIMBRES.guitar, DULL, 0.45),
  steelGuitar: dying(
    string(0.13, 1.6, (n, f) => n ** -0.9 * lowPass(f, 4500, 2)),
    DULL,
    0.5,
  ),
  electricGuitar: dying(
    string(0.11, 0.5, (n, f) => (0.6 + formant(f, 2200, 800)) * n ** -0.7 * lowPass(f, 3500, 3)),
    DULL,
    0.55,
  ),
  mutedGuitar: dying(
    string(0.15, 18, (n, f) => n ** -0.9 * lowPass(f, 2000, 2)),
    DULL,
    0.09,
  ),
  bouzouki: dying(
    string(0.09, 1.8, (n, f) => n ** -0.6 * lowPass(f, 4500, 2)),
    PLAIN,
    0.3,
  ),
  banjo: dying(
    string(0.1, 4, (n, f) => (0.5 + formant(f, 900, 400)) * n ** -0.5 * lowPass(f, 4000, 2)),
    DULL,
    0.22,
  ),
  sitar: dying(
    string(0.06, 0.3, (n, f) => (0.5 + formant(f, 2400, 900)) * n ** -0.5),
    DULL,
    0.45,
  ),
  acousticBass: dying(TIMBRES.bass, BASS, 0.45),
  fretlessBass: dying(
    string(0.17, 2.5, (n, f) => (1 + formant(f, 650, 250)) * n ** -1.1 * lowPass(f, 1200, 2)),
    BASS,
    0.6,
  ),
  synthBass: dying(
    string(0.5, 9, (n, f) => lowPass(f, 1800, 2) / n),
    BASS,
    0.4,
  ),
  piano: dying(TIMBRES.piano, DULL, 0.55),
  electricPiano: dying(TIMBRES.electricPiano, DULL, 0.5),
  harpsichord: dying(TIMBRES.harpsichord, PLAIN, 0.45),
  glockenspiel: dying(TIMBRES.glockenspiel, PLAIN, 0.45),
  marimba: dying(TIMBRES.marimba, DULL, 0.2),
  steelDrum: dying(
    struck(NO_ROOTS, 0, [
      [1, 1, 1],
      [2, 0.8, 2],
      [3.01, 0.35, 4],
      [4.03, 0.2, 7],
      [5.1, 0.08, 12],
    ]),
    BASS,
    0.3,
  ),
  bell: dying(TIMBRES.bell, BASS, 0.7),
  fantasia: dying(
    struck(NO_ROOTS, 0, [
      [1, 1, 0],
      [1.004, 0.3, 0],
      [2, 0.4, 0.5],
      [4, 0.4, 3],
      [6.1, 0.2, 5],
    ]),
    DULL,
    0.6,
  ),
  timpani: builtinHit("timpani"),
};

const UNPITCHED = {
  bassDrum: builtinHit("bassDrum"),
  kick: builtinHit("kick"),
  snare: builtinHit("snare"),
  buzzedSnare: hit(28000, 0.45, 0.85, {
    modes: skin(210, 0.035),
    noise: [band(4000, 0.6, 0.55, 0.11), band(1200, 0.9, 0.25, 0.07)],
    shape: rattling(0.022),
  }),
  brush: hit(PLAIN, 0.35, 0.5, {
    noise: [band(4200, 0.6, 1, 0.09), band(900, 1, 0.3, 0.05)],
    shape: (t) => ease(t / 0.02),
  }),
  lowDrum: hit(BASS, 0.55, 0.85, { modes: skin(78, 0.13), bend: 0.3, noise: [band(500, 0.7, 0.25, 0.03)] }),
  djembe: hit(DULL, 0.25, 0.8, { modes: skin(110, 0.06), bend: 0.25, noise: [band(1100, 0.7, 0.35, 0.02)] }),
  conga: hit(DULL, 0.3, 0.75, { modes: skin(215, 0.06), bend: 0.15, noise: [band(1500, 0.7, 0.3, 0.015)] }),
  mutedConga: hit(DULL, 0.14, 0.7, { modes: skin(260, 0.022), bend: 0.2, noise: [band(1300, 0.7, 0.4, 0.014)] }),
  slap: hit(PLAIN, 0.16, 0.75, { modes: skin(390, 0.02), noise: [band(2200, 0.7, 0.8, 0.018)] }),
  bentDrum: hit(BASS, 0.45, 0.8, { modes: skin(150, 0.11), bend: -0.45, noise: [band(700, 0.7, 0.2, 0.02)] }),
  cuica: hit(DULL, 0.2, 0.55, { modes: skin(520, 0.06), bend: -0.6, noise: [band(900, 2, 0.25, 0.06)] }),
  pandeiro: hit(28000, 0.3, 0.75, { modes: skin(150, 0.05), bend: 0.2, noise: [band(7000, 1.5, 0.35, 0.06)] }),
  pandeiroSlap: hit(28000, 0.15, 0.75, {
    modes: skin(340, 0.018),
    noise: [band(2000, 0.7, 0.6, 0.015), band(7000, 1.5, 0.4, 0.04)],
  }),
  crash: builtinHit("crash"),
  ride: builtinHit("ride"),
  hiHat: builtinHit("openHat"),
  gong: hit(BASS, 2.4, 0.75, { modes: plate(50, 70, 2600, 0.08, 0.9), noise: [band(1400, 0.7, 0.12, 0.8)] }),
  smallGong: hit(DULL, 1.3, 0.7, {
    modes: plate(36, 320, 4500, 0.1, 0.4),
    bend: 0.1,
    noise: [band(3200, 0.7, 0.25, 0.25)],
  }),
  tambourine: hit(BRIGHT, 0.32, 0.55, {
    modes: plate(30, 4800, 11000, 0.06, 0.08),
    noise: [band(7500, 1.4, 0.6, 0.075)],
    shape: rattling(0.03),
  }),
  sleighBells: hit(28000, 0.6, 0.5, {
    modes: plate(30, 2600, 9000, 0.07, 0.18),
    noise: [band(5500, 2.5, 0.5, 0.17)],
    shape: rattling(0.055),
  }),
  barChimes: hit(28000, 1.2, 0.4, {
    modes: plate(40, 3100, 9500, 0.06, 0.55),
    noise: [band(7000, 3, 0.3, 0.5)],
    shape: rattling(0.07),
  }),
  bambooChimes: hit(DULL, 0.8, 0.5, { noise: [band(750, 5, 1, 0.4), band(1700, 5, 0.7, 0.3)], shape: rattling(0.09) }),
  shaker: builtinHit("shaker"),
  cowbell: builtinHit("cowbell"),
  clap: builtinHit("clap"),
  metalHit: hit(DULL, 0.8, 0.75, { modes: plate(24, 180, 4000, 0.15, 0.17), noise: [band(1800, 0.6, 0.6, 0.05)] }),
  boom: hit(BASS, 1.2, 0.85, { modes: skin(52, 0.25), bend: 0.5, noise: [band(220, 0.6, 0.7, 0.3)] }),
  zap: hit(PLAIN, 0.05, 0.6, { modes: [[250, 1, 0.012]], bend: 14 }),
  birdCall: hit(PLAIN, 0.2, 0.4, { modes: [[hertzOf(96), 1, 0.06]], bend: 0.9, noise: [band(2600, 4, 0.3, 0.05)] }),
  knock: hit(DULL, 0.2, 0.6, { modes: skin(280, 0.025), noise: [band(1600, 0.6, 0.6, 0.035)] }),
  whoosh: hit(DULL, 1, 0.5, { noise: [band(1100, 0.5, 1, 0.35)], shape: (t) => ease(t / 0.04) }),
  wind: rushing(BASS, (f) => formant(f, 520, 260)),
  rumble: rushing(BASS, (f) => lowPass(f, 160, 1.5)),
  rain: rushing(DULL, (f) => formant(f, 2600, 2200)),
};

export const STAND_IN_SOUNDS = { ...HELD, ...DYING, ...UNPITCHED } satisfies Record<string, Recorder>;

export type SoundName = keyof typeof STAND_IN_SOUNDS;

export const hasPitch = (sound: SoundName): boolean => !(sound in UNPITCHED);
