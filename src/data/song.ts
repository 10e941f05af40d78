import type { GameId } from "../../driver/index.js";
import type { FormMask } from "./form-mask.js";

/** The bytes of a sequence that its 16-bit pointers reach. */
export const SCRIPT_ADDRESS_SPACE = 0x10000;

/** A fanfare is a short jingle that plays over the background music, on a player of its own. */
export type SongKind = "bgm" | "fanfare";

/** One of the game's fonts. Without a ROM or audiobin stand-ins play in its slots, with a warning. */
export interface GameFont {
  source: "game";
  id: number;
  /** The input names no font, so this is a guess, and without a ROM the whole built-in font plays. */
  isAssumed?: boolean;
}

/** The built-in font, chosen on purpose. */
export interface BuiltinFont {
  source: "builtin";
}

/** Sample data that a song brings. Its codec, loop and code book are in the font. */
export interface SongSample {
  name: string;
  bytes: Uint8Array;
  /** Offsets in the font of the sample headers that play it. Their address words are filled in at staging. */
  headers: number[];
}

/** A font that a song brings. A sample header that none of `samples` claims borrows one of the game's samples. */
export interface CustomFont {
  source: "custom";
  /** An unrelocated soundfont, as in Audiobank. */
  bytes: Uint8Array;
  instrumentCount: number;
  drumCount: number;
  effectCount: number;
  /** The game's sample banks that borrowed samples come from. 0xFF is none; [1, 0xFF] is usual. */
  sampleBanks: [number, number];
  /** The number of the cache policy that its file asks for. Both randomizers overrule it. */
  cachePolicy?: number;
  samples: SongSample[];
}

export type SongFont = GameFont | BuiltinFont | CustomFont;

/** Where a text's labels and statements lie in its sequence, each in order of offset. */
export interface SourceMap {
  labels: { name: string; offset: number }[];
  /** Lines count from 1, and `file` is given for one of a header. What a macro writes has the line of its call. */
  lines: { offset: number; size: number; line: number; file?: string }[];
}

/** Assembly text, for a debugger to show. */
export interface SourceListing extends SourceMap {
  text: string;
}

/** What every input format ends in. Plain data, so it can cross to a worker. */
export interface Song {
  title: string;
  game: GameId;
  kind: SongKind;
  /** As its author wrote it. Padding and patching happen at staging. */
  sequence: Uint8Array;
  /** The text that the sequence was assembled from, if the user wrote one. */
  source?: SourceListing;
  font: SongFont;
  /** The randomizer format that it came in, which decides how the randomizer patches it. Absent for other inputs. */
  container?: "ootrs" | "mmrs" | "loose-mmr";
  formMask?: FormMask;
  /** Where the randomizer may play it: group names in Ocarina of Time, categories in hex in Majora's Mask. */
  groups: string[];
  /** What was irregular in the input, or could not be carried over from it. */
  warnings: string[];
}
