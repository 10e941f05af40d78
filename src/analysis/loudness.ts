import { mean, powerToDb } from "./statistics.js";

const FULL_SCALE = 0x8000;
/** The RSP's mixer takes a step off a saturated sum each time that it adds a reverb to it. */
const CLIP_LEVEL = FULL_SCALE - 8;
/** Gating blocks last 400 ms, and one starts every 100 ms. */
const STEP_SECONDS = 0.1;
const STEPS_PER_BLOCK = 4;
const LOUDNESS_OFFSET = -0.691;
const ABSOLUTE_GATE = -70;
const RELATIVE_GATE = -10;

export interface Levels {
  /** Integrated loudness in LUFS; -Infinity for silence or less than 400 ms. */
  loudness: number;
  /** The highest sample, in dBFS. Peaks between samples are not looked for. */
  peakDb: number;
  /** Samples within a few steps of either end of the 16-bit range. */
  clippedSamples: number;
  /** The most of them in a row in one channel: a lone one is seldom heard. */
  longestClip: number;
  firstClipSeconds: number | undefined;
}

/** Measures a stream of 16-bit audio: loudness by ITU-R BS.1770 with every channel weighted 1, peak and clipping. */
export class LevelMeter {
  private filters: [Biquad, Biquad];
  /** For each channel, two values for each filter. */
  private readonly filterState: Float64Array;
  private readonly clipRuns: Int32Array;
  private readonly stepPowers: number[] = [];
  private stepEnergy = 0;
  private stepFrames = 0;
  private seconds = 0;
  private peak = 0;
  private clippedSamples = 0;
  private longestClip = 0;
  private firstClipSeconds = Infinity;

  constructor(
    private sampleRate: number,
    private readonly channels: number,
  ) {
    this.filters = kWeighting(sampleRate);
    this.filterState = new Float64Array(4 * channels);
    this.clipRuns = new Int32Array(channels);
  }

  setSampleRate(sampleRate: number): void {
    if (sampleRate === this.sampleRate) return;
    this.sampleRate = sampleRate;
    this.filters = kWeighting(sampleRate);
  }

  /** The first `frames` interleaved frames of `samples`. */
  add(samples: Int16Array, frames: number): void {
    const stepLength = Math.round(STEP_SECONDS * this.sampleRate);
    for (let start = 0; start < frames; ) {
      const end = Math.min(frames, start + Math.max(1, stepLength - this.stepFrames));
      for (let channel = 0; channel < this.channels; channel++) {
        this.weigh(samples, start, end, channel);
        this.watchPeaks(samples, start, end, channel);
      }
      this.seconds += (end - start) / this.sampleRate;
      this.stepFrames += end - start;
      if (this.stepFrames >= stepLength) this.finishStep();
      start = end;
    }
  }

  /** Of everything added so far. */
  levels(): Levels {
    return {
      loudness: gatedLoudness(this.stepPowers),
      peakDb: powerToDb((this.peak / FULL_SCALE) ** 2),
      clippedSamples: this.clippedSamples,
      longestClip: this.longestClip,
      firstClipSeconds: this.clippedSamples > 0 ? this.firstClipSeconds : undefined,
    };
  }

  private weigh(samples: Int16Array, start: number, end: number, channel: number): void {
    const { filterState: state, channels } = this;
    const shelf = this.filters[0];
    const highPass = this.filters[1];
    const at = 4 * channel;
    let energy = 0;
    for (let index = start * channels + channel; index < end * channels; index += channels) {
      const weighted = filter(highPass, state, at + 2, filter(shelf, state, at, samples[index]));
      energy += weighted * weighted;
    }
    this.stepEnergy += energy;
  }

  private watchPeaks(samples: Int16Array, start: number, end: number, channel: number): void {
    let run = this.clipRuns[channel];
    for (let frame = start; frame < end; frame++) {
      const sample = samples[frame * this.channels + channel];
      this.peak = Math.max(this.peak, Math.abs(sample));
      run = Math.abs(sample) >= CLIP_LEVEL ? run + 1 : 0;
      if (run === 0) continue;
      this.clippedSamples++;
      this.longestClip = Math.max(this.longestClip, run);
      this.firstClipSeconds = Math.min(this.firstClipSeconds, this.seconds + (frame - start) / this.sampleRate);
    }
    this.clipRuns[channel] = run;
  }

  private finishStep(): void {
    this.stepPowers.push(this.stepEnergy / this.stepFrames / FULL_SCALE ** 2);
    this.stepEnergy = 0;
    this.stepFrames = 0;
    // In silence the filters would ring down into denormal numbers, which are very slow.
    for (let index = 0; index < this.filterState.length; index++) {
      if (Math.abs(this.filterState[index]) < 1e-9) this.filterState[index] = 0;
    }
  }
}

function filter(section: Biquad, state: Float64Array, at: number, input: number): number {
  const output = section.b0 * input + state[at];
  state[at] = section.b1 * input - section.a1 * output + state[at + 1];
  state[at + 1] = section.b2 * input - section.a2 * output;
  return output;
}

function gatedLoudness(stepPowers: number[]): number {
  const blocks = stepPowers.slice(STEPS_PER_BLOCK - 1).map((_, at) => mean(stepPowers.slice(at, at + STEPS_PER_BLOCK)));
  const audible = blocks.filter((power) => loudnessOf(power) > ABSOLUTE_GATE);
  if (audible.length === 0) return -Infinity;
  const gate = loudnessOf(mean(audible)) + RELATIVE_GATE;
  return loudnessOf(mean(audible.filter((power) => loudnessOf(power) > gate)));
}

function loudnessOf(power: number): number {
  return LOUDNESS_OFFSET + powerToDb(power);
}

/** A second-order section: y = b0 x + b1 x' + b2 x'' - a1 y' - a2 y''. */
interface Biquad {
  b0: number;
  b1: number;
  b2: number;
  a1: number;
  a2: number;
}

// BS.1770 gives coefficients for 48 kHz only. These are the analogue filters whose bilinear transform they are.
const STANDARD_RATE = 48_000;
const SHELF = { hertz: 1681.974450955533, q: 0.7071752369554196, gainDb: 3.999843853973347 };
const SHELF_BAND_EXPONENT = 0.4996667741545416;
const HIGH_PASS = { hertz: 38.13547087602444, q: 0.5003270373238773 };

const UNFILTERED: Biquad = { b0: 1, b1: 0, b2: 0, a1: 0, a2: 0 };

/** The two stages of the K filter at any rate. One whose corner the rate cannot hold is left out. */
export function kWeighting(sampleRate: number): [Biquad, Biquad] {
  return [
    sampleRate > 2 * SHELF.hertz ? shelf(sampleRate) : UNFILTERED,
    sampleRate > 2 * HIGH_PASS.hertz ? highPass(sampleRate) : UNFILTERED,
  ];
}

function shelf(sampleRate: number): Biquad {
  const { k, a0, a1, a2 } = poles(SHELF, sampleRate);
  const high = 10 ** (SHELF.gainDb / 20);
  const band = (high ** SHELF_BAND_EXPONENT * k) / SHELF.q;
  return { b0: (high + band + k * k) / a0, b1: (2 * (k * k - high)) / a0, b2: (high - band + k * k) / a0, a1, a2 };
}

/** The standard's numerator is not normalised. The slight gain that this leaves is kept the same at every rate. */
function highPass(sampleRate: number): Biquad {
  const { a0, a1, a2 } = poles(HIGH_PASS, sampleRate);
  const gain = poles(HIGH_PASS, STANDARD_RATE).a0 / a0;
  return { b0: gain, b1: -2 * gain, b2: gain, a1, a2 };
}

function poles({ hertz, q }: typeof HIGH_PASS, sampleRate: number): Record<"k" | "a0" | "a1" | "a2", number> {
  const k = Math.tan((Math.PI * hertz) / sampleRate);
  const a0 = 1 + k / q + k * k;
  return { k, a0, a1: (2 * (k * k - 1)) / a0, a2: (1 - k / q + k * k) / a0 };
}
