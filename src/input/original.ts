import { InputError } from "../../common/errors.js";
import type { GameId } from "../../driver/index.js";
import type { Score } from "../data/score.js";
import type { Song } from "../data/song.js";
import type { Eau } from "../formats/eau/model.js";
import type { DialectId } from "../formats/mus/dialects.js";
import { openSongs } from "./songs.js";
import type { OpenedInput, ReadOptions } from "./source.js";

/** A bare sequence in its own dialect. */
export interface Script {
  format: "sequence" | "mus";
  bytes: Uint8Array;
  dialect: DialectId;
  warnings: string[];
}

/** Music that has to be compiled. */
type Notes = { format: "midi" | "csng"; score: Score; bytes: Uint8Array } | { format: "eau"; eau: Eau };

/** What a file holds before it is made into a song, which takes time and loses some of it. */
export type Original = Notes | { format: "sound"; bytes: Uint8Array } | Script;

export function hasNotes(original: Original | undefined): original is Notes {
  return original !== undefined && ("score" in original || "eau" in original);
}

/** A file whose one song has to be compiled, printed or translated. Neither step runs until it is asked for. */
export async function openOriginal<Held extends Original>(
  original: () => Held,
  songOf: (original: Held) => Song | Promise<Song>,
  options: ReadOptions,
): Promise<OpenedInput> {
  const { pieces } = await openSongs(async () => [await songOf(original())], { ...options, all: false });
  return { pieces: [{ ...pieces[0], original }] };
}

/** The game whose driver music is compiled for. */
export function driverFor({ game, destination }: ReadOptions): GameId {
  if (game === "sm64") throw new InputError("only a bare sequence or a .mus file can be for Super Mario 64");
  return (destination?.bare ? (game ?? destination.game) : (destination?.game ?? game)) ?? "oot";
}
