// Gives a reverb its memory and its settings, at a heap reset or, in Majora's Mask, while it runs.

import type { ReverbSpec } from "../config.js";
import type { Core } from "../core.js";
import { bitsOfFloat, type Memory, s8 } from "../cpu.js";
import { Resident } from "../data/resident.js";
import { DriverFault, divide } from "../fault.js";
import { Codec, LoopField, SampleField } from "../loading/sample.js";
import { TUNED_SAMPLE_BYTES, TUNING } from "../loading/soundfont.js";
import { BUS_BYTES } from "./dmem.js";
import { FILTER_BYTES, writeLowPass } from "./filter.js";
import type { Reverb, ReverbSide } from "./reverb.js";

const WINDOW_UNIT = 64;
const RESAMPLER_STATE_BYTES = 0x20;
const FILTER_STATE_BYTES = 0x40;
const SAMPLE_AND_LOOP_BYTES = 0x40;
const NAME = "reverbs";

// Original: AudioHeap_AllocZeroedAttemptExternal
/** Gives 0 if the heap is full, which a live change survives. */
function tryAllocZeroed({ heap, memory }: Core, size: number): number {
  const pointer = heap.misc.tryAlloc(NAME, size);
  if (pointer !== 0) memory.clear(pointer, size);
  return pointer;
}

function allocResamplerStates(core: Core, reverb: Reverb): void {
  const { left, right } = reverb;
  if (left.loadState !== 0 || (reverb.downsampleRate === 1 && !reverb.stretched)) return;
  left.loadState = tryAllocZeroed(core, RESAMPLER_STATE_BYTES);
  right.loadState = tryAllocZeroed(core, RESAMPLER_STATE_BYTES);
  left.saveState = tryAllocZeroed(core, RESAMPLER_STATE_BYTES);
  right.saveState = tryAllocZeroed(core, RESAMPLER_STATE_BYTES);
  if (right.saveState === 0) reverb.downsampleRate = 1;
}

function setLowPass(core: Core, side: ReverbSide, cutoff: number): void {
  if (cutoff !== 0 && side.taps === 0) {
    side.filterState = tryAllocZeroed(core, FILTER_STATE_BYTES);
    side.taps = core.heap.misc.tryAlloc(NAME, FILTER_BYTES);
  }
  side.filtered = cutoff !== 0 && side.taps !== 0;
  if (side.filtered) writeLowPass(core.memory, side.taps, cutoff);
}

const stored = (samples: number, downsampleRate: number): number =>
  divide(samples, downsampleRate, "the reverb's downsampling");

function ringLength({ game }: Core, { downsampleRate }: Reverb, window: number): number {
  return stored(Math.max(window, game.shortestReverbWindow) * WINDOW_UNIT, downsampleRate) & 0xffff;
}

function applySpec(reverb: Reverb, spec: ReverbSpec): void {
  reverb.downsampleRate = spec.downsampleRate;
  reverb.stretched = false;
  reverb.stretch = reverb.loadFraction = reverb.saveFraction = 0;
  reverb.decayRatio = spec.decayRatio;
  reverb.volume = spec.volume;
  reverb.subDelay = (spec.subDelay * WINDOW_UNIT) & 0xffff;
  reverb.subVolume = spec.subVolume;
  reverb.leakRightToLeft = spec.leakRightToLeft;
  reverb.leakLeftToRight = spec.leakLeftToRight;
  reverb.mixIntoReverb = s8(spec.mixIntoReverb);
  reverb.mixGain = spec.mixGain;
}

/** Scripts can name the left ring as instrument 0xC0 plus the reverb's index. */
function writeReverbSample(memory: Memory, index: number, { left, length }: Reverb): void {
  const tunedSample = Resident.ReverbInstruments + index * TUNED_SAMPLE_BYTES;
  const sample = Resident.ReverbSamples + index * SAMPLE_AND_LOOP_BYTES;
  const loop = sample + 16;
  memory.set32(tunedSample, sample);
  memory.set32(tunedSample + TUNING, bitsOfFloat(1));
  memory.set32(sample + SampleField.Flags, (Codec.Reverb << 28) | (2 * length));
  memory.set32(sample + SampleField.Address, left.ring);
  memory.set32(sample + SampleField.Loop, loop);
  memory.set32(loop + LoopField.End, length);
  memory.set32(loop + LoopField.Count, 1);
}

function finishSetUp(core: Core, index: number, spec: ReverbSpec): void {
  const reverb = core.reverbs[index];
  writeReverbSample(core.memory, index, reverb);
  setLowPass(core, reverb.left, spec.lowPassLeft);
  setLowPass(core, reverb.right, spec.lowPassRight);
}

// Original: AudioHeap_InitReverb (MM only)
export function setUpReverb(core: Core, index: number, spec: ReverbSpec): void {
  const { heap, memory, game } = core;
  const reverb = core.reverbs[index];
  const { left, right } = reverb;
  applySpec(reverb, spec);
  reverb.length = ringLength(core, reverb, spec.windowSize);
  reverb.capacity = stored(spec.windowSize, spec.downsampleRate) & 0xff;
  reverb.position = reverb.parity = left.loadState = left.taps = right.taps = 0;
  reverb.isNew = true;
  reverb.tasksToIgnore = 2;

  if (!game.cpuDownsamplesReverb) allocResamplerStates(core, reverb);
  left.ring = heap.misc.allocZeroed(memory, NAME, 2 * reverb.length);
  right.ring = heap.misc.allocZeroed(memory, NAME, 2 * reverb.length);
  if (game.cpuDownsamplesReverb && reverb.downsampleRate !== 1) {
    allocResamplerStates(core, reverb);
    for (let tick = 0; tick < core.timing.ticksPerTask; tick++) {
      for (const parity of [0, 1])
        reverb.item(tick, parity).toDownsample = heap.misc.allocZeroed(memory, NAME, BUS_BYTES);
    }
  }
  finishSetUp(core, index, spec);
}

/** A window longer than the one that the rings were made for is ignored. */
function setWindow(core: Core, reverb: Reverb, window: number): void {
  if (stored(Math.max(window, core.game.shortestReverbWindow), reverb.downsampleRate) > reverb.capacity) return;
  reverb.length = ringLength(core, reverb, window);
  if (reverb.position >= reverb.length) reverb.position = 0;
  allocResamplerStates(core, reverb);
}

function readSpec(memory: Memory, pointer: number): ReverbSpec {
  const half = (offset: number): number => memory.u16(pointer + offset);
  return {
    downsampleRate: memory.u8(pointer),
    windowSize: half(2),
    decayRatio: half(4),
    subDelay: half(6),
    subVolume: half(8),
    volume: half(10),
    leakRightToLeft: half(12),
    leakLeftToRight: half(14),
    mixIntoReverb: memory.u8(pointer + 16),
    mixGain: half(18),
    lowPassLeft: half(20),
    lowPassRight: half(22),
  };
}

function setAll(core: Core, index: number, spec: ReverbSpec): void {
  const reverb = core.reverbs[index];
  if (stored(spec.windowSize, spec.downsampleRate) > reverb.capacity) return;
  applySpec(reverb, spec);
  setWindow(core, reverb, spec.windowSize);
  finishSetUp(core, index, spec);
}

/** What a live change can set, in the order of the command's numbers. `all` takes a pointer to a whole spec. */
export const REVERB_SETTINGS = [
  "all",
  "windowSize",
  "decayRatio",
  "subVolume",
  "volume",
  "leakRightToLeft",
  "leakLeftToRight",
  "lowPassLeft",
  "lowPassRight",
  "stretch",
] as const;

export type ReverbSetting = (typeof REVERB_SETTINGS)[number];

// Original: AudioHeap_SetReverbData (MM only)
export function changeReverb(core: Core, index: number, setting: ReverbSetting | undefined, value: number): void {
  const reverb = core.reverbs[index];
  if (reverb === undefined) throw new DriverFault("bad-operand", `there is no reverb ${index}`);
  if (setting === "all") setAll(core, index, readSpec(core.memory, value));
  else if (setting === "windowSize") setWindow(core, reverb, value);
  else if (setting === "decayRatio") reverb.decayRatio = value & 0xffff;
  else if (setting === "subVolume") reverb.subVolume = value & 0xffff;
  else if (setting === "lowPassLeft") setLowPass(core, reverb.left, value);
  else if (setting === "lowPassRight") setLowPass(core, reverb.right, value);
  else if (setting === "stretch") Object.assign(reverb, { stretch: s8(value), stretched: value !== 0 });
  else if (setting !== undefined) reverb[setting] = value & 0xffff;
}
