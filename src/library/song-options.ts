import type { GameId, OutputMode, TvType } from "../../driver/index.js";
import type { Microcode } from "../../rsp/task.js";

/** Each means what the command line's flag of that name does. */
export interface SongOptions {
  /** One sequence of a ROM by its id, or of an archive, counting from 0. */
  sequence?: number;
  /** For a file that does not name its game. */
  game?: GameId | "sm64";
  /** For a file that names no font: the id of one of the game's, or a SoundFont 2 file. */
  font?: number | Uint8Array;
  /** Repeats the whole of a MIDI, CSNG or EAU file that has no loop of its own. */
  loop?: boolean;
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
