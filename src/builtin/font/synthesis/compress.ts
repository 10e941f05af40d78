import { type TunedSample, tuningFor } from "../../../data/font.js";
import { designCodeBook } from "../../../formats/vadpcm/design.js";
import { encodeSample } from "../../../formats/vadpcm/encode.js";
import { MICROCODE_PREDICTORS } from "../../../formats/vadpcm/frame.js";
import { type Recording, rms } from "./signal.js";

/** A code book for each sample would not fit the games' font cache. */
const CODE_BOOKS = 11;

/** Grows with the sound's mean frequency, which is what decides the predictors that suit it. */
function brightness({ signal }: Recording): number {
  return rms(signal.subarray(1).map((value, n) => value - signal[n])) / rms(signal);
}

/** Encodes recordings, with one code book for each group of like brightness. */
export function compress(recordings: readonly Recording[]): Map<Recording, TunedSample> {
  const ranked = recordings
    .map((recording) => ({
      recording,
      pcm: Int16Array.from(recording.signal, (value) => Math.round(0x7fff * value)),
      rank: brightness(recording),
    }))
    .sort((a, b) => a.rank - b.rank);
  const groupSize = Math.ceil(ranked.length / CODE_BOOKS);
  const tuned = new Map<Recording, TunedSample>();
  for (let first = 0; first < ranked.length; first += groupSize) {
    const group = ranked.slice(first, first + groupSize);
    const sounds = group.map(({ pcm }) => pcm);
    const book = designCodeBook(sounds, MICROCODE_PREDICTORS, "adpcm");
    for (const { recording, pcm } of group) {
      const { loopStart, sampleRate, rootKey } = recording;
      const loop = loopStart === undefined ? undefined : { start: loopStart, end: pcm.length };
      tuned.set(recording, { sample: encodeSample(pcm, { book, loop }), tuning: tuningFor(sampleRate, rootKey) });
    }
  }
  return tuned;
}
