import { frameSeconds } from "../../ai/timing.js";
import { InputError } from "../../common/errors.js";
import type { Score } from "../data/score.js";
import { writeMidi } from "../formats/midi/write.js";
import { hasNotes, type Original } from "../input/original.js";
import { eauScore } from "../music/eau/score.js";
import type { Converted, Convertible } from "./convert.js";

export async function toMidi(input: Convertible, original: Original | undefined, seconds?: number): Promise<Converted> {
  const score = await scoreOf(input, original, seconds);
  const { bytes, warnings } = writeMidi(score);
  return { bytes, warnings: [...new Set([...score.warnings, ...warnings])] };
}

/** Music that already has notes keeps them as they are. Only a sequence has to be run. */
async function scoreOf(input: Convertible, original: Original | undefined, seconds?: number): Promise<Score> {
  if (hasNotes(original)) {
    if (seconds === undefined) return original.format === "eau" ? eauScore(original.eau) : original.score;
    throw new InputError("--seconds bounds a sequence that is run, but this file has notes, which are written whole");
  }
  const { title, scenario, songs, frames = Number.POSITIVE_INFINITY, warnings } = await input.stage();
  const { transcribe } = await import("../music/transcribe/transcribe.js");
  const wanted = seconds === undefined ? frames : Math.ceil(seconds / frameSeconds(scenario.tv));
  const score = transcribe(scenario, { player: songs[0]?.player, frames: Math.min(frames, wanted) });
  return { ...score, title, warnings: [...warnings, ...score.warnings] };
}
