import { word } from "../../../common/bytes.js";
import type { Pcm16, WavLoop } from "../../../common/wav/write.js";
import { MIDDLE_C_KEY, type Sample } from "../../data/font.js";
import { decodeSample, samplerLoop } from "../vadpcm/decode.js";
import { frameBytes, isVadpcm } from "../vadpcm/frame.js";
import { predictorCount } from "../vadpcm/predict.js";
import {
  applicationChunk,
  ascii,
  CODES_CHUNK,
  chunk,
  countedText,
  extended,
  FORWARD_LOOP,
  halfwords,
  LOOPS_CHUNK,
  VADPCM_TAGS,
} from "./chunks.js";

type Pitch = Pick<Pcm16, "sampleRate" | "rootNote">;

/** The date of the only version of the AIFC specification. */
const AIFC_VERSION = 0xa2805140;
const VADPCM_VERSION = 1;
const [START_MARKER, END_MARKER] = [1, 2];

function commonChunk(channels: number, frames: number, sampleRate: number, ...compression: Uint8Array[]): Uint8Array {
  return chunk("COMM", halfwords([channels]), word(frames), halfwords([16]), extended(sampleRate), ...compression);
}

function soundChunk(data: Uint8Array): Uint8Array {
  return chunk("SSND", word(0), word(0), data);
}

function instrumentChunks(rootNote: number | undefined, loop?: WavLoop): Uint8Array[] {
  if (rootNote === undefined && !loop) return [];
  const root = Math.min(127, Math.max(0, rootNote ?? MIDDLE_C_KEY));
  const key = Math.round(root);
  const keysAndVelocities = Uint8Array.of(key, Math.round(100 * (key - root)), 0, 127, 1, 127);
  const sustain = loop ? [FORWARD_LOOP, START_MARKER, END_MARKER] : [0, 0, 0];
  const [gain, releaseLoop] = [0, [0, 0, 0]];
  const instrument = chunk("INST", keysAndVelocities, halfwords([gain, ...sustain, ...releaseLoop]));
  if (!loop) return [instrument];
  const start = [halfwords([START_MARKER]), word(loop.start), countedText("start")];
  const end = [halfwords([END_MARKER]), word(loop.end), countedText("end")];
  return [chunk("MARK", halfwords([2]), ...start, ...end), instrument];
}

/** Writes uncompressed 16-bit audio. */
export function writeAiff(
  { channels, sampleRate, samples, rootNote, loop }: Pcm16,
  form: "AIFF" | "AIFC" = "AIFF",
): Uint8Array {
  const isAifc = form === "AIFC";
  const compression = isAifc ? [ascii("NONE"), countedText("not compressed")] : [];
  return chunk(
    "FORM",
    ascii(form),
    ...(isAifc ? [chunk("FVER", word(AIFC_VERSION))] : []),
    commonChunk(channels, samples.length / channels, sampleRate, ...compression),
    ...instrumentChunks(rootNote, loop),
    soundChunk(halfwords(samples)),
  );
}

/** Writes a font's sample. VADPCM goes in as it is, with the chunks that the N64 tools expect. */
export function writeAifc(sample: Sample, { sampleRate, rootNote }: Pitch): Uint8Array {
  const { codec, book, loop } = sample;
  if (!isVadpcm(codec)) {
    const samples = decodeSample(sample);
    return writeAiff({ channels: 1, sampleRate, rootNote, samples, loop: loop && samplerLoop(loop) }, "AIFC");
  }
  const name = countedText(`Nintendo/SGI VADPCM ${frameBytes(codec)}-bytes/frame`);
  const chunks = [
    commonChunk(1, sample.length, sampleRate, ascii(VADPCM_TAGS[codec]), name),
    ...instrumentChunks(rootNote),
    applicationChunk(
      CODES_CHUNK,
      halfwords([VADPCM_VERSION, book.order, predictorCount(book)]),
      halfwords(book.coefficients),
    ),
  ];
  if (loop) {
    const extent = [loop.start, loop.end, loop.count].map(word);
    chunks.push(applicationChunk(LOOPS_CHUNK, halfwords([VADPCM_VERSION, 1]), ...extent, halfwords(loop.state)));
  }
  return chunk("FORM", ascii("AIFC"), ...chunks, soundChunk(sample.data));
}
