// The commands that bring a reverb's ring buffer onto the wet bus before its voices, and store the bus after them.

import type { Core } from "../core.js";
import { align16 } from "../cpu.js";
import { MAX_TICK_SAMPLES } from "../timing.js";
import { SoundMode } from "../voices/sample-state.js";
import type { CommandList } from "./command-list.js";
import { BUS_BYTES, SIDE_BYTES } from "./dmem.js";
import type { Reverb, ReverbSide, RingBufferItem } from "./reverb.js";

/** The smallest transfer, to which RDRAM addresses must also be aligned here. */
const LINE = 16;

/** Both the resampler and the filter take 1 for "start empty". */
const initFlag = (reverb: Reverb): number => (reverb.isNew ? 1 : 0);

const at = ({ ring }: ReverbSide, sample: number): number => ring + 2 * (sample & 0xffff);

// Original: AudioSynth_LoadRingBufferPart (MM: AudioSynth_LoadReverbSamplesImpl)
function loadSides(list: CommandList, { left, right }: Reverb, bus: number, sample: number, size: number): void {
  list.load(bus, at(left, sample), size);
  list.load(bus + SIDE_BYTES, at(right, sample), size);
}

// Original: AudioSynth_SaveRingBufferPart (MM: AudioSynth_SaveReverbSamplesImpl)
function saveSides(list: CommandList, { left, right }: Reverb, bus: number, sample: number, size: number): void {
  list.save(bus, at(left, sample), size);
  list.save(bus + SIDE_BYTES, at(right, sample), size);
}

// Original: AudioSynth_LoadRingBuffer1, AudioSynth_LoadRingBuffer1AtTemp, AudioSynth_LoadRingBuffer2
// (MM: AudioSynth_LoadDefaultReverbSamples, AudioSynth_LoadMixedReverbSamples, AudioSynth_LoadSubReverbSamples)
function loadItem(list: CommandList, reverb: Reverb, item: RingBufferItem, bus: number): void {
  loadSides(list, reverb, bus, item.start, item.headBytes);
  if (item.tailBytes !== 0) loadSides(list, reverb, bus + item.headBytes, 0, item.tailBytes);
}

// Original: AudioSynth_SaveRingBuffer1AtTemp (MM: AudioSynth_SaveMixedReverbSamples)
function saveItem(list: CommandList, reverb: Reverb, item: RingBufferItem, bus: number): void {
  saveSides(list, reverb, bus, item.start, item.headBytes);
  if (item.tailBytes !== 0) saveSides(list, reverb, bus + item.headBytes, 0, item.tailBytes);
}

// Original: func_800DB828 (MM: AudioSynth_LoadResampledReverbSamples)
function loadResampled({ list, dmem }: Core, reverb: Reverb, item: RingBufferItem, pitch: number): void {
  const lead = item.start & 7;
  const headEnd = align16(2 * lead + item.headBytes);
  loadSides(list, reverb, dmem.wetTemp, item.start - lead, SIDE_BYTES);
  if (item.tailBytes !== 0) loadSides(list, reverb, dmem.wetTemp + headEnd, 0, SIDE_BYTES - headEnd);
  const input = dmem.wetTemp + 2 * lead;
  list.resample(input, dmem.wetLeft, 2 * item.played, pitch, initFlag(reverb), reverb.left.loadState);
  list.resample(input + SIDE_BYTES, dmem.wetRight, 2 * item.played, pitch, initFlag(reverb), reverb.right.loadState);
}

// Original: AudioSynth_SaveBufferOffset (MM: AudioSynth_SaveResampledReverbSamplesImpl)
/** Saves any range by first filling its first and last lines out with what RDRAM holds. */
function saveUnaligned({ list, dmem }: Core, from: number, pointer: number, size: number): void {
  const before = pointer & (LINE - 1);
  const intoLast = (pointer + size) & (LINE - 1);
  const scratch = dmem.voice;
  let source = from;
  let length = size;
  if (intoLast !== 0) {
    list.load(scratch, pointer + size - intoLast, LINE);
    list.move(source, scratch + LINE, size);
    list.move(scratch + intoLast, scratch + LINE + size, LINE - intoLast);
    source = scratch + LINE;
    length += LINE - intoLast;
  }
  if (before !== 0) {
    list.load(scratch, pointer - before, LINE);
    list.move(source, scratch + before, length);
    source = scratch;
  }
  list.save(source, pointer - before, length + before);
}

// Original: func_800DB680 (MM: AudioSynth_SaveResampledReverbSamples)
function saveStretched(core: Core, reverb: Reverb, side: ReverbSide, item: RingBufferItem, bus: number): void {
  const { list, dmem } = core;
  list.move(bus, dmem.wetTemp, 2 * item.played);
  list.resample(dmem.wetTemp, dmem.wetScratch, 2 * item.stored, item.savePitch, initFlag(reverb), side.saveState);
  saveUnaligned(core, dmem.wetScratch, at(side, item.start), item.headBytes);
  if (item.tailBytes !== 0) saveUnaligned(core, dmem.wetScratch + item.headBytes, side.ring, item.tailBytes);
}

function saveDecimated(core: Core, reverb: Reverb, { start, headBytes, tailBytes }: RingBufferItem): void {
  const { left, right, downsampleRate } = reverb;
  const { wetLeft, wetRight } = core.dmem;
  for (let factor = downsampleRate, samples = MAX_TICK_SAMPLES; factor >= 2; factor >>= 1, samples >>= 1) {
    core.list.decimate(wetLeft, wetLeft, samples);
    core.list.decimate(wetRight, wetRight, samples);
  }
  if (headBytes !== 0) {
    saveUnaligned(core, wetLeft, at(left, start), headBytes);
    saveUnaligned(core, wetRight, at(right, start), headBytes);
  }
  if (tailBytes !== 0) {
    saveUnaligned(core, wetLeft + headBytes, left.ring, tailBytes);
    saveUnaligned(core, wetRight + headBytes, right.ring, tailBytes);
  }
}

// Original: AudioSynth_LoadReverbSamples, func_800DB4E4 (MM: AudioSynth_LoadDownsampledReverbSamples)
function loadReverbSamples(core: Core, reverb: Reverb, item: RingBufferItem): void {
  if (reverb.downsampleRate !== 1) loadResampled(core, reverb, item, (0x8000 / reverb.downsampleRate) | 0);
  else if (reverb.stretched) loadResampled(core, reverb, item, item.loadPitch);
  else loadItem(core.list, reverb, item, core.dmem.wetLeft);
}

// Original: AudioSynth_SaveReverbSamples
function saveReverbSamples(core: Core, reverb: Reverb, item: RingBufferItem): void {
  const { list, dmem } = core;
  if (reverb.downsampleRate !== 1) {
    if (core.game.cpuDownsamplesReverb) list.save(dmem.wetLeft, item.toDownsample, BUS_BYTES);
    else saveDecimated(core, reverb, item);
  } else if (reverb.stretched) {
    saveStretched(core, reverb, reverb.left, item, dmem.wetLeft);
    saveStretched(core, reverb, reverb.right, item, dmem.wetRight);
  } else {
    saveItem(list, reverb, item, dmem.wetLeft);
  }
  reverb.isNew = false;
}

// Original: AudioSynth_MaybeMixRingBuffer1 (MM: AudioSynth_MixOtherReverbIndex)
function mixIntoOtherReverb(core: Core, { mixIntoReverb, mixGain }: Reverb, tick: number): void {
  const { list, dmem, reverbs, reverbCount, game } = core;
  // Deliberate: Ocarina of Time also mixes into a reverb left over from an earlier spec, whose ring is now something else.
  if (mixIntoReverb < 0 || mixIntoReverb >= (game.mixesIntoReverbFirst ? reverbCount : reverbs.length)) return;
  const other = reverbs[mixIntoReverb];
  if (other.downsampleRate !== 1) return;
  loadItem(list, other, other.item(tick), dmem.wetTemp);
  list.mix(dmem.wetLeft, dmem.wetTemp, BUS_BYTES, mixGain);
  saveItem(list, other, other.item(tick), dmem.wetTemp);
}

function store(core: Core, reverb: Reverb, tick: number): void {
  const { mixesIntoReverbFirst } = core.game;
  if (mixesIntoReverbFirst) mixIntoOtherReverb(core, reverb, tick);
  saveReverbSamples(core, reverb, reverb.item(tick));
  if (!mixesIntoReverbFirst) mixIntoOtherReverb(core, reverb, tick);
}

// Original: AudioSynth_LeakReverb
function leak({ list, dmem }: Core, reverb: Reverb): void {
  list.move(dmem.wetLeft, dmem.wetScratch, SIDE_BYTES);
  list.mix(dmem.wetRight, dmem.wetLeft, SIDE_BYTES, reverb.leakRightToLeft);
  list.mix(dmem.wetScratch, dmem.wetRight, SIDE_BYTES, reverb.leakLeftToRight);
}

// Original: AudioSynth_MaybeLoadRingBuffer2 (MM: AudioSynth_LoadSubReverbSamplesWithoutDownsample)
/** With a sub-delay, the decayed samples are stored at once and the voices are added further along the ring. */
export function openReverb(core: Core, reverb: Reverb, tick: number): void {
  const { list, dmem } = core;
  loadReverbSamples(core, reverb, reverb.item(tick));
  list.mix(dmem.wetLeft, dmem.left, BUS_BYTES, reverb.volume);
  if (reverb.subDelay !== 0) list.move(dmem.wetLeft, dmem.wetTemp, BUS_BYTES);
  // Mixing a bus into itself at (decay - 1) leaves decay times the bus.
  list.mix(dmem.wetLeft, dmem.wetLeft, BUS_BYTES, reverb.decayRatio - 0x8000);
  const mayLeak = core.outputMode !== SoundMode.Mono || core.game.leaksInMono;
  if (mayLeak && (reverb.leakRightToLeft | reverb.leakLeftToRight) & 0xffff) leak(core, reverb);
  if (reverb.subDelay === 0) return;
  store(core, reverb, tick);
  if (reverb.downsampleRate === 1) loadItem(list, reverb, reverb.subItem(tick), dmem.wetLeft);
  list.mix(dmem.wetTemp, dmem.wetLeft, BUS_BYTES, reverb.subVolume);
}

// Original: AudioSynth_FilterReverb, AudioSynth_SaveRingBuffer2 (MM: AudioSynth_SaveSubReverbSamples)
export function closeReverb(core: Core, reverb: Reverb, tick: number, samples: number): void {
  const { list, dmem } = core;
  const { left, right } = reverb;
  if (left.filtered) list.filter(dmem.wetLeft, 2 * samples, left.taps, initFlag(reverb), left.filterState);
  if (right.filtered) list.filter(dmem.wetRight, 2 * samples, right.taps, initFlag(reverb), right.filterState);
  if (reverb.subDelay === 0) store(core, reverb, tick);
  else saveItem(list, reverb, reverb.subItem(tick), dmem.wetLeft);
}
