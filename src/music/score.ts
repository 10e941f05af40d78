/**
 * A piece of music, whatever it was read from. Readers make one; the compiler and the MIDI writer take one.
 * Times are whole ticks, and every list is in tick order. For times in milliseconds, use 500 ticks a beat at 120 BPM.
 */
export interface Score {
  title?: string;
  ticksPerBeat: number;
  /** Beats a minute, not necessarily whole. `DEFAULT_BPM` holds until the first. */
  tempos: Change[];
  /** Where the piece ends or turns back. Notes start before this, but may ring past it. */
  length: number;
  /** Where it turns back to. Without this it plays once. */
  loopStart?: number;
  parts: Part[];
  /** What the reader could not carry over. */
  warnings: string[];
}

/** Notes that share a set of controls. */
export interface Part {
  name?: string;
  /** From 0 to 15: where the source had it. Writers keep it there if they can. */
  channel: number;
  notes: Note[];
  controls: Controls;
}

export interface Note {
  tick: number;
  /** Until release, with any sustain pedal worked in. */
  length: number;
  /** 60 is middle C. */
  key: number;
  /** From 1 to 127. Amplitude follows its square. */
  velocity: number;
  patch: Patch;
}

/** Which sound a note asks for. In a drum kit, the key picks the drum. */
export interface Patch {
  bank: number;
  program: number;
  drums: boolean;
}

export interface Change {
  tick: number;
  value: number;
}

/**
 * Each control's value until its first change. `bend` is in semitones. The others run from 0 to 127, as in MIDI:
 * amplitude follows the square of `volume` and of `expression`, and full `modulation` is a vibrato of ±50 cents.
 */
export const CONTROL_DEFAULTS = { volume: 100, expression: 127, pan: 64, bend: 0, modulation: 0, reverb: 0 } as const;

export type Control = keyof typeof CONTROL_DEFAULTS;
export type Controls = Record<Control, Change[]>;

export const CONTROLS = Object.keys(CONTROL_DEFAULTS) as readonly Control[];
export const DEFAULT_BPM = 120;
export const CHANNEL_COUNT = 16;

export function emptyPart(channel: number): Part {
  return {
    channel,
    notes: [],
    controls: { volume: [], expression: [], pan: [], bend: [], modulation: [], reverb: [] },
  };
}
