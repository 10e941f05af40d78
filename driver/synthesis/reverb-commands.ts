// The commands that bring a reverb's echoes onto the wet bus before its voices, and store the bus after them.

import type { Core } from "../core.js";
import { align16 } from "../numbers.js";
import { MAX_TICK_SAMPLES } from "../timing.js";
import { Mode } from "../voices/order.js";
import type { CommandList } from "./command-list.js";
import { BUS_BYTES, SIDE_BYTES } from "./dmem.js";
import type { Reverb, ReverbSide, Span } from "./reverb.js";

/** The smallest transfer, to which RDRAM addresses must also be aligned here. */
const LINE = 16;

/** Both the resampler and the filter take 1 for "start empty". */
const historyFlag = (reverb: Reverb): number => (reverb.isNew ? 1 : 0);

const at = ({ ring }: ReverbSide, sample: number): number => ring + 2 * (sample & 0xffff);

function loadSides(list: CommandList, { left, right }: Reverb, bus: number, sample: number, size: number): void {
  list.load(bus, at(left, sample), size);
  list.load(bus + SIDE_BYTES, at(right, sample), size);
}

function saveSides(list: CommandList, { left, right }: Reverb, bus: number, sample: number, size: number): void {
  list.save(bus, at(left, sample), size);
  list.save(bus + SIDE_BYTES, at(right, sample), size);
}

function loadSpan(list: CommandList, reverb: Reverb, span: Span, bus: number): void {
  loadSides(list, reverb, bus, span.start, span.headBytes);
  if (span.tailBytes !== 0) loadSides(list, reverb, bus + span.headBytes, 0, span.tailBytes);
}

function saveSpan(list: CommandList, reverb: Reverb, span: Span, bus: number): void {
  saveSides(list, reverb, bus, span.start, span.headBytes);
  if (span.tailBytes !== 0) saveSides(list, reverb, bus + span.headBytes, 0, span.tailBytes);
}

function loadResampled({ list, dmem }: Core, reverb: Reverb, span: Span, pitch: number): void {
  const lead = span.start & 7;
  const headEnd = align16(2 * lead + span.headBytes);
  loadSides(list, reverb, dmem.wetTemp, span.start - lead, SIDE_BYTES);
  if (span.tailBytes !== 0) loadSides(list, reverb, dmem.wetTemp + headEnd, 0, SIDE_BYTES - headEnd);
  const input = dmem.wetTemp + 2 * lead;
  list.resample(input, dmem.wetLeft, 2 * span.played, pitch, historyFlag(reverb), reverb.left.loadState);
  list.resample(input + SIDE_BYTES, dmem.wetRight, 2 * span.played, pitch, historyFlag(reverb), reverb.right.loadState);
}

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

function saveStretched(core: Core, reverb: Reverb, side: ReverbSide, span: Span, bus: number): void {
  const { list, dmem } = core;
  list.move(bus, dmem.wetTemp, 2 * span.played);
  list.resample(dmem.wetTemp, dmem.wetScratch, 2 * span.stored, span.savePitch, historyFlag(reverb), side.saveState);
  saveUnaligned(core, dmem.wetScratch, at(side, span.start), span.headBytes);
  if (span.tailBytes !== 0) saveUnaligned(core, dmem.wetScratch + span.headBytes, side.ring, span.tailBytes);
}

function saveDecimated(core: Core, { left, right, downsampling }: Reverb, { start, headBytes, tailBytes }: Span): void {
  const { wetLeft, wetRight } = core.dmem;
  for (let factor = downsampling, samples = MAX_TICK_SAMPLES; factor >= 2; factor >>= 1, samples >>= 1) {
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

function loadEchoes(core: Core, reverb: Reverb, span: Span): void {
  if (reverb.downsampling !== 1) loadResampled(core, reverb, span, (0x8000 / reverb.downsampling) | 0);
  else if (reverb.stretched) loadResampled(core, reverb, span, span.loadPitch);
  else loadSpan(core.list, reverb, span, core.dmem.wetLeft);
}

function saveEchoes(core: Core, reverb: Reverb, span: Span): void {
  const { list, dmem } = core;
  if (reverb.downsampling !== 1) {
    if (core.game.cpuDownsamplesReverb) list.save(dmem.wetLeft, span.staging, BUS_BYTES);
    else saveDecimated(core, reverb, span);
  } else if (reverb.stretched) {
    saveStretched(core, reverb, reverb.left, span, dmem.wetLeft);
    saveStretched(core, reverb, reverb.right, span, dmem.wetRight);
  } else {
    saveSpan(list, reverb, span, dmem.wetLeft);
  }
  reverb.isNew = false;
}

function feedOther({ list, dmem, reverbs, reverbCount, game }: Core, { feeds, feedGain }: Reverb, tick: number): void {
  // Deliberate: Ocarina of Time also feeds a reverb left over from an earlier spec, whose ring is now something else.
  if (feeds < 0 || feeds >= (game.feedsReverbFirst ? reverbCount : reverbs.length)) return;
  const other = reverbs[feeds];
  if (other.downsampling !== 1) return;
  loadSpan(list, other, other.span(tick), dmem.wetTemp);
  list.mix(dmem.wetLeft, dmem.wetTemp, BUS_BYTES, feedGain);
  saveSpan(list, other, other.span(tick), dmem.wetTemp);
}

function store(core: Core, reverb: Reverb, tick: number): void {
  const { feedsReverbFirst } = core.game;
  if (feedsReverbFirst) feedOther(core, reverb, tick);
  saveEchoes(core, reverb, reverb.span(tick));
  if (!feedsReverbFirst) feedOther(core, reverb, tick);
}

function leak({ list, dmem }: Core, reverb: Reverb): void {
  list.move(dmem.wetLeft, dmem.wetScratch, SIDE_BYTES);
  list.mix(dmem.wetRight, dmem.wetLeft, SIDE_BYTES, reverb.leakRightToLeft);
  list.mix(dmem.wetScratch, dmem.wetRight, SIDE_BYTES, reverb.leakLeftToRight);
}

/** With a second tap, the decayed echoes are stored at once and the voices are added further along the ring. */
export function openReverb(core: Core, reverb: Reverb, tick: number): void {
  const { list, dmem } = core;
  loadEchoes(core, reverb, reverb.span(tick));
  list.mix(dmem.wetLeft, dmem.left, BUS_BYTES, reverb.volume);
  if (reverb.secondTapDelay !== 0) list.move(dmem.wetLeft, dmem.wetTemp, BUS_BYTES);
  // Mixing a bus into itself at (decay - 1) leaves decay times the bus.
  list.mix(dmem.wetLeft, dmem.wetLeft, BUS_BYTES, reverb.decay - 0x8000);
  if ((reverb.leakRightToLeft | reverb.leakLeftToRight) & 0xffff && core.outputMode !== Mode.Mono) leak(core, reverb);
  if (reverb.secondTapDelay === 0) return;
  store(core, reverb, tick);
  if (reverb.downsampling === 1) loadSpan(list, reverb, reverb.secondSpan(tick), dmem.wetLeft);
  list.mix(dmem.wetTemp, dmem.wetLeft, BUS_BYTES, reverb.secondTapVolume);
}

export function closeReverb(core: Core, reverb: Reverb, tick: number, samples: number): void {
  const { list, dmem } = core;
  const { left, right } = reverb;
  if (left.filtered) list.filter(dmem.wetLeft, 2 * samples, left.taps, historyFlag(reverb), left.filterState);
  if (right.filtered) list.filter(dmem.wetRight, 2 * samples, right.taps, historyFlag(reverb), right.filterState);
  if (reverb.secondTapDelay === 0) store(core, reverb, tick);
  else saveSpan(list, reverb, reverb.secondSpan(tick), dmem.wetLeft);
}
