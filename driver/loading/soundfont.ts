// Finds instruments, drums and effects in a soundfont in RDRAM. Each lookup gives a pointer, or 0.

import type { Core } from "../core.js";
import { isPointer, type Memory } from "../cpu.js";
import { NONE, Table, type TableEntry } from "./catalog.js";

export const FontField = { Drums: 0, Effects: 4, Instruments: 8 } as const;
export const DrumField = { ReleaseRate: 0, Pan: 1, Relocated: 2, TunedSample: 4, Envelope: 12 } as const;
export const InstrumentField = {
  Relocated: 0,
  LowestKey: 1,
  HighestKey: 2,
  ReleaseRate: 3,
  Envelope: 4,
  Low: 8,
  Middle: 16,
  High: 24,
} as const;

/** A tuned sample is a pointer to a sample and a float. An effect is nothing more. */
export const TUNED_SAMPLE_BYTES = 8;
export const TUNING = 4;

/** Loads name any sound of a font by one number. */
const FIRST_DRUM = 0x80;
export const FIRST_EFFECT = 0x100;

export function loadedFont({ catalog }: Core, font: number): TableEntry | null {
  return font !== NONE && catalog.isLoaded(Table.Fonts, font) ? catalog.entry(Table.Fonts, font) : null;
}

// Original: Audio_GetInstrumentInner (MM: AudioPlayback_GetInstrumentInner)
export function findInstrument(core: Core, font: number, index: number): number {
  const entry = loadedFont(core, font);
  return entry === null || index >= entry.instrumentCount ? 0 : core.memory.s32(entry.instruments + 4 * index);
}

// Original: Audio_GetDrum (MM: AudioPlayback_GetDrum)
export function findDrum(core: Core, font: number, index: number): number {
  const entry = loadedFont(core, font);
  if (entry === null || index >= entry.drumCount || !isPointer(entry.drums)) return 0;
  return core.memory.s32(entry.drums + 4 * index);
}

// Original: Audio_GetSoundEffect (MM: AudioPlayback_GetSoundEffect)
export function findEffect(core: Core, font: number, index: number): number {
  const entry = loadedFont(core, font);
  if (entry === null || index >= entry.effectCount || !isPointer(entry.effects)) return 0;
  const effect = entry.effects + index * TUNED_SAMPLE_BYTES;
  return core.memory.s32(effect) === 0 ? 0 : effect;
}

// Original: AudioLoad_GetFontSample
/** The middle sample of an instrument, or that of a drum or effect. */
export function findSample(core: Core, font: number, sound: number): number {
  const { memory } = core;
  const follow = (pointer: number, field: number): number => (pointer === 0 ? 0 : memory.s32(pointer + field));
  if (sound < FIRST_DRUM) return follow(findInstrument(core, font, sound), InstrumentField.Middle);
  if (sound < FIRST_EFFECT) return follow(findDrum(core, font, sound - FIRST_DRUM), DrumField.TunedSample);
  return follow(findEffect(core, font, sound - FIRST_EFFECT), 0);
}

// Original: Audio_GetInstrumentTunedSample (MM: AudioPlayback_GetInstrumentTunedSample)
export function regionForKey(memory: Memory, instrument: number, key: number): number {
  if (key < memory.u8(instrument + InstrumentField.LowestKey)) return instrument + InstrumentField.Low;
  if (key > memory.u8(instrument + InstrumentField.HighestKey)) return instrument + InstrumentField.High;
  return instrument + InstrumentField.Middle;
}

/** The tuned samples that an instrument uses, from low to high. */
export function regionsOf(memory: Memory, instrument: number): number[] {
  const regions = [instrument + InstrumentField.Middle];
  if (memory.u8(instrument + InstrumentField.LowestKey) !== 0) regions.unshift(instrument + InstrumentField.Low);
  if (memory.u8(instrument + InstrumentField.HighestKey) !== 0x7f) regions.push(instrument + InstrumentField.High);
  return regions;
}

// Original: AudioLoad_GetSamplesForFont, AudioLoad_AddToSampleSet, AudioLoad_AddUsedSample
/** Every use of a sample in the font. The order decides where preloaded samples land. */
export function samplesOf(core: Core, font: number): number[] {
  const { memory } = core;
  const { instrumentCount, drumCount, effectCount } = core.catalog.entry(Table.Fonts, font);
  const tuned: number[] = [];
  for (let i = 0; i < instrumentCount; i++) {
    const instrument = findInstrument(core, font, i);
    if (instrument === 0) continue;
    const middle = instrument + InstrumentField.Middle;
    tuned.push(...regionsOf(memory, instrument).filter((region) => region !== middle), middle);
  }
  for (let i = 0; i < drumCount; i++) {
    const drum = findDrum(core, font, i);
    if (drum !== 0) tuned.push(drum + DrumField.TunedSample);
  }
  for (let i = 0; i < effectCount; i++) tuned.push(findEffect(core, font, i));
  return tuned.map((pointer) => pointer && memory.s32(pointer)).filter((sample) => sample !== 0);
}
