import type { WaveProgram, WaveStep } from "../../../formats/eau/model.js";
import { clamp } from "./units.js";

// A modulator's rounding errors add up in the carrier's phase, so these round where Egg does.
const { fround } = Math;

/** One period, read without interpolation at `phase >>> WAVE_SHIFT`. */
export type Wave = Float32Array;

export const WAVE_LENGTH = 1024;
export const WAVE_SHIFT = 22;
const WRAP = WAVE_LENGTH - 1;
const HALF = WAVE_LENGTH / 2;
const QUARTER = WAVE_LENGTH / 4;

/** Deliberate: Egg integrates its sine, which leaves it off by up to 0.0031. That audibly retunes low SUB filters. */
export const SINE: Wave = integratedSine();

function integratedSine(): Wave {
  const slope = fround(1 / (QUARTER * fround(0.6366192487687196)));
  const wave = new Float32Array(WAVE_LENGTH);
  wave[QUARTER] = 1;
  for (let index = 0; index < QUARTER; index++) {
    wave[index + 1] = wave[index] + fround(slope * wave[QUARTER + index]);
    wave[QUARTER + index + 1] = wave[QUARTER + index] - fround(slope * wave[index + 1]);
  }
  return mirrored((index) => wave[index]);
}

export function buildWave(program: WaveProgram): Wave {
  return program.reduce(applyStep, new Float32Array(WAVE_LENGTH));
}

function applyStep(wave: Wave, step: WaveStep): Wave {
  switch (step.kind) {
    case "sine":
      return SINE;
    case "square":
      return square(step.amount);
    case "saw":
      return saw(step.amount);
    case "triangle":
      return triangle(step.amount);
    case "noise":
      return signedNoise();
    case "rotate":
      return rotated(wave, step.amount * 4);
    case "gain":
      return scaled(wave, step.amount / 0x100);
    case "clip":
      return tabulate((index) => clamp(wave[index], -step.amount / 255, step.amount / 255));
    case "normalize":
      return normalized(wave, step.amount / 255);
    case "harmonics":
      return harmonics(wave, step.levels);
    case "harmonicFm":
      return harmonicFm(wave, step.amount >> 4, step.amount & 0xf);
    case "average":
      return movingAverage(wave, step.amount);
  }
}

function tabulate(sampleAt: (index: number) => number): Wave {
  const wave = new Float32Array(WAVE_LENGTH);
  for (let index = 0; index < WAVE_LENGTH; index++) wave[index] = sampleAt(index);
  return wave;
}

function mirrored(firstHalf: (index: number) => number): Wave {
  return tabulate((index) => (index < HALF ? firstHalf(index) : -firstHalf(index - HALF)));
}

function rotated(wave: Wave, first: number): Wave {
  return tabulate((index) => wave[(index + first) & WRAP]);
}

function scaled(wave: Wave, gain: number): Wave {
  return tabulate((index) => wave[index] * gain);
}

function square(smoothing: number): Wave {
  const edge = 2 * smoothing;
  const rising = (index: number): number => SINE[(3 * QUARTER + Math.floor((HALF * index) / edge)) & WRAP];
  return rotated(
    mirrored((index) => (index < edge ? rising(index) : 1)),
    smoothing,
  );
}

/** Stops one step short of `to`. */
function ramp(length: number, from: number, to: number): number[] {
  const slope = fround((to - from) / length);
  const samples: number[] = [];
  for (let level = from; samples.length < length; level = fround(level + slope)) samples.push(level);
  return samples;
}

function saw(smoothing: number): Wave {
  return Float32Array.from([
    ...ramp(smoothing, 0, 1),
    ...ramp(WAVE_LENGTH - 2 * smoothing, 1, -1),
    ...ramp(smoothing, -1, 0),
  ]);
}

function triangle(plateau: number): Wave {
  const half = [...ramp(QUARTER - plateau, 0, 1), ...ramp(2 * plateau, 1, 1), ...ramp(QUARTER - plateau, 1, 0)];
  return mirrored((index) => half[index]);
}

function signedNoise(): Wave {
  const noise = new Float32Array(WAVE_LENGTH);
  new Noise().fill(noise, WAVE_LENGTH);
  return tabulate((index) => (index < HALF ? 1 : -1) * Math.abs(noise[index]));
}

function normalized(wave: Wave, limit: number): Wave {
  const peak = wave.reduce((highest, sample) => Math.max(highest, Math.abs(sample)), 0);
  return peak > 0 ? scaled(wave, fround(fround(limit) / peak)) : wave;
}

function harmonics(wave: Wave, levels: readonly number[]): Wave {
  return tabulate((index) => {
    let sum = 0;
    for (let harmonic = 1; harmonic <= levels.length; harmonic++) {
      sum = fround(sum + fround(fround(levels[harmonic - 1]) * wave[(harmonic * index) & WRAP]));
    }
    return sum;
  });
}

function harmonicFm(wave: Wave, rate: number, range: number): Wave {
  let position = 0;
  return tabulate((index) => {
    position = fround(position + fround(1 + fround(range * SINE[(rate * index) & WRAP])));
    return wave[position & WRAP];
  });
}

/** Deliberate: Egg divides by one more than the window's length, so this also makes the wave quieter. */
function movingAverage(wave: Wave, window: number): Wave {
  if (window === 0) return wave;
  let sum = wave.subarray(WAVE_LENGTH - window).reduce((total, sample) => fround(total + sample), 0);
  return tabulate((index) => {
    sum = fround(fround(sum - wave[(index - window) & WRAP]) + wave[index]);
    return sum * fround(1 / (window + 1));
  });
}

/** Egg's white noise: a 32-bit xorshift that always starts from the same seed. */
export class Noise {
  private state = 0xaaaaaaaa | 0;

  fill(out: Float32Array, frames: number): void {
    let { state } = this;
    for (let frame = 0; frame < frames; frame++) {
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      out[frame] = Math.fround(state >>> 0) / 2 ** 31 - 1;
    }
    this.state = state;
  }
}
