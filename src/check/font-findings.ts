// Which of the sounds that a song played were not its own.

import type { SoundUse } from "../../harness/diagnostics/sounds.js";
import { listUses, type SampleUse } from "../data/sample-uses.js";
import type { StagedSong } from "../staging/playable.js";
import { type Finding, finding } from "./finding.js";
import { lacksFont, type Trial } from "./trial.js";

function firstOf(trial: Trial, uses: SoundUse[]): Partial<Finding> {
  return { ...trial.at(uses[0].frame), place: uses[0].place, count: uses.reduce((sum, { count }) => sum + count, 0) };
}

export function standInFindings(trial: Trial, song: StagedSong): Finding[] {
  if (lacksFont(song)) {
    const message = "a built-in font stands in for the game's, so levels and the font's size are not checked";
    return [finding("stand-in", message)];
  }
  const uses = song.standIn ? trial.watcher.sounds.played(song.player, song.borrowed) : [];
  if (uses.length === 0) return [];
  const message = `synthetic sounds stand in for the game's samples of ${listUses(uses)}, so levels are not checked`;
  return [finding("stand-in", message, firstOf(trial, uses))];
}

export function missingSampleFindings(trial: Trial, song: StagedSong): Finding[] {
  if (song.missing.length === 0) return [];
  const uses = trial.watcher.sounds.played(song.player, song.missing);
  const lacks = (slots: SampleUse[]): string => `neither the song nor the game has the sample of ${listUses(slots)}`;
  if (uses.length === 0) {
    return [finding("missing-sample", `${lacks(song.missing)}, but no note needed it`, { severity: "info" })];
  }
  return [finding("missing-sample", `${lacks(uses)}, so the game plays silence or noise`, firstOf(trial, uses))];
}
