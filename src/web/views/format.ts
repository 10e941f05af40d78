import { clockTime, hex } from "../../../common/text.js";
import type { SongInfo } from "../engine/deck.js";

const KEY_NAMES = ["C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"];
const METER_RANGE_DB = 48;

/** For a MIDI key: 60 is C4. */
export function keyName(key: number): string {
  return `${KEY_NAMES[key % 12]}${Math.floor(key / 12) - 1}`;
}

export function isBlackKey(key: number): boolean {
  return KEY_NAMES[key % 12].length > 1;
}

/** By the game's own number where it has one, since a staged song's font is always font 0 of its cartridge. */
export function fontName({ gameFonts }: SongInfo, id: number): string {
  return gameFonts[id] === undefined ? `font ${id}` : `font ${hex(gameFonts[id], 2)}`;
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
