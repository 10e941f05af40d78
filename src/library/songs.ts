import type { GameId } from "../../driver/index.js";
import type { Source } from "../input/source.js";
import { checkChoice } from "./arguments.js";
import { onlyPiece, openPieces, sourceOptions } from "./files.js";
import type { Setup } from "./setup.js";
import type { SongOptions } from "./song-options.js";

/** A setup that starts one piece of music by itself, on player 0. */
export interface Song extends Setup {
  title: string;
  /** Its id, for `play`. */
  sequence: number;
  /** What was irregular in the file, or could not be carried over from it. */
  warnings: string[];
}

/** One of the songs in a pack, an archive or a ROM. */
export interface SongEntry {
  /** Text from the file: never use it as a path. */
  name: string;
  /** @throws InputError if this one is bad, which leaves the others playable. */
  open(): Promise<Song>;
}

async function stager(options: SongOptions): Promise<(source: Source) => Promise<Song>> {
  const { stageSource } = await import("../input/stage.js");
  const staging = await sourceOptions(options);
  return async (source) => {
    const { title, scenario, songs, warnings } = await stageSource(source, staging);
    const isUnused = (options.rom ?? options.audiobin) && !(await staging.findGameAudio?.(scenario.game));
    const unused = isUnused ? ["the ROM or audiobin is of the other game, so it is not used"] : [];
    return { ...scenario, title, sequence: songs[0].sequenceId, warnings: [...warnings, ...unused] };
  };
}

/** Opens any file that `render` plays. Its content decides the format, or else the extension of its name. */
export async function openSong(name: string, bytes: Uint8Array, options: SongOptions = {}): Promise<Song> {
  const piece = onlyPiece(await openPieces(name, bytes, options, {}));
  return (await stager(options))(await piece.read());
}

/** Every song of a pack or an archive, or a ROM's soundtrack. Any other file has one. */
export async function listSongs(
  name: string,
  bytes: Uint8Array,
  options: Omit<SongOptions, "sequence"> = {},
): Promise<SongEntry[]> {
  const pieces = await openPieces(name, bytes, options, { sequence: undefined, all: true });
  const stage = await stager(options);
  return pieces.map((piece) => ({ name: piece.part ?? name, open: async () => stage(await piece.read()) }));
}

/** The built-in song, which needs no file. */
export async function demoSong(game: GameId = "oot"): Promise<Song> {
  checkChoice("game", game, ["oot", "mm"]);
  const song = (await import("../music/demo.js")).demoSong(game);
  return (await stager({}))({ kind: "song", song });
}
