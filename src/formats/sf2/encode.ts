import { resample } from "../../../common/resample/resampler.js";
import { toInt16 } from "../../../common/wav/write.js";
import type { Sample } from "../../data/font.js";
import { encodeSample } from "../vadpcm/encode.js";
import { type Clip, sampleAt } from "./mix.js";

/** A clip as a font's sample, and the factor by which resampling changed its rate. */
export interface EncodedClip {
  sample: Sample;
  ratio: number;
}

/** Each pass of a loop costs RSP commands, so a shorter one is written out several times. */
const SHORTEST_LOOP = 256;
/** The first frames are predicted from silence and come out coarse, which would tick on each pass of a loop. */
const EARLIEST_LOOP = 32;
/** Output samples that the resampler's filter needs on either side of a loop to settle. */
const FILTER_MARGIN = 64;

/** The first `length` samples that a held note plays, at 16-bit scale. */
function play(clip: Clip, length: number): Float32Array {
  const mix = new Float32Array(length);
  for (const { sample, weight } of clip.sources) {
    const data = sample.getAudioData();
    for (let n = 0; n < length; n++) mix[n] += 0x8000 * sampleAt(data, clip, n) * weight;
  }
  return mix;
}

function render(clip: Clip, ratio: number, length: number): Int16Array {
  const input = play(clip, clip.loop ? Math.ceil((length + FILTER_MARGIN) / ratio) : clip.end - clip.start);
  const output = resample(input, { inputRate: 1, outputRate: ratio, channels: 1 });
  return new Int16Array(length).map((_, n) => toInt16(output[n] ?? 0));
}

/** Encodes a clip at about `2 ** -octaves` of its rate: exactly the rate that leaves its loop a whole length. */
export function encodeClip(clip: Clip, octaves: number): EncodedClip {
  const wanted = 2 ** -octaves;
  if (!clip.loop) {
    return { sample: encodeSample(render(clip, wanted, Math.ceil((clip.end - clip.start) * wanted))), ratio: wanted };
  }
  const period = clip.loop.end - clip.loop.start;
  const span = period * Math.ceil(SHORTEST_LOOP / (period * wanted));
  const length = Math.round(span * wanted);
  const ratio = length / span;
  const start = Math.max(EARLIEST_LOOP, Math.ceil(clip.loop.start * ratio) + (ratio === 1 ? 0 : FILTER_MARGIN));
  const loop = { start, end: start + length };
  return { sample: encodeSample(render(clip, ratio, loop.end), { loop }), ratio };
}
