/** What `convert` can write, and from what. Imports nothing heavy. */

import { InputError } from "../../common/errors.js";
import type { GameId } from "../../driver/index.js";
import { ARCHIVE_GAMES, gameOfSequenceExtension } from "../data/games.js";
import type { SoundFileKind, SoundOptions } from "../formats/aiff/convert.js";
import { extensionOf } from "../formats/extensions.js";
import type { ReadOptions, SetupOptions } from "../input/options.js";

export type Target =
  | { kind: "archive"; game: GameId }
  /** `game` is the one that its name suggests. */
  | { kind: "sequence"; game?: GameId }
  | { kind: "m64" | "mus" }
  | { kind: "midi" }
  | { kind: "sound"; file: SoundFileKind };

export interface ConvertOptions extends SoundOptions {
  /** How a sequence is set up where it has to be played, and where the game's fonts are found. */
  setup?: SetupOptions;
  /** For a song that changes game: the font of the new game that it is to play. */
  font?: number;
  /** Marks an archive's song as a fanfare. */
  fanfare?: boolean;
  /** The title of an archive's song, in place of its own. */
  title?: string;
  /** For MIDI out: how long a sequence is run at most. */
  seconds?: number;
}

export interface Converted {
  bytes: Uint8Array;
  /** What was irregular in the input, or could not be carried over. */
  warnings: string[];
}

const TARGETS: Readonly<Record<string, Target>> = {
  ootrs: { kind: "archive", game: ARCHIVE_GAMES.ootrs },
  mmrs: { kind: "archive", game: ARCHIVE_GAMES.mmrs },
  seq: { kind: "sequence" },
  zseq: { kind: "sequence", game: gameOfSequenceExtension("zseq") },
  aseq: { kind: "sequence" },
  m64: { kind: "m64" },
  mus: { kind: "mus" },
  mid: { kind: "midi" },
  midi: { kind: "midi" },
  wav: { kind: "sound", file: "wav" },
  aiff: { kind: "sound", file: "aiff" },
  aif: { kind: "sound", file: "aiff" },
  aifc: { kind: "sound", file: "aifc" },
};

export const POSSIBLE = [
  "any music to .ootrs, .mmrs, .seq, .zseq, .aseq, .mus, .mid or .wav",
  "a bare sequence or .mus text also to .m64",
  "a WAV, AIFF or AIFC sound to .wav, .aiff, .aif or .aifc",
] as const;

export function impossible(reason: string): InputError {
  return new InputError(`${reason}. Possible are: ${POSSIBLE.join("; ")}`);
}

export function targetOf(outputName: string): Target {
  const extension = extensionOf(outputName);
  if (Object.hasOwn(TARGETS, extension)) return TARGETS[extension];
  throw impossible(extension ? `cannot write .${extension} files` : "the output's name needs an extension");
}

export function destinationOf(target: Target): ReadOptions["destination"] {
  if (target.kind === "archive") return { game: target.game, bare: false };
  if (target.kind === "sequence") return { game: target.game, bare: true };
  return target.kind === "mus" ? { bare: true } : undefined;
}
