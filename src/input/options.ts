import { InputError } from "../../common/errors.js";
import type { GameId } from "../../driver/index.js";
import { DEFAULT_GAME, isGameId } from "../data/games.js";
import type { Song } from "../data/song.js";
import type { DialectId } from "../formats/mus/dialects.js";
import type { GameAudio } from "../formats/rom/game-audio.js";
import type { RomOverrides } from "../formats/rom/overrides.js";
import type { StageOptions } from "../staging/playable.js";
import type { Companion } from "../staging/stage-pair.js";

export interface ReadOptions {
  /** One sequence of a ROM by its id, or of an archive, counting from 0. */
  sequence?: number;
  /** Every sequence of a ROM's soundtrack or of an archive. */
  all?: boolean;
  /** One of a ROM's sound effects by its id, or all of them. With `all` they are all opened. */
  sfx?: number | "all";
  /** One of a ROM's ambiences, in the same way. */
  ambience?: number | "all";
  /** Steers Hyrule Field or an ambience, as in "still,enemy@30s". */
  mood?: string;
  /** What the game will write, which decides whether a sequence that waits for it belongs to the soundtrack. */
  ports?: StageOptions["ports"];
  /** For an input that does not say. Only a bare sequence or `.mus` text can be for Super Mario 64. */
  game?: DialectId;
  /** One of the game's fonts, for an input that names none. */
  font?: number;
  /** A SoundFont 2 file, for an input that has notes and programs. */
  soundFont?: Uint8Array;
  /** Repeats the whole of a MIDI, CSNG or EAU file that has no loop of its own. */
  loop?: boolean;
  /** Compiles a MIDI, CSNG or EAU file as a fanfare, which plays once and has less room. */
  fanfare?: boolean;
  /** For text: macros that are defined before it. */
  defines?: Readonly<Record<string, string | number>>;
  /** The file that it is being converted to. A bare one can bring no font, and its name only suggests a game. */
  destination?: { game?: GameId; bare: boolean };
  romOverrides?: RomOverrides;
  /** Gives the bytes that the first release gave, right or wrong, since its snapshots are tied to them. */
  firstRelease?: boolean;
}

export interface SetupOptions extends Omit<StageOptions, "gameAudio" | "second"> {
  /** The game's own fonts and samples, if the user has them. Asked only for a song that can use them. */
  findGameAudio?(game: GameId): Promise<GameAudio | undefined>;
  with?: Companion;
}

/** The game whose driver music is compiled for. */
export function driverFor({ game, destination }: ReadOptions): GameId {
  if (game && !isGameId(game)) throw new InputError("only a bare sequence or a .mus file can be for Super Mario 64");
  return (destination?.bare ? (game ?? destination.game) : (destination?.game ?? game)) ?? DEFAULT_GAME;
}

export async function gameAudioFor(song: Song, options: SetupOptions): Promise<GameAudio | undefined> {
  const borrower = [song, options.with?.song].find((played) => played && played.font.source !== "builtin");
  return borrower && options.findGameAudio?.(borrower.game);
}

/** For `what` that has a cartridge of its own. */
export function refuseSongOptions(what: string, options: SetupOptions): void {
  if (!options.with && !options.policies) return;
  throw new InputError(`${what} brings its own tables, so it cannot be given a second song or a cache policy`);
}

/** For an input that is not a ROM. */
export function refuseRomOptions(options: ReadOptions): void {
  const given = (["sfx", "ambience", "mood"] as const).find((name) => options[name] !== undefined);
  if (given) throw new InputError(`it is not a ROM, and --${given} plays only from one`);
}

/** For an input that has no use for a SoundFont. */
export function soundFontWarnings({ soundFont }: ReadOptions): string[] {
  return soundFont ? ["it has no General MIDI programs, so the SoundFont is ignored"] : [];
}

/** For an input that is not compiled from notes. */
export function loopWarnings({ loop }: ReadOptions): string[] {
  return loop ? ["it is not MIDI, CSNG or EAU, so --loop is ignored"] : [];
}

/** Whether a warning is about a choice of the user's, and no fault of the file. */
export function isAboutChoice(warning: string): boolean {
  return /, so (the choice of \w+|the SoundFont|--loop) is ignored$/.test(warning);
}

/** The choices that an input overrules by naming its own game, and its own font or one of the game's. */
export function overruledChoices(own: { game: GameId; font?: number }, options: ReadOptions): string[] {
  const { game = own.game, font = own.font, destination } = options;
  // A song that is packed for the other game can be given one of that game's fonts.
  const changesGame = destination?.bare === false && destination.game !== own.game;
  return [
    ...(font === own.font || changesGame ? [] : ["it names its own font, so the choice of font is ignored"]),
    ...(game === own.game ? [] : ["it names its own game, so the choice of game is ignored"]),
    ...soundFontWarnings(options),
    ...loopWarnings(options),
  ];
}
