// A reverb is a ring buffer in RDRAM for each side. This keeps track of where each tick reads and writes it.

import type { Core } from "../core.js";
import type { Memory } from "../cpu.js";
import { DriverFault, divide } from "../fault.js";
import { SIDE_BYTES } from "./dmem.js";

export const MAX_REVERBS = 4;
export const MAX_TICKS_PER_TASK = 16;

/** Deliberate: the game has room for five ticks a task, so with more the items of one task overlap the next one's. */
const ITEMS_PER_TASK = 5;
const FIRST_SUB_ITEM = 2 * ITEMS_PER_TASK;

// Original: ReverbRingBufferItem (MM: ReverbBufferEntry)
/** The part of the ring that one tick covers: `headBytes` from sample `start`, then `tailBytes` from sample 0. */
export class RingBufferItem {
  start = 0;
  headBytes = 0;
  tailBytes = 0;
  /** Samples in the ring, and in the tick. */
  stored = 0;
  played = 0;
  /** For a ring that is resampled on the way in and out. */
  loadPitch = 0;
  savePitch = 0;
  /** Pointer to where the RSP leaves this tick for the CPU to downsample. */
  toDownsample = 0;

  cover(start: number, stored: number, ringLength: number): void {
    const beyond = Math.max(start + stored - ringLength, 0);
    this.start = start;
    this.stored = stored;
    this.headBytes = 2 * (stored - beyond);
    this.tailBytes = 2 * beyond;
  }
}

export class ReverbSide {
  ring = 0;
  /** Pointers to the resampler's state for each direction. */
  loadState = 0;
  saveState = 0;
  filtered = false;
  taps = 0;
  filterState = 0;
}

// Original: SynthesisReverb
export class Reverb {
  left = new ReverbSide();
  right = new ReverbSide();
  /** In stored samples. */
  length = 0;
  position = 0;
  /** The longest window that a live change may ask for, in units of 64 stored samples. */
  capacity = 0;
  downsampleRate = 0;
  /** Samples that each tick stores more than it plays, which detunes the echoes. */
  stretch = 0;
  stretched = false;
  loadFraction = 0;
  saveFraction = 0;

  volume = 0;
  decayRatio = 0;
  leakRightToLeft = 0;
  leakLeftToRight = 0;
  subDelay = 0;
  subVolume = 0;
  /** Another reverb that this one is also mixed into, or -1. */
  mixIntoReverb = 0;
  mixGain = 0;

  /** Nothing has been stored yet, so the RSP's states start empty. */
  isNew = false;
  /** Tasks before the output of the first is there to be downsampled. */
  tasksToIgnore = 0;
  parity = 0;
  items = Array.from({ length: FIRST_SUB_ITEM + ITEMS_PER_TASK + MAX_TICKS_PER_TASK }, () => new RingBufferItem());

  item(tick: number, parity: number = this.parity): RingBufferItem {
    return this.items[parity * ITEMS_PER_TASK + tick];
  }

  subItem(tick: number): RingBufferItem {
    return this.items[FIRST_SUB_ITEM + this.parity * ITEMS_PER_TASK + tick];
  }

  endTask(): void {
    if (this.tasksToIgnore > 0) this.tasksToIgnore--;
    this.parity ^= 1;
  }
}

/** Stores every n-th sample of what the RSP left two tasks ago. */
function downsample(memory: Memory, { left, right, downsampleRate }: Reverb, item: RingBufferItem): void {
  const { start, headBytes, tailBytes, toDownsample } = item;
  const head = headBytes >> 1;
  for (let i = 0; i < head + (tailBytes >> 1); i++) {
    const from = toDownsample + 2 * i * downsampleRate;
    const to = 2 * (i < head ? start + i : i - head);
    memory.set16(left.ring + to, memory.u16(from));
    memory.set16(right.ring + to, memory.u16(from + SIDE_BYTES));
  }
}

const fixedPosition = (pitch: number, produced: number, fraction: number): number => 2 * pitch * produced + fraction;

/** The pitch at which the resampler, from `fraction`, takes exactly `consumed` samples to make `produced`. */
function exactPitch(consumed: number, produced: number, fraction: number): number {
  const guess = divide(consumed << 15, produced, "the length of a stretched reverb tick") & 0xffff;
  if (fixedPosition(guess, produced, fraction) >> 16 === consumed) return guess;
  const pitch = Math.ceil(((consumed << 16) - fraction) / (2 * produced));
  if (pitch < 0 || pitch > 0xffff)
    throw new DriverFault("bad-operand", "the reverb is stretched by more than an octave");
  return pitch;
}

function planStretch(reverb: Reverb, item: RingBufferItem, stored: number, played: number): void {
  item.loadPitch = exactPitch(stored, played, reverb.loadFraction);
  item.savePitch = exactPitch(played, stored, reverb.saveFraction);
  reverb.loadFraction = fixedPosition(item.loadPitch, played, reverb.loadFraction) & 0xffff;
  reverb.saveFraction = fixedPosition(item.savePitch, stored, reverb.saveFraction) & 0xffff;
}

// Original: AudioSynth_InitNextRingBuf (MM: AudioSynth_AddReverbBufferEntry)
/** Moves the ring on by one tick of `samples`. */
export function advanceReverb({ game, memory }: Core, reverb: Reverb, tick: number, samples: number): void {
  const { position, length, downsampleRate } = reverb;
  const item = reverb.item(tick);
  if (downsampleRate > 1 && game.cpuDownsamplesReverb && reverb.tasksToIgnore === 0) downsample(memory, reverb, item);

  const plain = (samples / downsampleRate) | 0;
  const stretched = reverb.stretched && downsampleRate === 1;
  const stored = stretched ? plain + reverb.stretch : plain;
  if (stretched) planStretch(reverb, item, stored, samples);
  item.cover(position, stored, length);
  item.played = samples;
  reverb.position = position + stored < length ? position + stored : position + stored - length;

  if (reverb.subDelay === 0) return;
  const tap = position + reverb.subDelay;
  reverb.subItem(tick).cover(tap < length ? tap : tap - length, plain, length);
}
