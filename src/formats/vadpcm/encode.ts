import { InputError } from "../../../common/errors.js";
import { type CodeBook, LOOP_FOR_EVER, type Sample } from "../../data/font.js";
import { designCodeBook } from "./design.js";
import {
  FRACTION_BITS,
  FRAME_SAMPLES,
  frameBytes,
  MAX_PREDICTORS,
  MICROCODE_PREDICTORS,
  residualBits,
  type VadpcmCodec,
} from "./frame.js";
import { FramePredictor, largestScale, predictorCount } from "./predict.js";

export interface EncodeOptions {
  /** "adpcm", the default, has four bits a sample and "small-adpcm" two. */
  codec?: VadpcmCodec;
  /** Size of the code book to design. The default, 4, is the most that the microcode holds. */
  predictors?: number;
  /** A code book to use instead of designing one. */
  book?: CodeBook;
  /** In samples; `end` is the first one left out. `count` is for ever unless given. */
  loop?: { start: number; end: number; count?: number };
}

/** Encodes frame after frame, each with the predictor and scale that decode closest to it. */
class FrameEncoder {
  private readonly decoder: FramePredictor;
  private readonly predictors: number;
  private readonly bits: number;
  private readonly largestScale: number;
  private readonly codes = new Int8Array(FRAME_SAMPLES);
  private lastHeader = 0;

  constructor(codec: VadpcmCodec, book: CodeBook) {
    this.decoder = new FramePredictor(book);
    this.predictors = predictorCount(book);
    this.bits = residualBits(codec);
    this.largestScale = largestScale(codec);
  }

  /** Writes the frame into `out`, which starts as zeros, and returns its decoding, valid until the next call. */
  encode(target: Int16Array, out: Uint8Array): Int16Array {
    const header = this.bestHeader(target);
    // Past the end of a last, short frame the codes stay 0.
    this.codes.fill(0);
    this.quantise(target, header, Number.POSITIVE_INFINITY);
    out[0] = header;
    this.codes.forEach((code, index) => {
      if (index >= target.length) this.decoder.set(index, this.decoder.predict(header & 15, index), 0);
      const bit = index * this.bits;
      out[1 + (bit >> 3)] |= (code & ((1 << this.bits) - 1)) << (8 - this.bits - (bit & 7));
    });
    this.lastHeader = header;
    this.decoder.advance();
    return this.decoder.frame;
  }

  private bestHeader(target: Int16Array): number {
    // The last choice is usually a good one, and its error cuts most other trials short.
    let best = this.lastHeader;
    let bestError = this.quantise(target, best, Number.POSITIVE_INFINITY);
    for (let predictor = 0; predictor < this.predictors; predictor++) {
      for (let scale = 0; scale <= this.largestScale; scale++) {
        const header = (scale << 4) | predictor;
        const error = this.quantise(target, header, bestError);
        if (error < bestError) {
          best = header;
          bestError = error;
        }
      }
    }
    return best;
  }

  /** Fills `codes` and returns the squared error, giving up once that reaches `limit`. */
  private quantise(target: Int16Array, header: number, limit: number): number {
    const scale = header >> 4;
    const codeLimit = 1 << (this.bits - 1);
    let error = 0;
    for (let index = 0; index < target.length && error < limit; index++) {
      const prediction = this.decoder.predict(header & 15, index);
      const wanted = target[index] - (prediction >> FRACTION_BITS);
      const code = Math.max(-codeLimit, Math.min(codeLimit - 1, (wanted + ((1 << scale) >> 1)) >> scale));
      this.codes[index] = code;
      const miss = target[index] - this.decoder.set(index, prediction, code << scale);
      error += miss * miss;
    }
    return error;
  }
}

function checkOptions(length: number, predictors: number, loop: EncodeOptions["loop"]): void {
  if (!Number.isInteger(predictors) || predictors < 1 || predictors > MAX_PREDICTORS) {
    throw new InputError(`A code book has 1 to ${MAX_PREDICTORS} predictors, not ${predictors}`);
  }
  if (!loop) return;
  const { start, end } = loop;
  if (!(Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start < end && end <= length)) {
    throw new InputError(`A loop from ${start} to ${end} does not lie within the sound's ${length} samples`);
  }
}

/** Compresses mono PCM into a font's sample: data, code book and loop state. */
export function encodeSample(pcm: Int16Array, options: EncodeOptions = {}): Sample {
  const { codec = "adpcm", predictors = MICROCODE_PREDICTORS, loop } = options;
  checkOptions(pcm.length, predictors, loop);
  const book = options.book ?? designCodeBook([pcm], predictors, codec);
  const frames = Math.ceil(pcm.length / FRAME_SAMPLES);
  const size = frameBytes(codec);
  const sample: Sample = { codec, data: new Uint8Array(frames * size), book, length: pcm.length };
  const encoder = new FrameEncoder(codec, book);
  for (let frame = 0; frame < frames; frame++) {
    const target = pcm.subarray(frame * FRAME_SAMPLES, (frame + 1) * FRAME_SAMPLES);
    const decoded = encoder.encode(target, sample.data.subarray(frame * size, (frame + 1) * size));
    if (loop && frame === Math.floor(loop.start / FRAME_SAMPLES)) {
      sample.loop = { start: loop.start, end: loop.end, count: loop.count || LOOP_FOR_EVER, state: decoded.slice() };
    }
  }
  return sample;
}
