import type { GameId } from "../../../driver/config.js";
import type { Song, SongKind } from "../../song/song.js";
import { carriedInstruments, type Instruments } from "../instruments.js";
import type { Score } from "../score.js";
import { compileSequence } from "./sequence.js";

export interface SongOptions {
  game: GameId;
  /** By default the song brings those sounds of the built-in font that it plays. */
  instruments?: Instruments;
  /** For a score that has none. */
  title?: string;
  kind?: SongKind;
  /** Of the whole sequence, up to 127. By default as high as the loudest passage leaves room for. */
  volume?: number;
}

/** Compiles a score into a song to play or pack. The warnings, the score's own first, are also in the song. */
export function compileSong(score: Score, options: SongOptions): { song: Song; warnings: string[] } {
  const { game, kind = "bgm", volume } = options;
  const { font, voicing } = options.instruments ?? carriedInstruments(score);
  const compiled = compileSequence(score, { game, voicing, volume });
  const warnings = [...score.warnings, ...compiled.warnings];
  const title = score.title ?? options.title ?? "Untitled";
  return { song: { title, game, kind, sequence: compiled.bytes, font, groups: [], warnings }, warnings };
}
