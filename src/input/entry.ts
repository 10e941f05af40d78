import { InputError } from "../../common/errors.js";
import { plural } from "../../common/text.js";
import type { Score } from "../data/score.js";
import type { Song, SourceListing } from "../data/song.js";
import type { FindBeside } from "../formats/containers/pair.js";
import type { Eau } from "../formats/eau/model.js";
import type { FormatName } from "../formats/extensions.js";
import type { ReadHeader } from "../formats/mus/assemble/index.js";
import type { DialectId } from "../formats/mus/dialects.js";
import type { Rom } from "../formats/rom/rom.js";
import type { Playable } from "../staging/playable.js";
import { pairOf, stagePair } from "../staging/stage-pair.js";
import { stageSong } from "../staging/stage-song.js";
import { gameAudioFor, type ReadOptions, type SetupOptions } from "./options.js";

export interface InputFile {
  /** Its extension may decide the format. It may have folders before it. */
  name: string;
  bytes: Uint8Array;
  /** The other files of its folder, where it has one. */
  beside?: FindBeside;
  /** For text: the headers on its include path. Without this they are looked for `beside` it. */
  readHeader?: ReadHeader;
}

/** One row in the list of what an input holds. Nothing is read until it is asked for, so a bad song spoils no other. */
export interface Entry {
  /** Its name within an input that holds several. Text from the file: never use it as a path. */
  part?: string;
  /** The song as read. That of a ROM or a capture is taken off its cartridge. */
  read(): Promise<Song>;
  /** Sets it up on a cartridge and a heap, ready to play. */
  stage(options?: SetupOptions): Promise<Playable>;
  /** It is a capture or a ROM's sequence, which plays from its own cartridge and tables. */
  ownCartridge?: boolean;
  rom?: Rom;
  /** For a file that has to be compiled, printed or translated to become a song. */
  parse?(): ParsedFile;
}

export interface OpenedInput {
  entries: Entry[];
  /** What was found, where the user should be told. */
  notes?: string[];
}

export interface InputFormat {
  name: FormatName;
  /** Whether a file begins as this format's do. Content counts before the name. */
  signature?(bytes: Uint8Array): boolean;
  /** Loads its reader with `import()`, so that formats which are not used cost nothing. */
  open(file: InputFile, options: ReadOptions): Promise<OpenedInput>;
}

/** A bare sequence in its own dialect. */
export interface Script {
  format: "sequence" | "mus";
  bytes: Uint8Array;
  dialect: DialectId;
  source?: SourceListing;
  /** The font that its text names. */
  font?: number;
  warnings: string[];
}

type Notes = { format: "midi" | "csng"; score: Score; bytes: Uint8Array } | { format: "eau"; eau: Eau };

/** A file in its format's own terms. Making a song of it takes time and loses some of it. */
export type ParsedFile = Notes | { format: "sound"; bytes: Uint8Array } | Script;

export function hasNotes(parsed: ParsedFile | undefined): parsed is Notes {
  return parsed !== undefined && ("score" in parsed || "eau" in parsed);
}

export function songEntry(read: () => Promise<Song>, part?: string): Entry {
  async function stage(options: SetupOptions = {}): Promise<Playable> {
    const song = await read();
    const staging = { ...options, gameAudio: await gameAudioFor(song, options) };
    return options.with ? stagePair(pairOf(song, options.with, staging)) : stageSong(song, staging);
  }
  return { part, read, stage };
}

/** Keeps the place of something that cannot be opened, and throws `error` when it is used. */
export function failedEntry(error: unknown, part?: string): Entry {
  return songEntry(() => Promise.reject(error), part);
}

/** A file that holds one song or several. */
export async function openSongs(readSongs: () => Promise<Song[]>, options: ReadOptions): Promise<OpenedInput> {
  if (!options.all) return { entries: [songEntry(async () => choose(await readSongs(), options.sequence))] };
  const songs = await readSongs();
  return {
    entries: songs.map((song, index) => songEntry(async () => song, songs.length > 1 ? `${index}` : undefined)),
  };
}

/** A file whose one song is made in two steps. Neither runs until it is asked for. */
export function openParsed<Parsed extends ParsedFile>(
  parse: () => Parsed,
  songOf: (parsed: Parsed) => Song | Promise<Song>,
  options: ReadOptions,
): OpenedInput {
  return { entries: [{ ...songEntry(async () => choose([await songOf(parse())], options.sequence)), parse }] };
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
