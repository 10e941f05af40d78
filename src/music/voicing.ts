// How a score's sounds, time and controls are put in the driver's numbers. Timings are those of NTSC at 32 kHz.

import { frameSeconds } from "../../ai/timing.js";
import { TICKS_PER_BEAT } from "../../driver/index.js";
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

const UPDATES_PER_FRAME = 3;
/** The driver runs at most one tick an update, and takes that to be this many a minute. */
const MOST_TICKS_PER_MINUTE = 10770;

export const TEMPO_CEILING = Math.floor(MOST_TICKS_PER_MINUTE / TICKS_PER_BEAT);

/** Ticks a second. The driver's idea of a frame is slightly short, so this is 0.012% below what the tempo says. */
export const TRUE_TICK_RATE_AT_CEILING =
  (UPDATES_PER_FRAME / frameSeconds("ntsc")) * ((TEMPO_CEILING * TICKS_PER_BEAT) / MOST_TICKS_PER_MINUTE);

/** Expression and pan weight count in 128ths. */
export const FULL_SCALE = 128;

/** The operand of `vibdepth` that swings the pitch by 50 cents either way. */
export const FULL_MODULATION_DEPTH = 15;
