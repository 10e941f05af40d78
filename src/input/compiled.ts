// The formats that are compiled into a song: MIDI, CSNG, EAU, and a sound as one note.

import { InputError } from "../../common/errors.js";
import { loopedScore, type Score } from "../data/score.js";
import type { Song } from "../data/song.js";
import { stemOf } from "../formats/containers/members.js";
import { readCsng } from "../formats/csng/read.js";
import type { Eau } from "../formats/eau/model.js";
import { isEau, readEau } from "../formats/eau/read.js";
import { readMidi } from "../formats/midi/read.js";
import type { Instruments } from "../music/instruments.js";
import { type InputFile, type OpenedInput, openParsed } from "./entry.js";
import { driverFor, loopWarnings, type ReadOptions } from "./options.js";

/** A MIDI file that carries EAU headers is an EAU song, unless other instruments are asked for. */
export function openMidi(file: InputFile, options: ReadOptions): OpenedInput {
  const { name, bytes } = file;
  if (options.font === undefined && !options.soundFont && isEau(bytes)) return openEau(file, options);
  return openParsed(
    () => ({ format: "midi", score: readMidi(bytes, options), bytes }),
    ({ score }) => scoreSong(name, score, options),
    options,
  );
}

export function openCsng({ name, bytes }: InputFile, options: ReadOptions): OpenedInput {
  return openParsed(
    () => ({ format: "csng", score: options.loop ? loopedScore(readCsng(bytes)) : readCsng(bytes), bytes }),
    ({ score }) => scoreSong(name, score, options),
    options,
  );
}

export function openEau({ name, bytes }: InputFile, options: ReadOptions): OpenedInput {
  return openParsed(
    () => ({ format: "eau", eau: readEau(bytes, options) }),
    ({ eau }) => eauSong(name, eau, options),
    options,
  );
}

/** Its own voices are printed into a font, unless another font is chosen or none can be brought along. */
async function eauSong(name: string, eau: Eau, options: ReadOptions): Promise<Song> {
  if (options.font !== undefined || options.soundFont || options.destination?.bare) {
    return scoreSong(name, (await import("../music/eau/score.js")).eauScore(eau), options);
  }
  return (await import("../music/eau/print.js")).printEau(eau, { title: stemOf(name), game: driverFor(options) });
}

export function openSound({ name, bytes }: InputFile, options: ReadOptions): OpenedInput {
  return openParsed(
    () => ({ format: "sound", bytes }),
    async () => {
      const song = (await import("../staging/from-sound.js")).soundSong(bytes, stemOf(name), driverFor(options));
      return { ...song, warnings: [...song.warnings, ...loopWarnings(options)] };
    },
    options,
  );
}

/** Compiles the score of a MIDI or CSNG file for the instruments that the options choose. */
async function scoreSong(name: string, score: Score, options: ReadOptions): Promise<Song> {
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
