// The names that every text knows without defining them.

import { EFFECTS_OPERAND, KEY_RATIOS } from "../../../driver/index.js";

const FLAT_NAMES = ["C", "DF", "D", "EF", "E", "F", "GF", "G", "AF", "A", "BF", "B"];

/** Key 0 is A0. */
const SEMITONES_BELOW_KEY_0 = 9;

/** The eleven keys below A0 are numbered after the highest. */
const LOWEST_KEY = -11;

/** The instruments from `EFFECTS_OPERAND` up, which no font holds. */
const FONTLESS = [
  "SFX",
  "DRUM",
  "SAWTOOTH",
  "TRIANGLE",
  "SINE",
  "SQUARE",
  "NOISE",
  "BELL",
  "8PULSE",
  "4PULSE",
  "ASM_NOISE",
];

const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["FALSE", 0],
  ["TRUE", 1],
  ["LDSAMPLE_INST", 0],
  ["LDSAMPLE_SFX", 1],
  ...FONTLESS.map((name, index): [string, number] => [`FONTANY_INSTR_${name}`, EFFECTS_OPERAND + index]),
]);

export function keyName(key: number): string | undefined {
  if (key >= KEY_RATIOS.length + LOWEST_KEY) return undefined;
  const semitones = key + SEMITONES_BELOW_KEY_0;
  return `PITCH_${FLAT_NAMES[semitones % 12]}${Math.floor(semitones / 12)}`;
}

export function instrumentName(operand: number): string | undefined {
  const name = FONTLESS[operand - EFFECTS_OPERAND];
  return name && `FONTANY_INSTR_${name}`;
}

/** The key of a name such as `C4`, `F#3`, `Bb2` or `PITCH_EF5`. */
export function keyOfName(name: string): number | undefined {
  const match = /^(?:PITCH_)?([A-G])([#S]|[BF])?(\d|10|NEG1)$/.exec(name.toUpperCase());
  if (!match) return undefined;
  const [, letter, accidental, octave] = match;
  const shift = accidental === undefined ? 0 : "#S".includes(accidental) ? 1 : -1;
  const key =
    12 * (octave === "NEG1" ? -1 : Number(octave)) + FLAT_NAMES.indexOf(letter) + shift - SEMITONES_BELOW_KEY_0;
  const exists = key >= LOWEST_KEY && key < KEY_RATIOS.length + LOWEST_KEY;
  return exists ? (key + KEY_RATIOS.length) % KEY_RATIOS.length : undefined;
}

export function builtinValue(name: string): number | undefined {
  const numbered =
    /^(?:IO_PORT|SF\d+_(?:INST|DRUM|EFFECT))_(\d{1,3})$/i.exec(name) ?? /^Soundfont_(\d{1,3})_ID$/i.exec(name);
  return numbered ? Number(numbered[1]) : (CONSTANTS.get(name.toUpperCase()) ?? keyOfName(name));
}
