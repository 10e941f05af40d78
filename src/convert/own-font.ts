import type { Song } from "../data/song.js";
import { customFont, readCustomFont } from "../formats/font/custom-font.js";
import { type GameAudio, gameSampleFetcher } from "../formats/rom/game-audio.js";
import { encodeSample } from "../formats/vadpcm/encode.js";
import { FRAME_SAMPLES } from "../formats/vadpcm/frame.js";
import { resolveFont } from "../staging/resolve-font.js";

/** The song with all that it plays of its game's fonts and samples, or without `audio` their stand-ins, as its own. */
export function withOwnFont(song: Song, audio: GameAudio | undefined): Song {
  const warnings = [...song.warnings];
  const { font } = resolveFont(song, audio, warnings);
  const read = readCustomFont(font, audio && gameSampleFetcher(audio, font.sampleBanks));
  // A sample that is missing already, of which there is a warning, has to be packed as something.
  const silence = encodeSample(new Int16Array(FRAME_SAMPLES));
  for (const { sample } of read.samples) {
    if (sample.data.length === 0) Object.assign(sample, silence, { loop: undefined });
  }
  return { ...song, font: customFont(read.font), warnings: [...warnings, ...read.problems] };
}
