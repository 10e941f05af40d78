import { frameSeconds } from "../../ai/timing.js";
import { InputError } from "../../common/errors.js";
import { complete } from "../../common/steps.js";
import { hex } from "../../common/text.js";
import { describePlace, type Place } from "../../driver/index.js";
import { isGameId } from "../data/games.js";
import type { Score } from "../data/score.js";
import { writeMidi } from "../formats/midi/write.js";
import { signsOfDamage } from "../formats/mus/damage.js";
import { type Entry, hasNotes, type ParsedFile, type Script } from "../input/entry.js";
import type { SetupOptions } from "../input/options.js";
import { eauScore } from "../music/eau/score.js";
import { Transcriber } from "../music/transcribe/transcriber.js";
import { Runner, type RunOptions } from "../render/runner.js";
import type { Playable } from "../staging/playable.js";
import type { Converted, ConvertOptions } from "./targets.js";

export async function toMidi(
  entry: Entry,
  parsed: ParsedFile | undefined,
  options: ConvertOptions,
): Promise<Converted> {
  const score = await scoreOf(entry, parsed, options);
  const { bytes, warnings } = writeMidi(score);
  return { bytes, warnings: [...new Set([...score.warnings, ...warnings])] };
}

/** Music that already has notes keeps them as they are. Only a sequence has to be run. */
async function scoreOf(
  entry: Entry,
  parsed: ParsedFile | undefined,
  { seconds, setup }: ConvertOptions,
): Promise<Score> {
  if (hasNotes(parsed)) {
    if (seconds === undefined) return parsed.format === "eau" ? eauScore(parsed.eau) : parsed.score;
    throw new InputError("--seconds bounds a sequence that is run, but this file has notes, which are written whole");
  }
  const playable = await entry.stage(setup);
  const { title, scenario, songs, frames = Infinity, warnings } = playable;
  const wanted = seconds === undefined ? frames : Math.ceil(seconds / frameSeconds(scenario.tv));
  const score = transcribe(playable, { player: songs[0]?.player, frames: Math.min(frames, wanted) });
  return { ...score, title, warnings: [...warnings, ...score.warnings] };
}

/**
 * Writes down what one player plays, up to its end or through one pass of its loop, and for at most `frames`.
 * Without `player`, it is the one that plays the most notes. Throws a `PlaybackFault` if a script does.
 */
export function transcribe(playable: Playable, options: RunOptions & { player?: number } = {}): Score {
  const transcriber = new Transcriber(playable.labels, options.player);
  const runner = new Runner(playable, { ...options, observers: [transcriber, ...(options.observers ?? [])] });
  complete(runner.run(() => transcriber.isDone || runner.isPastFrames));
  return transcriber.score();
}

/** Throws if a bare sequence looks cut short, and playing it shows that it does need what is missing. */
export async function refuseIfCutShort(entry: Entry, { bytes, dialect }: Script, setup?: SetupOptions): Promise<void> {
  // A translation ends its scripts where the file does, and has warned of that.
  if (!isGameId(dialect) || signsOfDamage(bytes, dialect).length === 0) return;
  const instruction = (place: Place): void => {
    if (place.offset < bytes.length) return;
    const expected = `expected more script (${describePlace(place)})`;
    throw new InputError(`Sequence: at offset ${hex(bytes.length)}, ${expected}, but the file ends`);
  };
  transcribe(await entry.stage(setup), { observers: [{ instruction }] });
}
