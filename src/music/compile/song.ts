import type { Score } from "../../data/score.js";
import type { Song, SongKind } from "../../data/song.js";
import { carriedInstruments, type Instruments } from "../instruments.js";
import { type CompileOptions, compileSequence } from "./sequence.js";

export interface SongOptions extends Omit<CompileOptions, "voicing"> {
  /** By default the song brings those sounds of the built-in font that it plays. */
  instruments?: Instruments;
  /** For a score that has none. */
  title?: string;
  kind?: SongKind;
}

/** Compiles a score into a song to play or pack. The warnings, the score's own first, are also in the song. */
export function compileSong(score: Score, options: SongOptions): { song: Song; warnings: string[] } {
  const { game, kind = "bgm" } = options;
  const { font, voicing } = options.instruments ?? carriedInstruments(score);
  const compiled = compileSequence(score, { ...options, voicing });
  const warnings = [...score.warnings, ...compiled.warnings];
  const title = score.title ?? options.title ?? "Untitled";
  return { song: { title, game, kind, sequence: compiled.bytes, font, groups: [], warnings }, warnings };
}
