import { FRAME_SAMPLES } from "../../formats/vadpcm/frame.js";
import {
  addNoise,
  amplify,
  ease,
  fadeOut,
  hertzOf,
  type NoiseBand,
  type Recording,
  randomSource,
  rms,
  TURN,
} from "./signal.js";

export interface Overtone {
  /** Frequency as a multiple of the fundamental's. */
  ratio: number;
  level: number;
  /** Seconds that it takes to come in. */
  rise?: number;
  /** Rate of its exponential fall, each second. It slows to nothing at the loop. */
  damping?: number;
}

/** A pitched sound: a head in which the overtones change, then a loop in which each has a whole number of cycles. */
export interface Timbre {
  /** The MIDI keys to record, one for each key region, from low to high. */
  roots: readonly number[];
  headSeconds: number;
  /** By default 24000 Hz, and 16000 below C3. */
  sampleRate?: number;
  /** A longer loop has room for slower beating. */
  loopSeconds?: number;
  overtones: (fundamentalHertz: number) => Overtone[];
  /** Levels of further players, each tuned a little off, whose beating makes an ensemble. */
  ensemble?: readonly number[];
  /** The breath, bow or hammer at the start. Its level is relative to the tone's. */
  onset?: NoiseBand;
}

const SHORT_LOOP_SECONDS = 0.04;
/** Higher overtones, as a share of the sample rate, would leave images in the console's short resampler. */
const BANDWIDTH = 0.34;
const QUIETEST_OVERTONE = 0.002;
const ENSEMBLE_SPREAD_CENTS = 7;
const FUNDAMENTAL_WAVER = 0.3;
const LOUDNESS_SECONDS = 0.25;
const LOUDNESS_RMS = 0.19;
const ATTACK_SECONDS = 0.002;
/** The length of a tone that dies away. */
const HALF_LIVES = 3.2;

interface Oscillator extends Overtone {
  cyclesPerLoop: number;
  phase: number;
}

function audibleOvertones(timbre: Timbre, hertz: number, sampleRate: number): Overtone[] {
  const overtones = timbre.overtones(hertz).filter(({ ratio }) => ratio * hertz < BANDWIDTH * sampleRate);
  const strongest = Math.max(...overtones.map(({ level }) => level));
  return overtones.filter(({ level }) => level > QUIETEST_OVERTONE * strongest);
}

function oscillators(timbre: Timbre, hertz: number, cycles: number, sampleRate: number): Oscillator[] {
  const random = randomSource(Math.round(hertz));
  return audibleOvertones(timbre, hertz, sampleRate).flatMap((overtone) => {
    const centre = Math.round(overtone.ratio * cycles);
    const step = centre * (2 ** (ENSEMBLE_SPREAD_CENTS / 1200) - 1);
    const phase = TURN * random();
    // A low overtone's smallest step is too wide, and the fundamental has to hold the pitch.
    const depth = Math.min(1, step) * (overtone.ratio === 1 ? FUNDAMENTAL_WAVER : 1);
    // Each pair of players stands either side of the pitch, in quadrature, so that the overtone wavers in pitch
    // about its centre and hardly in level. Uneven steps keep the overtones from wavering together.
    let offset = 0;
    const others = (timbre.ensemble ?? []).flatMap((level) => {
      offset += Math.max(1, Math.round(step * (0.6 + 0.8 * random())));
      const turn = TURN * random();
      return [-1, 1].map((side) => ({
        ...overtone,
        level: overtone.level * level * depth,
        cyclesPerLoop: centre + side * offset,
        phase: phase + TURN / 4 + side * turn + (overtone.ratio > 2 ? TURN * random() : 0),
      }));
    });
    return [{ ...overtone, cyclesPerLoop: centre, phase }, ...others];
  });
}

/** Every oscillator has a whole number of cycles in the loop, so one table of a cycle serves them all. */
function addOscillators({ signal, sampleRate }: Recording, loopStart: number, all: readonly Oscillator[]): void {
  const head = loopStart / sampleRate;
  const loopLength = signal.length - loopStart;
  const [sines, cosines] = [Math.sin, Math.cos].map((wave) =>
    new Float64Array(loopLength).map((_, n) => wave((TURN * n) / loopLength)),
  );
  for (const { level, rise = 0.002, damping = 0, cyclesPerLoop, phase } of all) {
    const [sine, cosine] = [Math.sin(phase), Math.cos(phase)];
    let amplitude = 0;
    for (let n = 0; n < signal.length; n++) {
      if (n <= loopStart) {
        const time = n / sampleRate;
        const fall = damping === 0 ? 1 : Math.exp(-damping * (time - time ** 3 / (3 * head * head)));
        amplitude = level * ease(time / Math.min(rise, head)) * fall;
      }
      const angle = (cyclesPerLoop * n) % loopLength;
      signal[n] += amplitude * (sine * cosines[angle] + cosine * sines[angle]);
    }
  }
}

/** Records one note, at the same loudness as every other. */
export function recordTone(timbre: Timbre, key: number): Recording {
  const nominalRate = timbre.sampleRate ?? (key < 48 ? 16000 : 24000);
  const hertz = hertzOf(key);
  const cycles = Math.ceil((timbre.loopSeconds ?? SHORT_LOOP_SECONDS) * hertz);
  const wholeFrames = (samples: number): number => FRAME_SAMPLES * Math.round(samples / FRAME_SAMPLES);
  const loopLength = wholeFrames((cycles * nominalRate) / hertz);
  // The rate is whatever puts that many cycles in that many samples exactly in tune.
  const sampleRate = (hertz * loopLength) / cycles;
  const loopStart = wholeFrames(timbre.headSeconds * sampleRate);
  const recording = { signal: new Float64Array(loopStart + loopLength), sampleRate, rootKey: key, loopStart };
  addOscillators(recording, loopStart, oscillators(timbre, hertz, cycles, sampleRate));

  const played = (n: number): number =>
    recording.signal[n < loopStart ? n : loopStart + ((n - loopStart) % loopLength)];
  const level = rms(
    new Float64Array(Math.floor(Math.max(LOUDNESS_SECONDS * sampleRate, loopLength))).map((_, n) => played(n)),
  );
  if (timbre.onset) {
    const window = (seconds: number): number => ease(seconds / 0.002) * ease(1 - (seconds * sampleRate) / loopStart);
    addNoise(recording, { ...timbre.onset, level: timbre.onset.level * level }, window);
  }
  amplify(recording.signal, LOUDNESS_RMS / level);
  return recording;
}

/**
 * Records a note that dies away by itself, halving in `halfLife` seconds, and has no loop. The games give their plucked
 * instruments envelopes that hold, so the fall has to be in the sample.
 */
export function recordDyingTone(timbre: Timbre, key: number, sampleRate: number, halfLife: number): Recording {
  const hertz = hertzOf(key);
  const signal = new Float64Array(Math.round(HALF_LIVES * halfLife * sampleRate));
  const random = randomSource(Math.round(hertz));
  for (const { ratio, level, damping = 0 } of audibleOvertones(timbre, hertz, sampleRate)) {
    // A damped sine, by one complex multiplication for each sample.
    const [step, phase] = [(TURN * ratio * hertz) / sampleRate, TURN * random()];
    const shrink = Math.exp(-(damping + Math.LN2 / halfLife) / sampleRate);
    const [real, imaginary] = [shrink * Math.cos(step), shrink * Math.sin(step)];
    let x = level * Math.cos(phase);
    let y = level * Math.sin(phase);
    for (let n = 0; n < signal.length; n++) {
      signal[n] += y;
      const turned = x * real - y * imaginary;
      y = x * imaginary + y * real;
      x = turned;
    }
  }
  const start = signal.subarray(0, LOUDNESS_SECONDS * sampleRate);
  const level = rms(start);
  if (timbre.onset) addNoise({ signal: start, sampleRate }, { ...timbre.onset, level: timbre.onset.level * level });
  for (let n = 0; n < ATTACK_SECONDS * sampleRate; n++) signal[n] *= ease(n / sampleRate / ATTACK_SECONDS);
  fadeOut(signal);
  amplify(signal, LOUDNESS_RMS / level);
  return { signal, sampleRate, rootKey: key };
}
