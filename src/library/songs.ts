import type { GameId } from "../../driver/index.js";
import { DEFAULT_GAME, GAME_IDS } from "../data/games.js";
import type { Entry } from "../input/entry.js";
import type { ReadOptions } from "../input/options.js";
import { checkChoice } from "./arguments.js";
import { OPENED, onlyEntry, openEntries, type SongOptions, setupOptions } from "./files.js";
import { AS_FIRST_RELEASE, inputChecksum, originOf, type SongInput } from "./origin.js";
import type { Setup } from "./setup.js";

/** A setup that starts one piece of music by itself. */
export interface Song extends Setup {
  title: string;
  /** Its id, for `play`. */
  sequence: number;
  /** The player that it plays on: 0, except for a sound effect and for the ambience of Majora's Mask. */
  player: number;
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

async function openFile(
  name: string,
  bytes: Uint8Array,
  options: SongOptions,
  more: ReadOptions,
): Promise<SongInput & { entries: Entry[] }> {
  const entries = await openEntries(name, bytes, options, more);
  let older: Promise<Entry[]> | undefined;
  const reread = (): Promise<Entry[]> => {
    older ??= openEntries(name, bytes, options, { ...more, ...AS_FIRST_RELEASE });
    return older;
  };
  return {
    entries,
    checksum: inputChecksum(name, bytes, options),
    hasSoundFont: typeof options.font === "object",
    reread,
  };
}

async function stager(input: SongInput, options: SongOptions): Promise<(entry: Entry) => Promise<Song>> {
  const setup = await setupOptions(options);
  return async (entry) => {
    const playable = await entry.stage(setup);
    const { title, scenario, songs, labels, sources, warnings } = playable;
    const origin = await originOf(input, entry, playable, setup);
    const isUnused = (options.rom ?? options.audiobin) && !(await setup.findGameAudio?.(scenario.game));
    const unused = isUnused ? ["the ROM or audiobin is of the other game, so it is not used"] : [];
    const song = {
      ...scenario,
      origin,
      labels,
      sources,
      title,
      sequence: songs[0].sequenceId,
      player: songs[0].player,
      warnings: [...warnings, ...unused],
    };
    OPENED.set(song, { entry, setup });
    return song;
  };
}

/** Opens any file that `render` plays. Its content decides the format, or else the extension of its name. */
export async function openSong(name: string, bytes: Uint8Array, options: SongOptions = {}): Promise<Song> {
  const file = await openFile(name, bytes, options, {});
  const entry = onlyEntry(file.entries);
  return (await stager(file, options))(entry);
}

/** Every song of a pack or an archive, or a ROM's soundtrack, sound effects or ambiences. Any other file has one. */
export async function listSongs(
  name: string,
  bytes: Uint8Array,
  options: Omit<SongOptions, "sequence"> = {},
): Promise<SongEntry[]> {
  const all = (options.sfx ?? options.ambience) === undefined;
  const file = await openFile(name, bytes, options, { sequence: undefined, all });
  const stage = await stager(file, options);
  return file.entries.map((entry) => ({ name: entry.part ?? name, open: () => stage(entry) }));
}

/** The built-in song, which needs no file. */
export async function demoSong(game: GameId = DEFAULT_GAME): Promise<Song> {
  checkChoice("game", game, GAME_IDS);
  const { songEntry } = await import("../input/entry.js");
  const input = { checksum: inputChecksum("demo", new Uint8Array(), { game }) };
  return (await stager(input, {}))(songEntry(async () => (await import("../music/demo.js")).demoSong(game)));
}

/** Gives a capture's file by its path from the capture's folder, or undefined if there is none. */
export type CaptureFiles = (path: string) => Uint8Array | undefined;

/** The inputs of a driver capture, ready to play, with the number of frames that it records. */
export async function openCapture(read: CaptureFiles): Promise<Setup & { frames: number }> {
  const { scenario, frames } = (await import("../input/capture.js")).readDriverCapture(read);
  return { ...scenario, frames };
}
