// Sample DMA: the small buffers through which samples are read from the cartridge as they play.

import type { AudioSpec } from "../config.js";
import type { Core } from "../core.js";
import type { SynthesisState } from "../synthesis/synthesis-state.js";
import { dma } from "./dma.js";

/** Time to live: the frames for which a buffer is kept after it was filled, or used again. */
const FILLED_TTL = 3;
const SHORT_TTL = 2;
const LONG_TTL = 32;

const DESCRIPTOR_BYTES = 16;
const TRANSFERS_PER_FRAME = 64;

export class SampleDma {
  pointer = 0;
  size = 0;
  /** Cartridge address of its first byte. */
  source = 0;
  /** At 0 it is in the queue for reuse, at `queuePosition`, but still holds its data. */
  ttl = 0;
  queuePosition = 0;

  /** Deliberate: a request larger than the buffer matches anything after its start, and plays what lies beyond. */
  holds(source: number, size: number): boolean {
    const offset = (source - this.source) | 0;
    return offset >= 0 && (offset <= this.size - size || size > this.size);
  }
}

/** Indices of unused buffers, oldest first, in a ring of 256. */
export class ReuseQueue {
  indices = new Uint8Array(256);
  head = 0;
  tail = 0;

  get isEmpty(): boolean {
    return this.head === this.tail;
  }

  add(buffers: SampleDma[], index: number): void {
    buffers[index].queuePosition = this.tail;
    this.indices[this.tail] = index;
    this.tail = (this.tail + 1) & 0xff;
  }

  takeOldest(): number {
    const index = this.indices[this.head];
    this.head = (this.head + 1) & 0xff;
    return index;
  }

  /** The oldest takes the place of the one removed. */
  remove(buffers: SampleDma[], { queuePosition }: SampleDma): void {
    const oldest = this.takeOldest();
    this.indices[queuePosition] = oldest;
    buffers[oldest].queuePosition = queuePosition;
  }
}

/** Short-lived buffers come first. Long-lived ones keep the starts of samples and of loops, which are soon needed again. */
export class SampleDmas {
  buffers: SampleDma[] = [];
  shortCount = 0;
  shortQueue = new ReuseQueue();
  longQueue = new ReuseQueue();
  transfersThisFrame = 0;
}

// Original: AudioLoad_InitSampleDmaBuffers
/** Takes what is left of the heap, which may be less than the spec asks for. */
export function setUpSampleDmas(core: Core, spec: AudioSpec): void {
  const { misc } = core.heap;
  const sampleDmas = new SampleDmas();
  const addBuffers = (count: number, size: number, queue: ReuseQueue): void => {
    for (let i = 0; i < count; i++) {
      const pointer = misc.tryAlloc("stream buffers", size);
      if (pointer === 0) return;
      sampleDmas.buffers.push(Object.assign(new SampleDma(), { pointer, size }));
      queue.add(sampleDmas.buffers, sampleDmas.buffers.length - 1);
    }
  };
  misc.alloc("stream buffers", 4 * spec.notes * spec.retracesPerTask * DESCRIPTOR_BYTES);
  addBuffers(3 * spec.notes * spec.retracesPerTask, spec.shortDmaSize, sampleDmas.shortQueue);
  sampleDmas.shortCount = sampleDmas.buffers.length;
  addBuffers(spec.notes, spec.longDmaSize, sampleDmas.longQueue);
  core.sampleDmas = sampleDmas;
}

// Original: AudioLoad_DecreaseSampleDmaTtls
export function decreaseSampleDmaTtls({ sampleDmas }: Core): void {
  const { buffers } = sampleDmas;
  sampleDmas.transfersThisFrame = 0;
  for (let i = 0; i < buffers.length; i++) {
    if (buffers[i].ttl === 0 || --buffers[i].ttl !== 0) continue;
    (i < sampleDmas.shortCount ? sampleDmas.shortQueue : sampleDmas.longQueue).add(buffers, i);
  }
}

function search(buffers: SampleDma[], first: number, end: number, source: number, size: number): number {
  for (let i = first; i < end; i++) {
    if (buffers[i].holds(source, size)) return i;
  }
  return -1;
}

function reuse(buffers: SampleDma[], index: number, queue: ReuseQueue, frames: number, source: number): number {
  const buffer = buffers[index];
  if (buffer.ttl === 0 && !queue.isEmpty) queue.remove(buffers, buffer);
  buffer.ttl = frames;
  return (buffer.pointer + source - buffer.source) | 0;
}

function fill(core: Core, synthesis: SynthesisState, queue: ReuseQueue, medium: number, source: number): number {
  const { sampleDmas } = core;
  if (queue.isEmpty) {
    core.report("stream-starved", "no stream buffer is free, so the voice drops out for a tick");
    return 0;
  }
  if (++sampleDmas.transfersThisFrame > TRANSFERS_PER_FRAME) {
    core.report("table-overflow", "more than 64 sample transfers in one frame overflow the driver's list");
  }
  synthesis.sampleDmaIndex = queue.takeOldest();
  const buffer = sampleDmas.buffers[synthesis.sampleDmaIndex];
  buffer.ttl = FILLED_TTL;
  buffer.source = source & ~15;
  dma(core, medium, buffer.source, buffer.pointer, buffer.size);
  return buffer.pointer + (source & 15);
}

// Original: AudioLoad_DmaSampleData
/** Gives a pointer to `size` bytes of sample data from `source`, or 0 if every buffer is busy. */
export function dmaSampleData(
  core: Core,
  synthesis: SynthesisState,
  medium: number,
  source: number,
  size: number,
  atStart: boolean,
): number {
  const { buffers, shortCount, shortQueue, longQueue } = core.sampleDmas;
  const last = synthesis.sampleDmaIndex;
  if (atStart || last >= shortCount) {
    const long = search(buffers, shortCount, buffers.length, source, size);
    if (long >= 0) {
      synthesis.sampleDmaIndex = long;
      return reuse(buffers, long, longQueue, LONG_TTL, source);
    }
  }
  if (atStart) return fill(core, synthesis, longQueue.isEmpty ? shortQueue : longQueue, medium, source);
  const short =
    last < shortCount && buffers[last].holds(source, size) ? last : search(buffers, 0, shortCount, source, size);
  return short >= 0
    ? reuse(buffers, short, shortQueue, SHORT_TTL, source)
    : fill(core, synthesis, shortQueue, medium, source);
}
