// Which of the sounds that a song played were not its own.

import type { SoundUse } from "../../harness/diagnostics/sounds.js";
import { listUses, type SampleUse } from "../data/sample-uses.js";
import { ALL_CHANNELS } from "../render/channels.js";
import type { StagedSong } from "../staging/staged.js";
import { type Finding, finding } from "./finding.js";
import type { Trial } from "./trial.js";

export interface StandIns {
  /** The built-in font replaces one of the game's, so not even its size or its list of instruments is known. */
  wholeFont: boolean;
  /** A bit for each channel that played a synthetic sound in place of the game's. */
  channels: number;
}

export function lacksFont(song: StagedSong): boolean {
  return song.standIn && song.borrowed.length === 0;
}

export function standInsOf(trial: Trial): StandIns {
  const songs = trial.playable.songs.filter(({ standIn }) => standIn);
  if (songs.some(lacksFont)) return { wholeFont: true, channels: ALL_CHANNELS };
  const uses = songs.flatMap((song) => trial.watcher.sounds.played(song.player, song.borrowed));
  return { wholeFont: false, channels: uses.reduce((bits, { channels }) => bits | channels, 0) };
}

function firstOf(trial: Trial, uses: SoundUse[]): Partial<Finding> {
  return { ...trial.at(uses[0].frame), place: uses[0].place, count: uses.reduce((sum, { count }) => sum + count, 0) };
}

export function standInFindings(trial: Trial, song: StagedSong): Finding[] {
  if (lacksFont(song)) {
    const message = "the built-in font stands in for the game's, so levels and the font itself are not checked";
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
