// The formats that are compiled into a song: MIDI, CSNG, EAU, and a sound as one note.

import { InputError } from "../../common/errors.js";
import { FANFARE_ENDS, loopedScore, type Score } from "../data/score.js";
import type { Song } from "../data/song.js";
import { readCsng } from "../formats/csng/read.js";
import type { Eau } from "../formats/eau/model.js";
import { isEau, readEau } from "../formats/eau/read.js";
import { stemOf } from "../formats/extensions.js";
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
  const { printEau } = await import("../music/eau/print.js");
  const endless = options.fanfare && eau.loop;
  const song = printEau(endless ? { ...eau, loop: undefined } : eau, { title: stemOf(name), game: driverFor(options) });
  return endless ? { ...song, warnings: [...song.warnings, FANFARE_ENDS] } : song;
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
  const title = options.destination?.bare === false ? distinctTitle(score, stemOf(name)) : score.title;
  const kind = options.fanfare ? "fanfare" : "bgm";
  return compileSong({ ...score, title, warnings }, { game, kind, instruments, title: stemOf(name) }).song;
}

/**
 * A randomizer keeps one song of each title, and many files open with a track called "Piano" or "Tempo". So the file's
 * name is always in it, and the track's only if that track has no notes.
 */
function distinctTitle({ title, parts }: Score, stem: string): string {
  const namesPart = parts.every(({ name }) => name === undefined) || parts.some(({ name }) => name === title);
  if (title === undefined || namesPart) return stem;
  const letters = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, "");
  return letters(stem).includes(letters(title)) ? stem : `${title} (${stem})`;
}

async function instrumentsFor(score: Score, options: ReadOptions, warnings: string[]): Promise<Instruments> {
  const { font, soundFont, destination } = options;
  const { builtinInstruments, carriedInstruments, fontUsage, gameInstruments } = await import(
    "../music/instruments.js"
  );
  if (font !== undefined) return gameInstruments(font);
  if (!soundFont) return destination?.bare ? builtinInstruments() : carriedInstruments(score);
  if (destination?.bare) throw new InputError("a bare sequence cannot bring a SoundFont: write an .ootrs or .mmrs");
  const converted = (await import("../formats/sf2/read.js")).fontFromSf2(soundFont, fontUsage(score), options);
  warnings.push(...converted.warnings);
  return carriedInstruments(score, converted);
}
