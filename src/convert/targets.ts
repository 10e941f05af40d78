/** What `convert` can write, and from what. Imports nothing heavy. */

import { InputError } from "../../common/errors.js";
import type { GameId } from "../../driver/index.js";
import type { SoundFileKind } from "../formats/aiff/convert.js";
import { extensionOf } from "../formats/containers/members.js";

export type Target =
  | { kind: "archive"; game: GameId }
  /** `game` is the one that its name suggests. */
  | { kind: "sequence"; game?: GameId }
  | { kind: "m64" | "mus" }
  | { kind: "midi" }
  | { kind: "sound"; file: SoundFileKind };

const TARGETS: Readonly<Record<string, Target>> = {
  ootrs: { kind: "archive", game: "oot" },
  mmrs: { kind: "archive", game: "mm" },
  seq: { kind: "sequence" },
  zseq: { kind: "sequence", game: "mm" },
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
