import { numbered } from "../../common/text.js";
import { type Font, KEY_REGIONS, type KeyRegion, type Sample } from "./font.js";

/** A place in a font that plays a sample. */
export type SampleUse = { index: number; tuning: number } & (
  | { kind: "instrument"; region: KeyRegion }
  | { kind: "drum" | "effect" }
);

/** Every sample of a font, in order of first use, with the places that play it. */
export function sampleUses(font: Font): Map<Sample, SampleUse[]> {
  const uses = new Map<Sample, SampleUse[]>();
  const add = (sample: Sample, use: SampleUse): void => {
    if (!uses.get(sample)?.push(use)) uses.set(sample, [use]);
  };
  font.instruments.forEach((instrument, index) => {
    for (const region of KEY_REGIONS) {
      const tuned = instrument?.[region];
      if (tuned) add(tuned.sample, { kind: "instrument", index, region, tuning: tuned.tuning });
    }
  });
  font.drums.forEach((drum, index) => {
    if (drum) add(drum.sample, { kind: "drum", index, tuning: drum.tuning });
  });
  font.effects.forEach((effect, index) => {
    if (effect) add(effect.sample, { kind: "effect", index, tuning: effect.tuning });
  });
  return uses;
}

/** Such as "instrument 3 (low notes)" or "drum 12". */
export function describeUse(use: SampleUse): string {
  const region = use.kind === "instrument" && use.region !== "normal" ? ` (${use.region} notes)` : "";
  return `${use.kind} ${use.index}${region}`;
}

/** Such as "instruments 0-3, 7 and drum 12". */
export function listUses(uses: readonly SampleUse[]): string {
  const lists = (["instrument", "drum", "effect"] as const).flatMap((kind) => {
    const indices = uses.filter((use) => use.kind === kind).map(({ index }) => index);
    return indices.length === 0 ? [] : [numbered(kind, indices)];
  });
  return lists.join(" and ");
}

/** The warning before a song has been played. It says no more, since most fonts list samples that their song never plays. */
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
