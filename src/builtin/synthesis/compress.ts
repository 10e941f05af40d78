import { type CodeBook, type TunedSample, tuningFor } from "../../data/font.js";
import { designCodeBook } from "../../formats/vadpcm/design.js";
import { encodeSample } from "../../formats/vadpcm/encode.js";
import { MICROCODE_PREDICTORS } from "../../formats/vadpcm/frame.js";
import { type Recording, rms } from "./signal.js";

/** A code book for each sample would not fit the games' font cache. */
const CODE_BOOKS = 11;

/** Grows with the sound's mean frequency, which is what decides the predictors that suit it. */
function brightness({ signal }: Recording): number {
  return rms(signal.subarray(1).map((value, n) => value - signal[n])) / rms(signal);
}

const pcmOf = ({ signal }: Recording): Int16Array => new Int16Array(signal.map((value) => Math.round(0x7fff * value)));

function encode({ loopStart, sampleRate, rootKey }: Recording, pcm: Int16Array, book: CodeBook): TunedSample {
  const loop = loopStart === undefined ? undefined : { start: loopStart, end: pcm.length };
  return { sample: encodeSample(pcm, { book, loop }), tuning: tuningFor(sampleRate, rootKey) };
}

/** Encodes recordings, with one code book for each group of like brightness. */
export function compressTogether(recordings: readonly Recording[]): Map<Recording, TunedSample> {
  const ranked = recordings
    .map((recording) => ({ recording, pcm: pcmOf(recording), rank: brightness(recording) }))
    .sort((a, b) => a.rank - b.rank);
  const groupSize = Math.ceil(ranked.length / CODE_BOOKS);
  const tuned = new Map<Recording, TunedSample>();
  for (let first = 0; first < ranked.length; first += groupSize) {
    const group = ranked.slice(first, first + groupSize);
    const sounds = group.map(({ pcm }) => pcm);
    const book = designCodeBook(sounds, MICROCODE_PREDICTORS, "adpcm");
    for (const { recording, pcm } of group) tuned.set(recording, encode(recording, pcm, book));
  }
  return tuned;
}

/** Encodes a recording with a code book of its own. One predictor is enough for a sound that changes little. */
export function compress(recording: Recording): TunedSample {
  const pcm = pcmOf(recording);
  return encode(recording, pcm, designCodeBook([pcm], 1, "adpcm"));
}
