import { MAX_INSTRUMENTS } from "../../../driver/index.js";
import { FONT_STRUCT_SIZE, MAX_SPEED, MIDDLE_C_KEY, MIDI_KEY_OF_NOTE_0 } from "../../data/font.js";
import type { Zone } from "./zone.js";

/** A zone as the driver will play it. */
export interface Playback {
  zone: Zone;
  /** How many times the clip's rate is halved to stay under the driver's ceiling. */
  octaves: number;
  /** For the clip at its own rate. */
  tuning: number;
  transpose: number;
}

/** One preset's zone for each key that the song plays on it. */
export type KeyZones = ReadonlyMap<number, Zone>;

/** Leaves room under the ceiling to bend up by two semitones. */
const FASTEST = MAX_SPEED / 2 ** (2 / 12);
const MAX_OCTAVES = 6;
/** Lifts the keys below the driver's lowest note into its range. */
const LOW_KEY_TRANSPOSE = 24;
/** The smaller of the randomizers' font caches. */
const FONT_BUDGET = 0x4800;
/** A header, a code book of four predictors, and a loop. */
const SAMPLE_BYTES = FONT_STRUCT_SIZE.sample + 0x90 + 0x30;
/** An instrument or drum, its place in the list, and the longest envelope. */
const ENTRY_BYTES = FONT_STRUCT_SIZE.instrument + 4 + 40;

export const clipKey = ({ zone, octaves }: Playback): string => `${zone.clip.id} ${octaves}`;

/** Equal for keys that can share an instrument. */
export const playbackKey = ({ zone, octaves, tuning, transpose }: Playback): string =>
  `${zone.id} ${octaves} ${transpose} ${Math.round(12000 * Math.log2(tuning))}`;

/** Undefined where the zone asks for a speed at which nothing of the clip would be left. */
export function drumPlayback(zone: Zone, key: number): Playback | undefined {
  const tuning = zone.speedAt(key);
  const octaves = Math.max(0, Math.ceil(Math.log2(tuning / FASTEST)));
  return tuning > 0 && octaves <= MAX_OCTAVES ? { zone, octaves, tuning, transpose: 0 } : undefined;
}

function instrumentPlayback(zone: Zone, key: number): Playback | undefined {
  const fixed = drumPlayback(zone, key);
  const transpose = key < MIDI_KEY_OF_NOTE_0 ? LOW_KEY_TRANSPOSE : 0;
  return fixed && { ...fixed, transpose, tuning: fixed.tuning * 2 ** ((MIDDLE_C_KEY - key - transpose) / 12) };
}

/** The keys of each zone, from the lowest zone up. */
function groupKeys(zones: KeyZones): number[][] {
  const groups = new Map<string, number[]>();
  for (const [key, { id }] of [...zones].sort(([a], [b]) => a - b)) groups.set(id, [...(groups.get(id) ?? []), key]);
  return [...groups.values()];
}

export const zoneCount = (zones: KeyZones): number => groupKeys(zones).length;

/** Plays every key from at most `limit` zones, evenly spread; a key whose own is not kept stretches the nearest. */
function planPreset(zones: KeyZones, limit: number): Map<number, Playback> {
  const groups = groupKeys(zones);
  const count = Math.min(limit, groups.length);
  const kept = Array.from({ length: count }, (_, i) => groups[Math.floor(((i + 0.5) * groups.length) / count)]);
  const plan = new Map<number, Playback>();
  for (const key of zones.keys()) {
    const distance = (group: number[]): number => Math.min(...group.map((member) => Math.abs(member - key)));
    const nearest = kept.reduce((best, group) => (distance(group) < distance(best) ? group : best));
    // A zone's envelope may vary with the key, and the middle one suits them all best.
    const playback = instrumentPlayback(zones.get(nearest[nearest.length >> 1]) as Zone, key);
    if (playback) plan.set(key, playback);
  }
  return plan;
}

function fits(instruments: readonly Playback[], drums: readonly Playback[]): boolean {
  const slots = new Set(instruments.map(playbackKey)).size;
  const samples = new Set([...instruments, ...drums].map(clipKey)).size;
  return slots <= MAX_INSTRUMENTS && samples * SAMPLE_BYTES + (slots + drums.length) * ENTRY_BYTES <= FONT_BUDGET;
}

/** Plans every preset with as many key zones as the font has room for, and at least one. */
export function planPresets(
  presets: readonly KeyZones[],
  drums: readonly Playback[],
): { plans: Map<number, Playback>[]; zoneLimit: number } {
  const planAll = (limit: number): Map<number, Playback>[] => presets.map((zones) => planPreset(zones, limit));
  let [zoneLimit, tooMany] = [1, Math.max(1, ...presets.map(zoneCount)) + 1];
  while (tooMany - zoneLimit > 1) {
    const middle = Math.ceil((zoneLimit + tooMany) / 2);
    if (
      fits(
        planAll(middle).flatMap((plan) => [...plan.values()]),
        drums,
      )
    )
      zoneLimit = middle;
    else tooMany = middle;
  }
  return { plans: planAll(zoneLimit), zoneLimit };
}
