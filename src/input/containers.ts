import { InputError } from "../../common/errors.js";
import { isGameId } from "../data/games.js";
import type { Song } from "../data/song.js";
import { readPack } from "../formats/containers/pack.js";
import { containerKind, readSongs } from "../formats/containers/read.js";
import type { ZipMember } from "../formats/zip.js";
import { type Entry, failedEntry, type InputFile, type InputFormat, type OpenedInput, openSongs } from "./entry.js";
import { overruledChoices, type ReadOptions } from "./options.js";

type FormatOf = (file: InputFile) => InputFormat;

/** A song archive, a pack of songs, or a zipped ROM. `formatOf` recognises the members of a pack. */
export async function openContainer(file: InputFile, options: ReadOptions, formatOf: FormatOf): Promise<OpenedInput> {
  const { name, bytes } = file;
  const kind = containerKind(name, bytes);
  if (kind === "rom") return (await import("./rom.js")).openRom(file, options);
  if (kind !== "pack") return openSongs(() => songsOf(name, bytes, options), options);
  const entries: Entry[] = [];
  for (const member of readPack(bytes)) entries.push(...(await memberEntries(member, options, formatOf)));
  return { entries };
}

async function songsOf(name: string, bytes: Uint8Array, options: ReadOptions): Promise<Song[]> {
  const game = options.game && isGameId(options.game) ? options.game : undefined;
  const songs = await readSongs(name, bytes, { ...options, game });
  for (const { game, font, warnings } of songs) {
    warnings.push(...overruledChoices({ game, font: font.source === "game" ? font.id : undefined }, options));
  }
  return songs;
}

async function openMember({ name, read }: ZipMember, options: ReadOptions, formatOf: FormatOf): Promise<OpenedInput> {
  const file = { name, bytes: read() };
  const format = formatOf(file);
  // Each ROM would unpack to a limit of its own, as would a pack that `readPack` has not counted.
  if (format.name === "rom") throw new InputError("it is a ROM within a pack: unzip it, or zip it by itself");
  if (format.name === "archive") return openSongs(() => songsOf(name, read(), options), options);
  return format.open(file, options);
}

async function memberEntries(member: ZipMember, options: ReadOptions, formatOf: FormatOf): Promise<Entry[]> {
  const name = member.name.replace(/\.[^./]*$/, "");
  try {
    const { entries } = await openMember(member, options, formatOf);
    return entries.map(({ part, ...entry }) => ({ ...entry, part: part === undefined ? name : `${name} - ${part}` }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [failedEntry(error, name)];
  }
}
