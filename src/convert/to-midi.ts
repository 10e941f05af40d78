import { eauScore } from "../formats/eau/score.js";
import { writeMidi } from "../formats/midi/write.js";
import type { Original } from "../input/original.js";
import type { Score } from "../music/score.js";
import type { Converted, Convertible } from "./convert.js";

export async function toMidi(input: Convertible, original: Original | undefined): Promise<Converted> {
  const score = await scoreOf(input, original);
  const { bytes, warnings } = writeMidi(score);
  return { bytes, warnings: [...new Set([...score.warnings, ...warnings])] };
}

/** Music that already has notes keeps them as they are. Only a sequence has to be run. */
async function scoreOf(input: Convertible, original: Original | undefined): Promise<Score> {
  if (original?.format === "midi" || original?.format === "csng") return original.score;
  if (original?.format === "eau") return eauScore(original.eau);
  const { title, scenario, songs, frames, warnings } = await input.stage();
  const { transcribe } = await import("../music/transcribe/transcribe.js");
  const score = transcribe(scenario, { player: songs[0]?.player, frames });
  return { ...score, title, warnings: [...warnings, ...score.warnings] };
}
