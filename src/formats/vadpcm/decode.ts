import { InputError } from "../../../common/errors.js";
import { hex } from "../../../common/text.js";
import type { WavLoop } from "../../../common/wav/write.js";
import { type CodeBook, LOOP_FOR_EVER, type Loop, type Sample } from "../../data/font.js";
import { FRAME_SAMPLES, frameBytes, isVadpcm, residualBits, samplesIn, type VadpcmCodec } from "./frame.js";
import { FramePredictor, largestScale, predictorCount } from "./predict.js";

/** Decodes every whole frame of `data` as the microcode does. `base` is where the data starts in its file. */
export function decodeVadpcm(data: Uint8Array, codec: VadpcmCodec, book: CodeBook, base = 0): Int16Array {
  const bits = residualBits(codec);
  const predictors = predictorCount(book);
  const decoder = new FramePredictor(book);
  const pcm = new Int16Array(samplesIn(data.length, codec));
  for (let start = 0, offset = 0; start < pcm.length; start += FRAME_SAMPLES, offset += frameBytes(codec)) {
    const scale = Math.min(data[offset] >> 4, largestScale(codec));
    const predictor = data[offset] & 15;
    if (predictor >= predictors) {
      const expected = `a frame that uses one of the code book's ${predictors} predictors, not number ${predictor}`;
      throw new InputError(`VADPCM: at offset ${hex(base + offset)}, expected ${expected}`);
    }
    for (let index = 0; index < FRAME_SAMPLES; index++) {
      const bit = index * bits;
      const code = (data[offset + 1 + (bit >> 3)] << (24 + (bit & 7))) >> (32 - bits);
      pcm[start + index] = decoder.set(index, decoder.predict(predictor, index), code << scale);
    }
    decoder.advance();
  }
  return pcm;
}

/** A font's sample as PCM, once through. It is shorter than `sample.length` if the data is. */
export function decodeSample({ codec, data, book, length }: Sample): Int16Array {
  if (isVadpcm(codec)) {
    const needed = Math.ceil(length / FRAME_SAMPLES) * frameBytes(codec);
    return decodeVadpcm(data.subarray(0, needed), codec, book).subarray(0, length);
  }
  const count = Math.min(length, samplesIn(data.length, codec));
  const sampleAt = (index: number): number =>
    codec === "pcm8" ? data[index] << 8 : (data[2 * index] << 8) | data[2 * index + 1];
  return new Int16Array(count).map((_, index) => sampleAt(index));
}

/** A loop as it applies to the decoded sound, where a count of 0 means for ever. */
export function samplerLoop({ start, end, count }: Loop): WavLoop {
  return { start, end, count: count === LOOP_FOR_EVER ? 0 : count };
}
