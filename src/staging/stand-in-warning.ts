import { listUses, type SampleUse } from "../data/sample-uses.js";

/** All that staging can say, since most fonts list samples that their song never plays. */
export function mayUseStandIns(borrowed: readonly SampleUse[]): string {
  return (
    `Its font borrows the game's samples for ${listUses(borrowed)}. ` +
    "If the song plays any of those, a synthetic sound takes its place."
  );
}

/** Staging's warnings, once it is known which of a song's `borrowed` samples it has `played`. */
export function settleStandIns(warnings: string[], borrowed: SampleUse[], played: SampleUse[]): string[] {
  const doubt = mayUseStandIns(borrowed);
  if (played.length === 0) return warnings.filter((warning) => !warning.includes(doubt));
  const fact = `Synthetic sounds stand in for the game's samples of ${listUses(played)}.`;
  return warnings.map((warning) => warning.replace(doubt, fact));
}
