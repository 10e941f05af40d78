import { crc32 } from "../../../common/bytes.js";
import type { TunedSample } from "../../data/font.js";

/**
 * The built-in font's instruments. The first sixteen are of the same kinds as in the games' orchestra, font 3, which
 * leaves slot 9 empty. Slots past the last repeat those sixteen.
 */
export const INSTRUMENT = {
  flute: 0,
  oboe: 1,
  clarinet: 2,
  bassoon: 3,
  horn: 4,
  trumpet: 5,
  trombone: 6,
  tuba: 7,
  glockenspiel: 8,
  ocarina: 9,
  strings: 10,
  softStrings: 11,
  pizzicato: 12,
  piano: 13,
  harp: 14,
  marimba: 15,
  organ: 16,
  guitar: 17,
  bass: 18,
  choir: 19,
  pad: 20,
  squareLead: 21,
  sawLead: 22,
  bell: 23,
  electricPiano: 24,
  harpsichord: 25,
  vibraphone: 26,
  saxophone: 27,
  electricGuitar: 28,
  timpani: 29,
} as const;

export type InstrumentName = keyof typeof INSTRUMENT;

/** Drums below `firstSlot` are laid out as in font 3. From there on stands a General MIDI kit, a slot for each key. */
export const KIT = { firstSlot: 64, firstKey: 27, lastKey: 87 } as const;

/** Tells one of the built-in font's sounds from any other, whatever font and slot it has been copied to. */
export function soundMark({ sample, tuning }: TunedSample, decayIndex: number, pan?: number): string {
  return [crc32(sample.data.subarray(0, 256)), tuning.toFixed(4), decayIndex, pan].join();
}
