import { InputError } from "../../common/errors.js";
import { plural } from "../../common/text.js";
import type { Song } from "../data/song.js";
import type { OpenedInput, ReadOptions } from "./source.js";

/** The pieces of a file that holds one song or several. Every song format ends here. */
export async function openSongs(readSongs: () => Promise<Song[]>, options: ReadOptions): Promise<OpenedInput> {
  if (!options.all) {
    return { pieces: [{ read: async () => ({ kind: "song", song: choose(await readSongs(), options.sequence) }) }] };
  }
  const songs = await readSongs();
  return {
    pieces: songs.map((song, index) => ({
      part: songs.length > 1 ? String(index) : undefined,
      read: async () => ({ kind: "song", song }),
    })),
  };
}

function choose(songs: Song[], index: number | undefined): Song {
  const song = songs[index ?? 0];
  const held = `it holds ${plural(songs.length, "sequence")}`;
  if (!song) throw new InputError(`there is no sequence ${index}: ${held}, counted from 0`);
  if (index !== undefined || songs.length === 1) return song;
  return {
    ...song,
    warnings: [...song.warnings, `${held} and the first is used: choose with --sequence, or render it with --all`],
  };
}
