import type { SoundOptions } from "../formats/aiff/convert.js";
import type { Original } from "../input/original.js";
import type { ReadOptions, Source } from "../input/source.js";
import type { SourceOptions } from "../input/stage.js";
import type { Playable } from "../render/playable.js";
import { impossible, type Target } from "./targets.js";
import { type Choices, unusedChoices } from "./unused.js";

/** One piece of an input, opened with `destinationOf` the target. Only what the target needs of it is asked for. */
export interface Convertible {
  original?(): Original;
  read(): Promise<Source>;
  stage(): Promise<Playable>;
}

export interface ConvertOptions extends SoundOptions, Pick<SourceOptions, "findGameAudio"> {
  /** For a song that changes game: the font of the new game that it is to play. */
  font?: number;
  /** Marks an archive's song as a fanfare. */
  fanfare?: boolean;
  /** For MIDI out: how long a sequence is run at most. */
  seconds?: number;
  /** Each that the conversion has no use for gets a warning. */
  choices?: Choices;
}

export interface Converted {
  bytes: Uint8Array;
  /** What was irregular in the input, or could not be carried over. */
  warnings: string[];
}

export function destinationOf(target: Target): ReadOptions["destination"] {
  if (target.kind === "archive") return { game: target.game, bare: false };
  if (target.kind === "sequence") return { game: target.game, bare: true };
  return target.kind === "mus" ? { bare: true } : undefined;
}

/** Does every conversion but that of music to WAV, which is a render. */
export async function convert(input: Convertible, target: Target, options: ConvertOptions = {}): Promise<Converted> {
  const original = input.original?.();
  let askedForGameAudio = false;
  const findGameAudio: ConvertOptions["findGameAudio"] = async (game) => {
    askedForGameAudio = true;
    return options.findGameAudio?.(game);
  };
  const { bytes, warnings } = await write(input, original, target, { ...options, findGameAudio });
  const unused = unusedChoices(options.choices ?? {}, { original, target, askedForGameAudio });
  return { bytes, warnings: [...warnings, ...unused] };
}

async function write(
  input: Convertible,
  original: Original | undefined,
  target: Target,
  options: ConvertOptions,
): Promise<Converted> {
  if (original?.format === "sound") {
    if (target.kind !== "sound") throw impossible("it is a sound, not music");
    return (await import("../formats/aiff/convert.js")).convertSound(original.bytes, target.file, options);
  }
  if (target.kind === "sound") throw impossible("it is music, not a sound");
  const script = original && "dialect" in original ? original : undefined;
  if (target.kind !== "midi" && target.kind !== "archive") {
    return (await import("./to-script.js")).toScript(input, script, target.kind);
  }
  if (script) await (await import("./damage.js")).refuseIfCutShort(input, script);
  if (target.kind === "archive")
    return (await import("./to-archive.js")).toArchive(input, original, target.game, options);
  return (await import("./to-midi.js")).toMidi(input, original, options.seconds);
}
