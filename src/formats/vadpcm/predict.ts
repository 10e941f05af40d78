import { toInt16 } from "../../../common/wav/write.js";
import type { CodeBook } from "../../data/font.js";
import { FRACTION_BITS, FRAME_SAMPLES, LANES, residualBits, type VadpcmCodec } from "./frame.js";

export function predictorCount({ order, coefficients }: CodeBook): number {
  return order === 0 ? 0 : coefficients.length / (order * LANES);
}

/** The microcode takes any larger scale as this one. */
export function largestScale(codec: VadpcmCodec): number {
  return 16 - residualBits(codec);
}

/**
 * One frame being decoded, a sample at a time, with the microcode's arithmetic: each half is computed from the samples
 * before it and its own residuals, in a sum that wraps at 32 bits, and only then clamped.
 */
export class FramePredictor {
  /** The previous frame, then this one. */
  private readonly samples = new Int16Array(2 * FRAME_SAMPLES);
  private readonly residuals = new Int32Array(FRAME_SAMPLES);
  readonly frame = this.samples.subarray(FRAME_SAMPLES);

  constructor(private readonly book: CodeBook) {}

  /** Sample `index` in fixed point, without its own residual. Earlier samples must have been `set`. */
  predict(predictor: number, index: number): number {
    const { order, coefficients } = this.book;
    const lane = index % LANES;
    const history = FRAME_SAMPLES + index - lane - order;
    const rows = predictor * order * LANES;
    const lastRow = rows + (order - 1) * LANES;
    let sum = 0;
    for (let row = 0; row < order; row++) {
      sum = (sum + Math.imul(coefficients[rows + row * LANES + lane], this.samples[history + row])) | 0;
    }
    for (let age = 0; age < lane; age++) {
      sum = (sum + Math.imul(coefficients[lastRow + age], this.residuals[index - 1 - age])) | 0;
    }
    return sum;
  }

  /** Completes a sample from what `predict` gave and its scaled residual. */
  set(index: number, prediction: number, residual: number): number {
    const sample = toInt16(((prediction + (residual << FRACTION_BITS)) | 0) >> FRACTION_BITS);
    this.residuals[index] = residual;
    this.frame[index] = sample;
    return sample;
  }

  advance(): void {
    this.samples.copyWithin(0, FRAME_SAMPLES);
  }
}
