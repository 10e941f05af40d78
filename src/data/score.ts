/**
 * A piece of music, whatever it was read from. Readers make one; the compiler and the MIDI writer take one.
 * Times are whole ticks, and every list is in tick order. For times in milliseconds, use 500 ticks a beat at 120 BPM.
 */
export interface Score {
  title?: string;
  ticksPerBeat: number;
  /** Beats a minute, not necessarily whole. `DEFAULT_BPM` holds until the first. With none, the beat has no meaning. */
  tempos: Change[];
  /** Where the piece ends or turns back. Notes start before this, but may ring past it. */
  length: number;
  /** Where it turns back to. Without this it plays once. */
  loopStart?: number;
  /** The level of the whole piece, from 0 to 127, if the source sets one. */
  masterVolume?: {
    changes: Change[];
    /** The values are the sequence's volume as they stand. Otherwise they are lowered as far as headroom needs. */
    exact: boolean;
  };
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
  /** Its drums all sit at its pan, as the driver has it. Otherwise a kit keeps its spread and moves as a whole. */
  drumsAtPan?: boolean;
  /** A loop of its own in place of the score's, or null to play once while the others repeat. */
  loop?: Loop | null;
  /** The source's program changes and remaining controllers. They go back out to MIDI. */
  messages?: Message[];
}

export interface Loop {
  start: number;
  end: number;
}

export interface Message extends Change {
  controller: number | "program";
  /** The channel instruction that it stands for, in music that is written for the driver. */
  instruction?: { mnemonic: string; operands: number[] };
}

export interface Note {
  tick: number;
  /** Until the key is let go. The pedal may hold it longer. */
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
 * amplitude follows the square of `volume` and of `expression`, full `modulation` is a vibrato of ±50 cents, and the
 * `pedal` is down from 64.
 */
export const CONTROL_DEFAULTS = {
  volume: 100,
  expression: 127,
  pan: 64,
  bend: 0,
  modulation: 0,
  reverb: 0,
  pedal: 0,
} as const;

export type Control = keyof typeof CONTROL_DEFAULTS;
type Controls = Record<Control, Change[]>;

export const CONTROLS = Object.keys(CONTROL_DEFAULTS) as readonly Control[];
export const DEFAULT_BPM = 120;
export const CHANNEL_COUNT = 16;

export function emptyPart(channel: number): Part {
  return {
    channel,
    notes: [],
    controls: { volume: [], expression: [], pan: [], bend: [], modulation: [], reverb: [], pedal: [] },
  };
}

export function byTick(a: { tick: number }, b: { tick: number }): number {
  return a.tick - b.tick;
}

export function loopOf(score: Score, part?: Part): Loop | undefined {
  if (part?.loop !== undefined) return part.loop ?? undefined;
  return score.loopStart === undefined ? undefined : { start: score.loopStart, end: score.length };
}

/** The nearest value that a key, velocity or control can have. */
export function toSevenBits(value: number): number {
  return Math.min(127, Math.max(0, Math.round(value)));
}

export const TOO_SHORT_TO_LOOP = "it is too short to repeat, so --loop is ignored";

/** Makes a score that has no loop of its own turn back from `end` to its start. */
export function loopedScore(score: Score, end = score.length): Score {
  if (score.loopStart !== undefined) return score;
  if (end === 0) return { ...score, warnings: [...score.warnings, TOO_SHORT_TO_LOOP] };
  return { ...score, loopStart: 0, length: end };
}

export const FANFARE_ENDS = "A fanfare has to end, so it plays through once and its loop is left out";

/** The score with no loop, of its own or of any part. */
export function playedOnce(score: Score): Score {
  if (score.loopStart === undefined && score.parts.every(({ loop }) => !loop)) return score;
  const parts = score.parts.map((part) => ({ ...part, loop: undefined }));
  return { ...score, loopStart: undefined, parts, warnings: [...score.warnings, FANFARE_ENDS] };
}
