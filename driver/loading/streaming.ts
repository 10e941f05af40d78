// Small buffers through which samples stream from the cartridge as they play.

import type { AudioSpec } from "../config.js";
import type { Core } from "../core.js";
import type { Playhead } from "../synthesis/playhead.js";
import { transfer } from "./transfer.js";

/** Frames for which a buffer is kept after it was filled, or used again. */
const KEEP_FILLED = 3;
const KEEP_SHORT = 2;
const KEEP_LONG = 32;

const DESCRIPTOR_BYTES = 16;
const TRANSFERS_PER_FRAME = 64;

export class StreamBuffer {
  pointer = 0;
  size = 0;
  /** Cartridge address of its first byte. */
  source = 0;
  /** At 0 it is in the queue for reuse, at `queuePosition`, but still holds its data. */
  framesLeft = 0;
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

  add(buffers: StreamBuffer[], index: number): void {
    buffers[index].queuePosition = this.tail;
    this.indices[this.tail] = index;
    this.tail = (this.tail + 1) & 0xff;
  }

  takeOldest(): number {
    const index = this.indices[this.head];
    this.head = (this.head + 1) & 0xff;
    return index;
  }

  /** The oldest takes the place of the one withdrawn. */
  withdraw(buffers: StreamBuffer[], { queuePosition }: StreamBuffer): void {
    const oldest = this.takeOldest();
    this.indices[queuePosition] = oldest;
    buffers[oldest].queuePosition = queuePosition;
  }
}

/** Short-lived buffers come first. Long-lived ones keep the starts of samples and of loops, which are soon needed again. */
export class Streams {
  buffers: StreamBuffer[] = [];
  shortCount = 0;
  shortQueue = new ReuseQueue();
  longQueue = new ReuseQueue();
  transfersThisFrame = 0;
}

/** Takes what is left of the heap, which may be less than the spec asks for. */
export function setUpStreams(core: Core, spec: AudioSpec): void {
  const { working } = core.heap;
  const streams = new Streams();
  const addBuffers = (count: number, size: number, queue: ReuseQueue): void => {
    for (let i = 0; i < count; i++) {
      const pointer = working.tryTake("stream buffers", size);
      if (pointer === 0) return;
      streams.buffers.push(Object.assign(new StreamBuffer(), { pointer, size }));
      queue.add(streams.buffers, streams.buffers.length - 1);
    }
  };
  working.take("stream buffers", 4 * spec.notes * spec.retracesPerTask * DESCRIPTOR_BYTES);
  addBuffers(3 * spec.notes * spec.retracesPerTask, spec.shortDmaSize, streams.shortQueue);
  streams.shortCount = streams.buffers.length;
  addBuffers(spec.notes, spec.longDmaSize, streams.longQueue);
  core.streams = streams;
}

export function ageStreams({ streams }: Core): void {
  const { buffers } = streams;
  streams.transfersThisFrame = 0;
  for (let i = 0; i < buffers.length; i++) {
    if (buffers[i].framesLeft === 0 || --buffers[i].framesLeft !== 0) continue;
    (i < streams.shortCount ? streams.shortQueue : streams.longQueue).add(buffers, i);
  }
}

function search(buffers: StreamBuffer[], first: number, end: number, source: number, size: number): number {
  for (let i = first; i < end; i++) {
    if (buffers[i].holds(source, size)) return i;
  }
  return -1;
}

function reuse(buffers: StreamBuffer[], index: number, queue: ReuseQueue, frames: number, source: number): number {
  const buffer = buffers[index];
  if (buffer.framesLeft === 0 && !queue.isEmpty) queue.withdraw(buffers, buffer);
  buffer.framesLeft = frames;
  return (buffer.pointer + source - buffer.source) | 0;
}

function fill(core: Core, playhead: Playhead, queue: ReuseQueue, medium: number, source: number): number {
  const { streams } = core;
  if (queue.isEmpty) {
    core.report("stream-starved", "no stream buffer is free, so the voice drops out for a tick");
    return 0;
  }
  if (++streams.transfersThisFrame > TRANSFERS_PER_FRAME) {
    core.report("table-overflow", "more than 64 sample transfers in one frame overflow the driver's list");
  }
  playhead.streamBuffer = queue.takeOldest();
  const buffer = streams.buffers[playhead.streamBuffer];
  buffer.framesLeft = KEEP_FILLED;
  buffer.source = source & ~15;
  transfer(core, medium, buffer.source, buffer.pointer, buffer.size);
  return buffer.pointer + (source & 15);
}

/** Gives a pointer to `size` bytes of sample data from `source`, or 0 if every buffer is busy. */
export function stream(
  core: Core,
  playhead: Playhead,
  medium: number,
  source: number,
  size: number,
  atStart: boolean,
): number {
  const { buffers, shortCount, shortQueue, longQueue } = core.streams;
  const last = playhead.streamBuffer;
  if (atStart || last >= shortCount) {
    const long = search(buffers, shortCount, buffers.length, source, size);
    if (long >= 0) {
      playhead.streamBuffer = long;
      return reuse(buffers, long, longQueue, KEEP_LONG, source);
    }
  }
  if (atStart) return fill(core, playhead, longQueue.isEmpty ? shortQueue : longQueue, medium, source);
  const short =
    last < shortCount && buffers[last].holds(source, size) ? last : search(buffers, 0, shortCount, source, size);
  return short >= 0
    ? reuse(buffers, short, shortQueue, KEEP_SHORT, source)
    : fill(core, playhead, shortQueue, medium, source);
}
