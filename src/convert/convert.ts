import { InputError } from "../../common/errors.js";
import { complete } from "../../common/steps.js";
import { check } from "../check/check.js";
import { RETAIL } from "../data/games.js";
import type { Song } from "../data/song.js";
import { convertSound } from "../formats/aiff/convert.js";
import { readSongs } from "../formats/containers/read.js";
import type { Entry, ParsedFile } from "../input/entry.js";
import type { SetupOptions } from "../input/options.js";
import { type Converted, type ConvertOptions, impossible, type Target } from "./targets.js";
import { toArchive } from "./to-archive.js";
import { refuseIfCutShort, toMidi } from "./to-midi.js";
import { toScript } from "./to-script.js";
import { type Choices, unusedChoices } from "./unused.js";

/** Music becomes WAV by being played. Only a sound is converted to it. */
export function isRender(entry: Entry, target: Target): boolean {
  return target.kind === "sound" && target.file === "wav" && entry.parse?.().format !== "sound";
}

/**
 * Does every conversion but a render. Open the entry with `destinationOf` the target.
 * Each of the user's `choices` that the conversion has no use for gets a warning.
 */
export async function convert(
  entry: Entry,
  target: Target,
  options: ConvertOptions = {},
  choices: Choices = {},
): Promise<Converted> {
  if (target.kind === "archive") refusePrograms(choices);
  const parsed = entry.parse?.();
  let askedForGameAudio = false;
  const findGameAudio: SetupOptions["findGameAudio"] = async (game) => {
    askedForGameAudio = true;
    return options.setup?.findGameAudio?.(game);
  };
  const { bytes, warnings } = await write(entry, parsed, target, {
    ...options,
    setup: { ...options.setup, findGameAudio },
  });
  const isSong = target.kind !== "midi" && target.kind !== "sound";
  const errors = isSong ? await errorsIn(entry, target, bytes) : [];
  return {
    bytes,
    warnings: [...warnings, ...errors, ...unusedChoices(choices, { parsed, target, askedForGameAudio })],
  };
}

function refusePrograms({ sfx, ambience }: Choices): void {
  if (sfx === undefined && ambience === undefined) return;
  const what = sfx === undefined ? "an ambience is part of sequence 1" : "a sound effect is part of sequence 0";
  throw new InputError(
    `${what}, which is silent until the game writes to its IO ports, and a song archive cannot hold those writes. Convert it to .wav or .mid instead`,
  );
}

async function write(
  entry: Entry,
  parsed: ParsedFile | undefined,
  target: Target,
  options: ConvertOptions,
): Promise<Converted> {
  if (parsed?.format === "sound") {
    if (target.kind !== "sound") throw impossible("it is a sound, not music");
    return convertSound(parsed.bytes, target.file, options);
  }
  if (target.kind === "sound") {
    // A file that cannot be read at all has its own message.
    if (!parsed && !entry.ownCartridge) await entry.read();
    throw impossible("it is music, not a sound");
  }
  const script = parsed && "dialect" in parsed ? parsed : undefined;
  if (target.kind !== "midi" && target.kind !== "archive") {
    return toScript(entry, script, target.kind);
  }
  if (script) await refuseIfCutShort(entry, script, options.setup);
  if (target.kind === "midi") return toMidi(entry, parsed, options);
  const { title } = options;
  const titled = title === undefined ? entry : { ...entry, read: async () => ({ ...(await entry.read()), title }) };
  return toArchive(titled, parsed, target.game, options);
}

/** What `check` calls an error in the song that has been written, as warnings. It is played as its randomizer would. */
async function errorsIn(entry: Entry, target: Target, written: Uint8Array): Promise<string[]> {
  const read = async (): Promise<Song> =>
    target.kind === "archive" ? (await readSongs(`song.${RETAIL[target.game].archive}`, written, {}))[0] : entry.read();
  try {
    const { findings } = complete(check(await read()));
    // A fanfare that never ends keeps the game's music muted, and only playing shows that a sequence loops.
    const errors = findings.filter(({ severity, code }) => severity === "error" || code === "endless-fanfare");
    return errors.map(({ code, message, advice }) => `It fails the check for ${code}: ${message}. ${advice}`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [`It cannot be played, and so is not checked: ${error.message}`];
  }
}
