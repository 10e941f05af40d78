import { InputError } from "../../common/errors.js";
import { ARCHIVE_GAMES, isGameId } from "../data/games.js";
import type { Song } from "../data/song.js";
import { readArchive } from "../formats/containers/archive.js";
import { type PackMember, readPack } from "../formats/containers/pack.js";
import { companionsOf } from "../formats/containers/pair.js";
import { containerKind, readSongs } from "../formats/containers/read.js";
import { type Entry, failedEntry, type InputFile, type InputFormat, type OpenedInput, openSongs } from "./entry.js";
import { overruledChoices, type ReadOptions, refuseRomOptions } from "./options.js";

type FormatOf = (file: InputFile) => InputFormat;

/** A song archive, a pack of songs, or a zipped ROM. `formatOf` recognises the members of a pack. */
export async function openContainer(file: InputFile, options: ReadOptions, formatOf: FormatOf): Promise<OpenedInput> {
  const { name, bytes } = file;
  const kind = containerKind(name, bytes);
  if (kind === "rom") return (await import("./rom.js")).openRom(file, options);
  refuseRomOptions(options);
  if (kind !== "pack") return openSongs(() => songsOf(name, bytes, options), options);
  const entries: Entry[] = [];
  for (const member of readPack(bytes)) entries.push(...(await memberEntries(member, options, formatOf)));
  return { entries };
}

/** A bare sequence with its `.meta` beside it, unless it has none or is said to be for another game. */
export function openPair({ name, bytes, beside }: InputFile, options: ReadOptions): Promise<OpenedInput> | undefined {
  const { game = ARCHIVE_GAMES.ootrs, font } = options;
  const companions = game === ARCHIVE_GAMES.ootrs ? companionsOf(name, beside) : [];
  if (companions.length === 0) return undefined;
  return openSongs(async () => {
    const [song] = await readArchive(name, [{ name, size: bytes.length, read: () => bytes }, ...companions]);
    return withChoicesOverruled([font === undefined ? song : { ...song, font: { source: "game", id: font } }], options);
  }, options);
}

async function songsOf(name: string, bytes: Uint8Array, options: ReadOptions): Promise<Song[]> {
  const game = options.game && isGameId(options.game) ? options.game : undefined;
  return withChoicesOverruled(await readSongs(name, bytes, { ...options, game }), options);
}

function withChoicesOverruled(songs: Song[], options: ReadOptions): Song[] {
  for (const { game, font, warnings } of songs) {
    warnings.push(...overruledChoices({ game, font: font.source === "game" ? font.id : undefined }, options));
  }
  return songs;
}

async function openMember(
  { name, read, beside }: PackMember,
  options: ReadOptions,
  formatOf: FormatOf,
): Promise<OpenedInput> {
  const file = { name, bytes: read(), beside };
  const format = formatOf(file);
  // Each ROM would unpack to a limit of its own, as would a pack that `readPack` has not counted.
  if (format.name === "rom") throw new InputError("it is a ROM within a pack: unzip it, or zip it by itself");
  if (format.name === "archive") return openSongs(() => songsOf(name, read(), options), options);
  return format.open(file, options);
}

async function memberEntries(member: PackMember, options: ReadOptions, formatOf: FormatOf): Promise<Entry[]> {
  const name = member.name.replace(/\.[^./]*$/, "");
  try {
    const { entries } = await openMember(member, options, formatOf);
    return entries.map(({ part, ...entry }) => ({ ...entry, part: part === undefined ? name : `${name} - ${part}` }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [failedEntry(error, name)];
  }
}
