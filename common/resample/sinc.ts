/** Fractional positions tabulated for each sample of the lower rate. Those between are interpolated. */
const PHASES = 256;

/** A low-pass filter, measured in samples and cycles of the lower of the two rates. */
export interface SincShape {
  /** Samples on each side of the centre. */
  reach: number;
  /** Where the level is halved, as a share of the sample rate. */
  cutoff: number;
  /** Of the Kaiser window. A larger one rejects more and rolls off more slowly. */
  beta: number;
}

/** Interleaved samples. */
export interface Frames {
  samples: Float32Array;
  channels: number;
}

/** Reads a signal between its samples through a windowed sinc. The signal is silent beyond its ends. */
export class SincKernel {
  /** Source frames on each side of a position that add to its value. */
  readonly reach: number;
  private readonly phases: number;
  /** A row for each phase, of pairs: a tap's weight and its change towards the next phase. */
  private readonly table: Float32Array;

  /** `narrowing` is the lower rate over the source's rate: 1 unless the source is being downsampled. */
  constructor(shape: SincShape, narrowing: number) {
    this.reach = Math.ceil(shape.reach / narrowing);
    this.phases = Math.ceil(PHASES * narrowing);
    const taps = 2 * this.reach;
    this.table = new Float32Array(2 * taps * this.phases);
    const filter = windowedSinc(shape);
    const row = (phase: number): Float64Array =>
      new Float64Array(taps).map(
        (_, tap) => narrowing * filter((tap + 1 - this.reach - phase / this.phases) * narrowing),
      );
    for (let phase = 0, weights = row(0); phase < this.phases; phase++) {
      const next = row(phase + 1);
      for (let tap = 0; tap < taps; tap++) {
        this.table[2 * (phase * taps + tap)] = weights[tap];
        this.table[2 * (phase * taps + tap) + 1] = next[tap] - weights[tap];
      }
      weights = next;
    }
  }

  /** Returns `frames` frames of `source`, taken at `start`, `start + step` and so on. */
  sample(source: Frames, start: number, step: number, frames: number): Float32Array {
    const out = new Float32Array(frames * source.channels);
    this.sampleInto(source, source.samples.length / source.channels, start, step, frames, out, 0);
    return out;
  }

  sampleInto(
    { samples, channels }: Frames,
    sourceFrames: number,
    start: number,
    step: number,
    frames: number,
    out: Float32Array,
    outFrame: number,
  ): void {
    const { table, reach, phases } = this;
    for (let frame = 0; frame < frames; frame++) {
      const position = start + frame * step;
      const whole = Math.floor(position);
      const phase = Math.min(((position - whole) * phases) | 0, phases - 1);
      const blend = (position - whole) * phases - phase;
      const first = (whole + 1 - reach) | 0;
      const skipped = Math.max(0, -first);
      const rowStart = 2 * (phase * 2 * reach + skipped);
      const rowEnd = 2 * (phase * 2 * reach + Math.min(2 * reach, sourceFrames - first));
      // Two channels share each weight, which nearly halves the time for stereo.
      for (let channel = 0; channel < channels; channel += 2) {
        const partner = channel + 1 < channels ? 1 : 0;
        let index = (first + skipped) * channels + channel;
        let sum = 0;
        let partnerSum = 0;
        for (let tap = rowStart; tap < rowEnd; tap += 2, index += channels) {
          const weight = table[tap] + blend * table[tap + 1];
          sum += weight * samples[index];
          partnerSum += weight * samples[index + partner];
        }
        out[(outFrame + frame) * channels + channel] = sum;
        out[(outFrame + frame) * channels + channel + partner] = partnerSum;
      }
    }
  }
}

function windowedSinc({ reach, cutoff, beta }: SincShape): (time: number) => number {
  const peak = bessel0(beta) - 1;
  return (time) => {
    if (Math.abs(time) >= reach) return 0;
    const window = (bessel0(beta * Math.sqrt(1 - (time / reach) ** 2)) - 1) / peak;
    return window * (time === 0 ? 2 * cutoff : Math.sin(2 * Math.PI * cutoff * time) / (Math.PI * time));
  };
}

/** The modified Bessel function I0, by its power series. */
function bessel0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}
