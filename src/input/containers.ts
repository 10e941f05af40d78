import { InputError } from "../../common/errors.js";
import type { Song } from "../data/song.js";
import { readPack } from "../formats/containers/pack.js";
import { containerKind, readSongs } from "../formats/containers/read.js";
import type { ZipMember } from "../formats/zip.js";
import { formatOf } from "./formats.js";
import { overruledChoices } from "./overruled.js";
import { openSongs } from "./songs.js";
import type { InputFile, OpenedInput, Piece, ReadOptions } from "./source.js";

/** A song archive, a pack of songs, or a zipped ROM. */
export async function openContainer({ name, bytes }: InputFile, options: ReadOptions): Promise<OpenedInput> {
  const kind = containerKind(name, bytes);
  if (kind === "rom") return (await import("./rom.js")).openRom({ name, bytes }, options);
  if (kind !== "pack") return openSongs(() => songsOf(name, bytes, options), options);
  const pieces: Piece[] = [];
  for (const member of readPack(bytes)) pieces.push(...(await memberPieces(member, options)));
  return { pieces };
}

async function songsOf(name: string, bytes: Uint8Array, options: ReadOptions): Promise<Song[]> {
  const songs = await readSongs(name, bytes, { ...options, game: options.game === "sm64" ? undefined : options.game });
  for (const { game, font, warnings } of songs) {
    warnings.push(...overruledChoices({ game, font: font.source === "game" ? font.id : undefined }, options));
  }
  return songs;
}

async function openMember({ name, read }: ZipMember, options: ReadOptions): Promise<OpenedInput> {
  const file = { name, bytes: read() };
  const format = formatOf(file);
  // Each ROM would unpack to a limit of its own, as would a pack that `readPack` has not counted.
  if (format.name === "rom") throw new InputError("it is a ROM within a pack: unzip it, or zip it by itself");
  if (format.name === "archive") return openSongs(() => songsOf(name, read(), options), options);
  return format.open(file, options);
}

async function memberPieces(member: ZipMember, options: ReadOptions): Promise<Piece[]> {
  const name = member.name.replace(/\.[^./]*$/, "");
  try {
    const { pieces } = await openMember(member, options);
    return pieces.map(({ part, ...piece }) => ({ ...piece, part: part === undefined ? name : `${name} - ${part}` }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [{ part: name, read: () => Promise.reject(error) }];
  }
}
