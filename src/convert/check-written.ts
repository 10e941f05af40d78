import { InputError } from "../../common/errors.js";
import { complete } from "../../common/steps.js";
import { check } from "../check/check.js";
import { RETAIL } from "../data/games.js";
import type { Song } from "../data/song.js";
import { readSongs } from "../formats/containers/read.js";
import type { Entry } from "../input/entry.js";
import type { Target } from "./targets.js";

/** What `check` calls an error in the song that has been written, as warnings. It is played as its randomizer would. */
export async function errorsIn(entry: Entry, target: Target, written: Uint8Array): Promise<string[]> {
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
