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
