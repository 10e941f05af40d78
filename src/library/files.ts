/** The way from a caller's file and options to the readers. Each reader is loaded when it is first needed. */

import { TV_TYPES } from "../../ai/timing.js";
import { InputError, LIMITS } from "../../common/errors.js";
import {
  DRIVER_VERSIONS,
  type DriverVersion,
  type GameId,
  OUTPUT_MODES,
  type OutputMode,
  type TvType,
} from "../../driver/index.js";
import { parseCommand } from "../../harness/named-commands.js";
import { ZELDA_MICROCODES, type ZeldaMicrocode } from "../../rsp/microcodes/index.js";
import { PROFILES, type Profile } from "../data/profiles.js";
import type { FindBeside } from "../formats/containers/pair.js";
import { DIALECT_IDS, type DialectId } from "../formats/mus/dialects.js";
import type { GameAudio } from "../formats/rom/game-audio.js";
import type { Entry } from "../input/entry.js";
import type { ReadOptions, SetupOptions } from "../input/options.js";
import { asRangeError, checkBytes, checkChoice, checkInteger, checkString } from "./arguments.js";

/** Except for `meta`, each means what the command line's flag of that name does. */
export interface SongOptions {
  /** One sequence of a ROM by its id, or of an archive, counting from 0. */
  sequence?: number;
  /** One of a ROM's sound effects by its id, such as 0x4802. `listSongs` takes "all". */
  sfx?: number | "all";
  /** One of a ROM's 20 ambiences. `listSongs` takes "all". */
  ambience?: number | "all";
  /** Steers Hyrule Field or an ambience, as in "still,enemy@30s". */
  mood?: string;
  /** For a file that does not name its game. */
  game?: DialectId;
  /** For a file that names no font: the id of one of the game's, or a SoundFont 2 file. */
  font?: number | Uint8Array;
  /** Repeats the whole of a MIDI, CSNG or EAU file that has no loop of its own. */
  loop?: boolean;
  /** For sequence source: the headers that it may include, by the paths that `#include` gives. */
  headers?: Readonly<Record<string, Uint8Array | string>>;
  /** For sequence source: macros that are defined before it, as by `--define`. */
  defines?: Readonly<Record<string, string | number>>;
  /** The user's ROM, for the game's own fonts and samples. */
  rom?: Uint8Array;
  /** An audiobin, in place of a ROM. */
  audiobin?: Uint8Array;
  /** The `.meta` that goes with a bare sequence. */
  meta?: Uint8Array;
  /** Link's form and states for a form mask, such as "goron,swim". */
  form?: string;
  /** Commands from the game, such as "tempo bpm=140 @60". */
  send?: string[];
  profile?: Profile;
  spec?: number;
  mode?: OutputMode;
  tv?: TvType;
  driver?: DriverVersion;
  microcode?: ZeldaMicrocode;
}

const CHOICES = {
  game: DIALECT_IDS,
  profile: PROFILES,
  mode: OUTPUT_MODES,
  tv: TV_TYPES,
  driver: DRIVER_VERSIONS,
  microcode: ZELDA_MICROCODES,
} as const;

function checkOptions(options: SongOptions): void {
  const { sequence, spec, font, loop = false } = options;
  for (const name of Object.keys(CHOICES) as (keyof typeof CHOICES)[]) {
    if (options[name] !== undefined) checkChoice(name, options[name], CHOICES[name]);
  }
  for (const name of ["rom", "audiobin", "meta"] as const)
    if (options[name] !== undefined) checkFile(name, options[name]);
  for (const [path, header] of Object.entries(options.headers ?? {})) {
    if (typeof header !== "string") checkFile(`The header ${path}`, header);
  }
  if (typeof loop !== "boolean") throw new TypeError(`loop is true or false, not ${typeof loop}`);
  if (sequence !== undefined) checkInteger("sequence", sequence, 0, 0xffff);
  for (const name of ["sfx", "ambience"] as const) {
    if (options[name] !== undefined && options[name] !== "all") checkInteger(name, options[name], 0, 0xffff);
  }
  if (options.mood !== undefined) checkString("mood", options.mood);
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
export async function setupOptions(options: SongOptions): Promise<SetupOptions> {
  const { profile, spec, mode, tv, driver, microcode } = options;
  const form =
    options.form === undefined ? undefined : (await import("../data/form-mask.js")).parsePlayStates(options.form);
  const send = options.send?.map((text) => asRangeError(() => parseCommand(checkString("A command", text))));
  const supplied = await readGameAudio(options);
  const findGameAudio = async (game: GameId): Promise<GameAudio | undefined> =>
    supplied.find((audio) => audio.game === game);
  return { profile, spec, mode, tv, driver, microcode, form, send, findGameAudio };
}

export async function openEntries(
  name: string,
  bytes: Uint8Array,
  options: SongOptions,
  more: ReadOptions,
): Promise<Entry[]> {
  if (typeof name !== "string") throw new TypeError("The file's name comes first, since it may decide the format");
  checkOptions(options);
  const { sequence, sfx, ambience, mood, game, font, loop, meta, headers = {}, defines } = options;
  const fonts = typeof font === "number" ? { font } : { soundFont: font };
  const { openInput } = await import("../input/formats.js");
  const beside: FindBeside = (other) =>
    meta && other.endsWith(".meta") ? { name: other, size: meta.length, read: () => meta } : undefined;
  const readHeader = (path: string): Uint8Array | string | undefined =>
    Object.hasOwn(headers, path) ? headers[path] : undefined;
  const file = { name, bytes: checkFile("A file", bytes), beside, readHeader };
  return (await openInput(file, { sequence, sfx, ambience, mood, game, loop, defines, ...fonts, ...more })).entries;
}

/** What each song that the library has opened was staged from, since `check` stages it again in other ways. */
export const OPENED = new WeakMap<object, { entry: Entry; setup: SetupOptions }>();

export function onlyEntry(entries: Entry[]): Entry {
  if (entries.length !== 1) throw new InputError(`it is a pack of ${entries.length} songs: listSongs opens those`);
  return entries[0];
}
