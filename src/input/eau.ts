import type { Song } from "../data/song.js";
import { stemOf } from "../formats/containers/members.js";
import type { Eau } from "../formats/eau/model.js";
import { readEau } from "../formats/eau/read.js";
import { driverFor, openOriginal } from "./original.js";
import { scoreSong } from "./score.js";
import type { InputFile, OpenedInput, ReadOptions } from "./source.js";

export function openEau({ name, bytes }: InputFile, options: ReadOptions): Promise<OpenedInput> {
  return openOriginal(
    () => ({ format: "eau", eau: readEau(bytes, options) }),
    ({ eau }) => eauSong(name, eau, options),
    options,
  );
}

/** Its own voices are printed into a font, unless another font is chosen or none can be brought along. */
async function eauSong(name: string, eau: Eau, options: ReadOptions): Promise<Song> {
  if (options.font !== undefined || options.soundFont || options.destination?.bare) {
    return scoreSong(name, (await import("../music/eau/score.js")).eauScore(eau), options);
  }
  return (await import("../music/eau/print.js")).printEau(eau, { title: stemOf(name), game: driverFor(options) });
}
