import type { Song } from "../../data/song.js";
import { readBareSequence, type SequenceOptions } from "../containers/bare.js";
import { translateSm64 } from "./translate.js";

export const NOT_ITS_OWN_SOUND =
  "This Super Mario 64 sequence is translated for the Zelda driver. That is not the game's own mixer, " +
  "and its instrument numbers are looked up in another font";

/** Translates the sequence for Ocarina of Time. Without a font it gets the built-in one. */
export function sm64Song(name: string, bytes: Uint8Array, options: SequenceOptions): Song {
  const translation = translateSm64(bytes);
  const song = readBareSequence(name, translation.bytes, { ...options, game: "oot" });
  const font = options.font === undefined ? { source: "builtin" as const } : song.font;
  return { ...song, game: "oot", font, warnings: [NOT_ITS_OWN_SOUND, ...translation.warnings] };
}
