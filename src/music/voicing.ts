import type { Note } from "./score.js";

/** What a sequence asks of its font in order to play a note. */
export interface Sound {
  /** From 0 to 125, or `DRUM_KIT`, `SOUND_EFFECTS`, or from 128 for the driver's built-in waves. */
  instrument: number;
  /** The driver's semitone, from 0 to 127, where `key - LOWEST_KEY` sounds as written; or a drum's or effect's number. */
  pitch: number;
}

/** Finds a note's sound, or nothing if the font has none for it. */
export type Voicing = (note: Note) => Sound | undefined;

export const SOUND_EFFECTS = 126;
export const DRUM_KIT = 127;

/** The MIDI key of the driver's semitone 0. */
export const LOWEST_KEY = 21;
