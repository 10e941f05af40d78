import type { Font } from "./model.js";

/** Where a MIDI note lands: play `instrument` with the driver's note for MIDI key `key + transpose`. */
export interface InstrumentChoice {
  instrument: number;
  /** In semitones. */
  transpose: number;
}

/** How General MIDI programs and drum keys, all counted from 0, select the sounds of one font. */
export interface FontMapping {
  /** Undefined where the font has nothing for that key of that program. */
  instrument(program: number, bank: number, key: number): InstrumentChoice | undefined;
  /** The drum slot for a key of the kit that `program` selects. Undefined where the font has nothing for it. */
  drum(key: number, program: number): number | undefined;
}

export interface MappedFont {
  font: Font;
  mapping: FontMapping;
}

/** The sounds that a song asks for, so that a font can be built from no more than these. */
export interface FontUsage {
  instruments: { program: number; bank: number; keys: number[] }[];
  drums: { program: number; key: number }[];
}
