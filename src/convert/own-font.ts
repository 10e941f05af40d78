import { readCustomFont } from "../song/custom-font.js";
import { customFont } from "../song/from-font.js";
import { type GameAudio, gameSampleFetcher } from "../song/game-audio.js";
import { resolveFont } from "../song/resolve-font.js";
import type { Song } from "../song/song.js";

/** The song with all that it plays of its game's fonts and samples, or without `audio` their stand-ins, as its own. */
export function withOwnFont(song: Song, audio: GameAudio | undefined): Song {
  const warnings = [...song.warnings];
  const { font } = resolveFont(song, audio, warnings);
  const read = readCustomFont(font, audio && gameSampleFetcher(audio, font.sampleBanks));
  return { ...song, font: customFont(read.font), warnings: [...warnings, ...read.problems] };
}
