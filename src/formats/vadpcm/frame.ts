import type { Codec } from "../../data/font.js";

export type VadpcmCodec = Extract<Codec, "adpcm" | "small-adpcm">;

/** A frame is one byte of scale and predictor number, then this many residuals. */
export const FRAME_SAMPLES = 16;
/** A frame's header has four bits for the predictor. */
export const MAX_PREDICTORS = 16;
/** The microcode has room for no more than these. */
export const MICROCODE_PREDICTORS = 4;
/** The microcode predicts from this many earlier samples, whatever a code book says. */
export const MICROCODE_ORDER = 2;
/** A frame is decoded in two vectors of this many samples. */
export const LANES = 8;
/** Coefficients in one of the microcode's predictors. */
export const PREDICTOR_SIZE = MICROCODE_ORDER * LANES;
/** Coefficients have this many bits after the point. */
export const FRACTION_BITS = 11;

const FRAME_BYTES: Record<Codec, number> = {
  adpcm: 9,
  "small-adpcm": 5,
  pcm8: 16,
  pcm16: 32,
  "pcm16-in-memory": 32,
  reverb: 32,
};

export function isVadpcm(codec: Codec): codec is VadpcmCodec {
  return codec === "adpcm" || codec === "small-adpcm";
}

export function frameBytes(codec: Codec): number {
  return FRAME_BYTES[codec];
}

export function residualBits(codec: VadpcmCodec): number {
  return codec === "adpcm" ? 4 : 2;
}

/** How many samples `size` bytes of data decode to. */
export function samplesIn(size: number, codec: Codec): number {
  const samples = (size * FRAME_SAMPLES) / FRAME_BYTES[codec];
  return Math.floor(samples) - (isVadpcm(codec) ? Math.floor(samples) % FRAME_SAMPLES : 0);
}
