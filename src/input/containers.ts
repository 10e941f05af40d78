import { InputError } from "../../harness/errors.js";
import { readPack } from "../formats/containers/pack.js";
import { containerKind, readSongs } from "../formats/containers/read.js";
import type { ZipMember } from "../formats/zip.js";
import type { Song } from "../song/song.js";
import { soundFontWarnings } from "./original.js";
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
  const { game, font, destination } = options;
  const songs = await readSongs(name, bytes, { font, game: game === "sm64" ? undefined : game });
  for (const song of songs) {
    const hasFont = font === undefined || (song.font.source === "game" && song.font.id === font);
    const changesGame = destination?.bare === false && destination.game !== song.game;
    if (!hasFont && !changesGame) song.warnings.push("it names its own font, so the choice of font is ignored");
    song.warnings.push(...soundFontWarnings(options));
    if (game !== undefined && game !== song.game)
      song.warnings.push("it names its own game, so the choice of game is ignored");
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
