// Turns the offsets in a freshly loaded soundfont into pointers, in place.

import { isPointer, type Memory } from "../cpu.js";
import type { TableEntry } from "./catalog.js";
import { addressOf, hasFlag, mediumOf, moveSample, SampleField, SampleFlag, sizeOf } from "./sample.js";
import { DrumField, FontField, InstrumentField, regionsOf, TUNED_SAMPLE_BYTES } from "./soundfont.js";

/** Numbers from 126 mean drums, effects and waves. */
export const MAX_INSTRUMENTS = 126;

/** Where one of a font's two sample banks is. */
export interface BankLocation {
  id: number;
  address: number;
  medium: number;
}

class Relocation {
  readonly samples: number[] = [];

  constructor(
    private readonly memory: Memory,
    private readonly base: number,
    private readonly banks: readonly BankLocation[],
  ) {}

  /** Makes the word at `field` a pointer, unless it is one already. */
  link(field: number): number {
    const word = this.memory.s32(field);
    if (isPointer(word)) return word;
    const pointer = (this.base + word) | 0;
    this.memory.set32(field, pointer);
    return pointer;
  }

  /** The same for a field where 0 means nothing. */
  linkOptional(field: number): number {
    return this.memory.s32(field) === 0 ? 0 : this.link(field);
  }

  drum(drum: number): void {
    if (drum === 0 || this.memory.u8(drum + DrumField.Relocated) !== 0) return;
    this.tunedSample(drum + DrumField.TunedSample);
    this.link(drum + DrumField.Envelope);
    this.memory.set8(drum + DrumField.Relocated, 1);
  }

  instrument(instrument: number): void {
    if (instrument === 0 || this.memory.u8(instrument + InstrumentField.Relocated) !== 0) return;
    for (const region of regionsOf(this.memory, instrument)) this.tunedSample(region);
    this.link(instrument + InstrumentField.Envelope);
    this.memory.set8(instrument + InstrumentField.Relocated, 1);
  }

  // Original: AudioLoad_RelocateSample
  tunedSample(field: number): void {
    const { memory } = this;
    if (isPointer(memory.s32(field))) return;
    const sample = this.link(field);
    if (sizeOf(memory, sample) === 0 || hasFlag(memory, sample, SampleFlag.Relocated)) return;
    this.link(sample + SampleField.Loop);
    this.link(sample + SampleField.Book);
    // Any other medium means that the address is already absolute.
    const bank = this.banks[mediumOf(memory, sample)];
    if (bank !== undefined) moveSample(memory, sample, addressOf(memory, sample) + bank.address, bank.medium);
    memory.set8(sample, memory.u8(sample) | SampleFlag.Relocated);
    this.samples.push(sample);
  }
}

// Original: AudioLoad_RelocateFont
/** Notes the font's lists in `entry`, and gives the samples that were relocated, in order. */
export function relocateFont(memory: Memory, base: number, entry: TableEntry, banks: BankLocation[]): number[] {
  const relocation = new Relocation(memory, base, banks);
  const drums = entry.drumCount === 0 ? 0 : relocation.linkOptional(base + FontField.Drums);
  for (let i = 0; drums !== 0 && i < entry.drumCount; i++) relocation.drum(relocation.linkOptional(drums + 4 * i));

  const effects = entry.effectCount === 0 ? 0 : relocation.linkOptional(base + FontField.Effects);
  for (let i = 0; effects !== 0 && i < entry.effectCount; i++) {
    const effect = effects + i * TUNED_SAMPLE_BYTES;
    if (memory.s32(effect) !== 0) relocation.tunedSample(effect);
  }

  const instruments = base + FontField.Instruments;
  for (let i = 0; i < Math.min(entry.instrumentCount, MAX_INSTRUMENTS); i++) {
    relocation.instrument(relocation.linkOptional(instruments + 4 * i));
  }
  Object.assign(entry, { instruments, drums, effects });
  return relocation.samples;
}
