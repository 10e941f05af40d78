import { HIGHEST_NOTE, MIDI_KEY_OF_NOTE_0 } from "../data/font.js";
import type { Note } from "../data/score.js";

/** What a sequence asks of its font in order to play a note. */
export interface Sound {
  /** From 0 to 125, or `DRUM_KIT`, `SOUND_EFFECTS`, or from 128 for the driver's built-in waves. */
  instrument: number;
  /** The driver's semitone (see `pitchedSound`), or the number of a drum or effect. */
  pitch: number;
  /** How it will differ from the note as written. */
  caveat?: string;
}

/** Finds a note's sound, or nothing if the font has none for it. */
export type Voicing = (note: Note) => Sound | undefined;

export const SOUND_EFFECTS = 126;
export const DRUM_KIT = 127;

/** The driver's last eleven semitones lie below its first. */
const LOWEST_KEY = MIDI_KEY_OF_NOTE_0 - 11;
const SEMITONES = HIGHEST_NOTE + 1;

/** An instrument at a MIDI key, or as few octaves from it as the driver's range allows. */
export function pitchedSound(instrument: number, key: number): Sound {
  let playable = key;
  while (playable < LOWEST_KEY) playable += 12;
  while (playable >= LOWEST_KEY + SEMITONES) playable -= 12;
  const pitch = (playable - MIDI_KEY_OF_NOTE_0 + SEMITONES) % SEMITONES;
  if (playable === key) return { instrument, pitch };
  return { instrument, pitch, caveat: "a note outside the driver's range is moved by octaves" };
}

/** The MIDI key of one of the driver's semitones. The highest are past MIDI's 127. */
export function keyOfSemitone(semitone: number): number {
  return ((semitone + MIDI_KEY_OF_NOTE_0 - LOWEST_KEY) % SEMITONES) + LOWEST_KEY;
}
