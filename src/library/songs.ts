/** The file formats, which all end in a `Song`. Each reader is loaded when it is first needed. */
import type { GameId, OutputMode, TvType } from "../../driver/config.js";
import { InputError } from "../../harness/errors.js";
import { LIMITS } from "../../harness/limits.js";
import type { Microcode } from "../../rsp/task.js";
import type { OpenedInput, Source } from "../input/source.js";
import type { GameAudio } from "../song/game-audio.js";
import { PROFILES } from "../song/staged.js";
import { checkBytes, checkChoice, checkInteger } from "./arguments.js";
import { OUTPUT_MODES } from "./controls.js";
import { MICROCODES, type Setup, TV_TYPES } from "./setup.js";

/** A setup that starts one piece of music by itself, on player 0. */
export interface Song extends Setup {
  title: string;
  /** Its id, for `play`. */
  sequence: number;
  /** What was irregular in the file, or could not be carried over from it. */
  warnings: string[];
}

/** Each means what the command line's flag of that name does. */
export interface SongOptions {
  /** One sequence of a ROM by its id, or of an archive, counting from 0. */
  sequence?: number;
  /** For a file that does not name its game. */
  game?: GameId | "sm64";
  /** For a file that names no font: the id of one of the game's, or a SoundFont 2 file. */
  font?: number | Uint8Array;
  /** The user's ROM, for the game's own fonts and samples. */
  rom?: Uint8Array;
  /** An audiobin, in place of a ROM. */
  audiobin?: Uint8Array;
  /** Link's form and states for a form mask, such as "goron,swim". */
  form?: string;
  profile?: "vanilla" | "ootr" | "mmr";
  spec?: number;
  mode?: OutputMode;
  tv?: TvType;
  microcode?: Microcode;
}

/** One of the songs in a pack, an archive or a ROM. */
export interface SongEntry {
  /** Text from the file: never use it as a path. */
  name: string;
  /** @throws InputError if this one is bad, which leaves the others playable. */
  open(): Promise<Song>;
}

const CHOICES = {
  game: ["oot", "mm", "sm64"],
  profile: PROFILES,
  mode: OUTPUT_MODES,
  tv: TV_TYPES,
  microcode: MICROCODES,
} as const;

function checkOptions(options: SongOptions): void {
  const { sequence, spec, font } = options;
  for (const name of Object.keys(CHOICES) as (keyof typeof CHOICES)[]) {
    if (options[name] !== undefined) checkChoice(name, options[name], CHOICES[name]);
  }
  for (const name of ["rom", "audiobin"] as const) if (options[name] !== undefined) checkFile(name, options[name]);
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
async function stager(options: SongOptions): Promise<(source: Source) => Promise<Song>> {
  const { stageSource } = await import("../input/stage.js");
  const { profile, spec, mode, tv, microcode } = options;
  const form =
    options.form === undefined ? undefined : (await import("../song/form-mask.js")).parsePlayStates(options.form);
  const supplied = await readGameAudio(options);
  const findGameAudio = async (game: GameId): Promise<GameAudio | undefined> =>
    supplied.find((audio) => audio.game === game);
  return async (source) => {
    const staged = await stageSource(source, { profile, spec, mode, tv, microcode, form, findGameAudio });
    const { title, scenario, songs, warnings } = staged;
    const isUnused = supplied.length > 0 && !(await findGameAudio(scenario.game));
    const unused = isUnused ? ["the ROM or audiobin is of the other game, so it is not used"] : [];
    return { ...scenario, title, sequence: songs[0].sequenceId, warnings: [...warnings, ...unused] };
  };
}

async function open(name: string, bytes: Uint8Array, options: SongOptions, all: boolean): Promise<OpenedInput> {
  if (typeof name !== "string") throw new TypeError("The file's name comes first, since it may decide the format");
  checkOptions(options);
  const { sequence, game, font } = options;
  const fonts = typeof font === "number" ? { font } : { soundFont: font };
  const { openInput } = await import("../input/formats.js");
  return openInput({ name, bytes: checkFile("A file", bytes) }, { sequence, game, ...fonts, all });
}

/** Opens any file that `render` plays. Its content decides the format, or else the extension of its name. */
export async function openSong(name: string, bytes: Uint8Array, options: SongOptions = {}): Promise<Song> {
  const { pieces } = await open(name, bytes, options, false);
  if (pieces.length !== 1) throw new InputError(`it is a pack of ${pieces.length} songs: choose with listSongs`);
  return (await stager(options))(await pieces[0].read());
}

/** Every song of a pack or an archive, or a ROM's soundtrack. Any other file has one. */
export async function listSongs(
  name: string,
  bytes: Uint8Array,
  options: Omit<SongOptions, "sequence"> = {},
): Promise<SongEntry[]> {
  const { pieces } = await open(name, bytes, { ...options, sequence: undefined }, true);
  const stage = await stager(options);
  return pieces.map((piece) => ({ name: piece.part ?? name, open: async () => stage(await piece.read()) }));
}

/** The built-in song, which needs no file. */
export async function demoSong(game: GameId = "oot"): Promise<Song> {
  checkChoice("game", game, ["oot", "mm"]);
  const song = (await import("../builtin/demo.js")).demoSong(game);
  return (await stager({}))({ kind: "song", song });
}
