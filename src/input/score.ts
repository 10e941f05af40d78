import { InputError } from "../../common/errors.js";
import type { Score } from "../data/score.js";
import type { Song } from "../data/song.js";
import { stemOf } from "../formats/containers/members.js";
import type { Instruments } from "../music/instruments.js";
import { driverFor } from "./original.js";
import type { ReadOptions } from "./source.js";

/** Compiles the score of a MIDI or CSNG file for the instruments that the options choose. */
export async function scoreSong(name: string, score: Score, options: ReadOptions): Promise<Song> {
  const game = driverFor(options);
  const warnings = [...score.warnings];
  const instruments = await instrumentsFor(score, options, warnings);
  const { compileSong } = await import("../music/compile/song.js");
  return compileSong({ ...score, warnings }, { game, instruments, title: stemOf(name) }).song;
}

async function instrumentsFor(score: Score, options: ReadOptions, warnings: string[]): Promise<Instruments> {
  const { font, soundFont, destination } = options;
  const { builtinInstruments, carriedInstruments, fontUsage, gameInstruments } = await import(
    "../music/instruments.js"
  );
  if (font !== undefined) return gameInstruments(font);
  if (!soundFont) return destination?.bare ? builtinInstruments() : carriedInstruments(score);
  if (destination?.bare) throw new InputError("a bare sequence cannot bring a SoundFont: write an .ootrs or .mmrs");
  const converted = (await import("../formats/sf2/read.js")).fontFromSf2(soundFont, fontUsage(score));
  warnings.push(...converted.warnings);
  return carriedInstruments(score, converted);
}
