import type { WavLoop } from "../../../common/wav/write.js";
import type { CodeBook, Loop, Sample } from "../../data/font.js";
import type { ByteReader } from "../bytes.js";
import { readHalfwords } from "../font/read-sample.js";
import { decodeVadpcm, samplerLoop } from "../vadpcm/decode.js";
import { FRAME_SAMPLES, frameBytes, LANES, MAX_PREDICTORS, samplesIn, type VadpcmCodec } from "../vadpcm/frame.js";
import { CODES_CHUNK, type Form, LOOPS_CHUNK } from "./chunks.js";

function readCodeBook(codes: ByteReader): CodeBook {
  const [, order, predictors] = ["version", "order", "predictor count"].map((name) =>
    codes.u16(`a code book's ${name}`),
  );
  if (order < 1 || order > LANES) codes.fail(`an order from 1 to ${LANES}, not ${order}`, codes.offset - 4);
  if (predictors < 1 || predictors > MAX_PREDICTORS) {
    codes.fail(`1 to ${MAX_PREDICTORS} predictors, not ${predictors}`, codes.offset - 2);
  }
  return { order, coefficients: readHalfwords(codes, order * predictors * LANES, "a code book's coefficients") };
}

function readLoop(loops: ByteReader, length: number, warnings: string[]): Loop | undefined {
  const [, total] = ["a version", "a loop count"].map((what) => loops.u16(what));
  if (total === 0) return undefined;
  if (total > 1) warnings.push(`Only the first of ${total} loops is used`);
  const [start, end, count] = ["start", "end", "count"].map((name) => loops.u32(`a loop's ${name}`));
  const state = readHalfwords(loops, FRAME_SAMPLES, "a loop's decoder state");
  if (count === 0) return undefined;
  if (start < end && end <= length) return { start, end, count, state };
  warnings.push(`The loop from ${start} to ${end} does not lie within the ${length} samples and was left out`);
  return undefined;
}

/** Reads the compressed sound that `sound` stands at, with its code book and loop. */
export function readVadpcm(
  { chunks, file }: Form,
  sound: ByteReader,
  codec: VadpcmCodec,
  statedLength: number,
  warnings: string[],
): { compressed: Sample; samples: Int16Array; loop?: WavLoop } {
  const book = readCodeBook(chunks.get(CODES_CHUNK) ?? file.fail(`a "${CODES_CHUNK}" chunk`));
  const stored = samplesIn(sound.remaining, codec);
  // Encoders that work out the length from the padded size overstate it by a few samples.
  const length = statedLength - stored < FRAME_SAMPLES ? Math.min(statedLength, stored) : statedLength;
  const data = sound.take(Math.ceil(length / FRAME_SAMPLES) * frameBytes(codec), `${length} compressed samples`);
  const samples = decodeVadpcm(data, codec, book, data.byteOffset - file.bytes.byteOffset);
  const loops = chunks.get(LOOPS_CHUNK);
  const loop = loops && readLoop(loops, samples.length, warnings);
  const compressed = { codec, data, book, length: Math.max(length, loop?.end ?? 0), loop };
  return { compressed, samples, loop: loop && samplerLoop(loop) };
}
