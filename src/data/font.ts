/** How a sample's data is stored. The driver plays only the first three; the others give silence. */
export const CODECS = ["adpcm", "pcm8", "pcm16-in-memory", "small-adpcm", "reverb", "pcm16"] as const;
export type Codec = (typeof CODECS)[number];

/** VADPCM predictors. Each has `order` rows of eight 5.11 fixed-point coefficients. */
export interface CodeBook {
  order: number;
  coefficients: Int16Array;
}

/** Positions count decoded samples, and `end` is the first one left out. */
export interface Loop {
  start: number;
  end: number;
  /** The driver does not count: it repeats for ever, except that Majora's Mask takes 2 as "until release". */
  count: number;
  /** The decoded frame that holds `start`. On each pass the driver plays this, and decodes on from it. */
  state: Int16Array;
}

export const LOOP_FOR_EVER = 0xffffffff;

export interface Sample {
  codec: Codec;
  /** Empty where a font was read without this sample's data. */
  data: Uint8Array;
  book: CodeBook;
  /** In decoded samples. */
  length: number;
  loop?: Loop;
  /** Asks the driver to copy the data to RAM when the font loads. */
  preload?: boolean;
}

export interface TunedSample {
  sample: Sample;
  /** Playback speed, where 1 is 32000 Hz: at middle C for an instrument, and always for a drum or effect. */
  tuning: number;
}

/** Moves to the level `(value / 32767)²` over `delay` 240ths of a second. A delay below 1 is an `ENVELOPE_COMMAND`. */
export interface EnvelopePoint {
  delay: number;
  value: number;
}

/** Ends with a command. */
export type Envelope = readonly EnvelopePoint[];

export const ENVELOPE_COMMAND = { stop: 0, hold: -1, goTo: -2, restart: -3 } as const;

export interface Instrument {
  envelope: Envelope;
  /** Speed of the fade after a note ends: see `releaseSeconds`. */
  decayIndex: number;
  /** Notes below this play `low`. */
  lowestNormalNote: number;
  /** Notes above this play `high`. */
  highestNormalNote: number;
  low?: TunedSample;
  normal: TunedSample;
  high?: TunedSample;
}

export interface Drum extends TunedSample {
  envelope: Envelope;
  decayIndex: number;
  /** 0 is left, 64 centre, 127 right. */
  pan: number;
}

/** A sound font. Each list is indexed as sequences index it, and may have empty slots. */
export interface Font {
  instruments: (Instrument | undefined)[];
  drums: (Drum | undefined)[];
  effects: (TunedSample | undefined)[];
}

/** The lengths of a font's lists, which stand in the font table and not in the font. */
export interface FontCounts {
  instruments: number;
  drums: number;
  effects: number;
}

export const KEY_REGIONS = ["low", "normal", "high"] as const;
export type KeyRegion = (typeof KEY_REGIONS)[number];

/** As many as a note can name without transposition. */
export const DRUM_SLOTS = 64;
export const HIGHEST_NOTE = 127;
/** The driver's note 0 is this MIDI key, so middle C is note 39. */
export const MIDI_KEY_OF_NOTE_0 = 21;
export const MIDDLE_C_KEY = 60;
/** The rate at which a tuning of 1 plays. */
export const TUNING_RATE = 32000;
/** The driver plays no sample faster than this: two octaves above a tuning of 1. */
export const MAX_SPEED = 3.99996;

/** Sizes in bytes of the structures of a font file. */
export const FONT_STRUCT_SIZE = { instrument: 0x20, drum: 0x10, effect: 8, sample: 0x10 } as const;

/** The tuning at which a recording of MIDI key `rootKey`, which may be fractional, is in tune on an instrument. */
export function tuningFor(sampleRate: number, rootKey: number = MIDDLE_C_KEY): number {
  return Math.fround((sampleRate / TUNING_RATE) * 2 ** ((MIDDLE_C_KEY - rootKey) / 12));
}

/** An instrument that plays one sample over the whole keyboard. */
export function singleRegionInstrument(normal: TunedSample, envelope: Envelope, decayIndex: number): Instrument {
  return { envelope, decayIndex, lowestNormalNote: 0, highestNormalNote: HIGHEST_NOTE, normal };
}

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
