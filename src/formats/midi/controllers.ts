import type { Control } from "../../data/score.js";

export const CONTROLLER = {
  bank: 0,
  modulation: 1,
  dataEntry: 6,
  volume: 7,
  pan: 10,
  expression: 11,
  bankFine: 32,
  dataEntryFine: 38,
  pedal: 64,
  reverb: 91,
  privateParameterFine: 98,
  privateParameter: 99,
  parameterFine: 100,
  parameter: 101,
  soundOff: 120,
  reset: 121,
  notesOff: 123,
} as const;

/** The controls that are one controller each. */
export const PLAIN_CONTROLS = [
  "volume",
  "expression",
  "pan",
  "modulation",
  "reverb",
  "pedal",
] as const satisfies Control[];

/** Registered parameters. */
export const PARAMETER = { bendRange: 0, fineTuning: 1, coarseTuning: 2, none: 0x3fff } as const;

export const DRUM_CHANNEL = 9;
export const DEFAULT_BEND_RANGE = 2;
/** The wheel runs from minus this to one short of it. */
export const WHEEL_SPAN = 8192;
export const MICROSECONDS_PER_MINUTE = 60_000_000;

/** What a system exclusive event means here. */
export type Sysex =
  | { kind: "reset"; xg: boolean }
  | { kind: "volume"; value: number }
  | { kind: "drums"; channel: number; drums: boolean };

const ANY = -1;
const GM_RESET = [0x7e, ANY, 0x09];
const MASTER_VOLUME = [0x7f, ANY, 0x04, 0x01, ANY, ANY];
const GS_RESET = [0x41, ANY, 0x42, 0x12, 0x40, 0x00, 0x7f];
const XG_RESET = [0x43, ANY, 0x4c, 0x00, 0x00, 0x7e];
const GS_DRUM_PART = [0x41, ANY, 0x42, 0x12, 0x40, ANY, 0x15, ANY];
const XG_DRUM_PART = [0x43, ANY, 0x4c, 0x08, ANY, 0x07, ANY];

/** GS numbers its parts with the drum channel first. */
const GS_PART_CHANNELS = [DRUM_CHANNEL, 0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15];

/** `data` is what follows the length. */
export function readSysex(data: ArrayLike<number>): Sysex | undefined {
  const matches = (pattern: number[]): boolean =>
    data.length >= pattern.length && pattern.every((byte, index) => byte === ANY || byte === data[index]);
  if (matches(GM_RESET) || matches(GS_RESET) || matches(XG_RESET)) return { kind: "reset", xg: matches(XG_RESET) };
  if (matches(MASTER_VOLUME)) return { kind: "volume", value: data[5] & 0x7f };
  if (matches(XG_DRUM_PART)) return { kind: "drums", channel: data[4] & 0x0f, drums: data[6] !== 0 };
  if (!matches(GS_DRUM_PART) || data[5] >> 4 !== 1) return undefined;
  return { kind: "drums", channel: GS_PART_CHANNELS[data[5] & 0x0f], drums: data[7] !== 0 };
}

export const GM_RESET_SYSEX = [0x7e, 0x7f, 0x09, 0x01, 0xf7];

export const masterVolumeSysex = (value: number): number[] => [0x7f, 0x7f, 0x04, 0x01, 0, value, 0xf7];

/** The GS message that makes a channel play drums, or stop playing them. */
export function drumPartSysex(channel: number, drums: boolean): number[] {
  const body = [0x40, 0x10 | GS_PART_CHANNELS.indexOf(channel), 0x15, Number(drums)];
  const checksum = -body.reduce((sum, byte) => sum + byte) & 0x7f;
  return [0x41, 0x10, 0x42, 0x12, ...body, checksum, 0xf7];
}
