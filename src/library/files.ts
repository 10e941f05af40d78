/** The way from a caller's file and options to the readers. Each reader is loaded when it is first needed. */

import { InputError, LIMITS } from "../../common/errors.js";
import type { GameId } from "../../driver/index.js";
import { MICROCODES, OUTPUT_MODES, TV_TYPES } from "../../harness/choices.js";
import { PROFILES } from "../data/profiles.js";
import type { GameAudio } from "../formats/rom/game-audio.js";
import type { Piece, ReadOptions } from "../input/source.js";
import type { SourceOptions } from "../input/stage.js";
import { checkBytes, checkChoice, checkInteger } from "./arguments.js";
import type { SongOptions } from "./song-options.js";

const CHOICES = {
  game: ["oot", "mm", "sm64"],
  profile: PROFILES,
  mode: OUTPUT_MODES,
  tv: TV_TYPES,
  microcode: MICROCODES,
} as const;

function checkOptions(options: SongOptions): void {
  const { sequence, spec, font, loop = false } = options;
  for (const name of Object.keys(CHOICES) as (keyof typeof CHOICES)[]) {
    if (options[name] !== undefined) checkChoice(name, options[name], CHOICES[name]);
  }
  for (const name of ["rom", "audiobin"] as const) if (options[name] !== undefined) checkFile(name, options[name]);
  if (typeof loop !== "boolean") throw new TypeError(`loop is true or false, not ${typeof loop}`);
  if (sequence !== undefined) checkInteger("sequence", sequence, 0, 0xffff);
  if (spec !== undefined) checkInteger("spec", spec, 0, 0xff);
  if (typeof font === "number") checkInteger("font", font, 0, 0xfe);
  else if (font !== undefined) checkFile("A font that is not an id", font);
}

function checkFile(name: string, bytes: Uint8Array): Uint8Array {
  if (checkBytes(name, bytes).length <= LIMITS.fileBytes) return bytes;
  throw new InputError(`the file is over the limit of ${LIMITS.fileBytes >> 20} MiB`);
}

async function readGameAudio({ rom, audiobin }: SongOptions): Promise<GameAudio[]> {
  const supplied: GameAudio[] = [];
  if (rom) supplied.push((await import("../formats/rom/rom.js")).readRom(rom));
  if (audiobin) supplied.push((await import("../formats/containers/audiobin.js")).readAudiobin("audiobin", audiobin));
  return supplied;
}

/** Reads the ROM or audiobin once, however many songs are then staged. */
export async function sourceOptions(options: SongOptions): Promise<SourceOptions> {
  const { profile, spec, mode, tv, microcode } = options;
  const form =
    options.form === undefined ? undefined : (await import("../data/form-mask.js")).parsePlayStates(options.form);
  const supplied = await readGameAudio(options);
  const findGameAudio = async (game: GameId): Promise<GameAudio | undefined> =>
    supplied.find((audio) => audio.game === game);
  return { profile, spec, mode, tv, microcode, form, findGameAudio };
}

export async function openPieces(
  name: string,
  bytes: Uint8Array,
  options: SongOptions,
  more: ReadOptions,
): Promise<Piece[]> {
  if (typeof name !== "string") throw new TypeError("The file's name comes first, since it may decide the format");
  checkOptions(options);
  const { sequence, game, font, loop } = options;
  const fonts = typeof font === "number" ? { font } : { soundFont: font };
  const { openInput } = await import("../input/formats.js");
  const file = { name, bytes: checkFile("A file", bytes) };
  return (await openInput(file, { sequence, game, loop, ...fonts, ...more })).pieces;
}

export function onlyPiece(pieces: Piece[]): Piece {
  if (pieces.length !== 1) throw new InputError(`it is a pack of ${pieces.length} songs: listSongs opens those`);
  return pieces[0];
}
