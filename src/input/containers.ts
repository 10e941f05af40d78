import { InputError } from "../../harness/errors.js";
import { readPack } from "../formats/containers/pack.js";
import { containerKind, readSongs } from "../formats/containers/read.js";
import type { ZipMember } from "../formats/zip.js";
import type { Song } from "../song/song.js";
import { overruledChoices } from "./overruled.js";
import { openSongs } from "./songs.js";
import type { InputFile, OpenedInput, Piece, ReadOptions } from "./source.js";

/** A song archive, or a pack of songs. */
export async function openContainer({ name, bytes }: InputFile, options: ReadOptions): Promise<OpenedInput> {
  if (containerKind(name, bytes) !== "pack") return openSongs(() => songsOf(name, bytes, options), options);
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

async function memberPieces(member: ZipMember, options: ReadOptions): Promise<Piece[]> {
  const name = member.name.replace(/\.[^./]*$/, "");
  try {
    const { pieces } = await openSongs(async () => songsOf(member.name, member.read(), options), options);
    return pieces.map(({ part, read }) => ({ part: part === undefined ? name : `${name} - ${part}`, read }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [{ part: name, read: () => Promise.reject(error) }];
  }
}
