import { Sound } from "../../../driver/index.js";
import { INSTRUMENT } from "../../builtin/font/slots.js";
import { clockTime } from "../../check/finding.js";

const KEY_NAMES = ["C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"];
const METER_RANGE_DB = 48;

/** For a MIDI key: 60 is C4. */
export function keyName(key: number): string {
  return `${KEY_NAMES[key % 12]}${Math.floor(key / 12) - 1}`;
}

export function isBlackKey(key: number): boolean {
  return KEY_NAMES[key % 12].length > 1;
}

/** Only the built-in font has names for its instruments. */
export function soundName(sound: number, builtinFont: boolean): string {
  if (sound === Sound.Drums) return "drums";
  if (sound === Sound.Effects) return "effects";
  if (sound >= Sound.FirstReverb) return "reverb";
  if (sound >= Sound.FirstWave) return `wave ${sound - Sound.FirstWave}`;
  const slot = sound - Sound.FirstInstrument;
  const name = builtinFont ? Object.entries(INSTRUMENT).find(([, own]) => own === slot)?.[0] : undefined;
  return name?.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`) ?? `instrument ${slot}`;
}

/** Such as "1:05". */
export function wholeTime(seconds: number): string {
  return clockTime(Math.floor(seconds)).split(".")[0];
}

export function kibibytes(bytes: number): string {
  return `${(bytes / 1024).toFixed(1)} KiB`;
}

/** How much of a meter a level out of 1 fills. */
export function meterShare(level: number): number {
  return Math.max(0, 1 + (20 * Math.log10(level)) / METER_RANGE_DB);
}
