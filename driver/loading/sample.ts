// The header of a sample, as it lies in a soundfont in RDRAM.

import type { Memory } from "../cpu.js";

/** Where data lives. Before relocation, a sample's medium is 0 or 1 instead, for its font's first or second bank. */
export const Medium = {
  Ram: 0,
  /** Stubbed out in both games: nothing arrives from it. */
  Unknown: 1,
  Cart: 2,
  Disk: 3,
  /** Majora's Mask only: a table entry that the game has pointed at RAM, to be copied into a cache. */
  RamUnloaded: 5,
} as const;

export const Codec = { Adpcm: 0, Pcm8: 1, Pcm16InMemory: 2, SmallAdpcm: 3, Reverb: 4, Pcm16: 5, Undecoded: 7 } as const;

export const SampleField = { Flags: 0, Address: 4, Loop: 8, Book: 12 } as const;
export const SampleFlag = { Relocated: 1, Preload: 2 } as const;
export const LoopField = { Start: 0, End: 4, Count: 8, SampleEnd: 12, State: 16 } as const;
export const BookField = { Order: 0, Predictors: 4, Coefficients: 8 } as const;

export const codecOf = (memory: Memory, sample: number, mask: number): number => (memory.u8(sample) >> 4) & mask;
export const mediumOf = (memory: Memory, sample: number): number => (memory.u8(sample) >> 2) & 3;
export const sizeOf = (memory: Memory, sample: number): number => memory.s32(sample) & 0xffffff;
export const addressOf = (memory: Memory, sample: number): number => memory.s32(sample + SampleField.Address);
export const loopOf = (memory: Memory, sample: number): number => memory.s32(sample + SampleField.Loop);

export function hasFlag(memory: Memory, sample: number, flag: number): boolean {
  return (memory.u8(sample) & flag) !== 0;
}

export function wantsPreload(memory: Memory, sample: number): boolean {
  if (!hasFlag(memory, sample, SampleFlag.Preload)) return false;
  return sizeOf(memory, sample) !== 0 && mediumOf(memory, sample) !== Medium.Ram;
}

/** Says where the sample's data is from now on. */
export function moveSample(memory: Memory, sample: number, address: number, medium: number): void {
  memory.set32(sample + SampleField.Address, address);
  memory.set8(sample, (memory.u8(sample) & ~0x0c) | ((medium & 3) << 2));
}
