import type { CushionOptions, OutputStats } from "./cushioned-output.js";

export const PROCESSOR_NAME = "n64-audio-sink";

export interface ProcessorOptions extends CushionOptions {
  /** Without it, packets come by the port. */
  ring?: SharedArrayBuffer;
}

/** A packet's words, or the request to shut down. */
export type SinkMessage = Int32Array | "close";

export interface SinkStats extends OutputStats {
  /** The stereo frames that have reached the worklet, and `checksumSamples` of them all. */
  receivedFrames: number;
  checksum: number;
}

export const EMPTY_CHECKSUM = 0x811c_9dc5 | 0;

/** FNV-1a over 16-bit samples, as a signed number. Pass the last result to carry on with a stream. */
export function checksumSamples(samples: Int16Array, frames: number, previous: number = EMPTY_CHECKSUM): number {
  let hash = previous;
  for (let index = 0; index < 2 * frames; index++) hash = Math.imul(hash ^ (samples[index] & 0xffff), 0x0100_0193);
  return hash;
}

export const PacketKind = { samples: 0, end: 1, clear: 2 } as const;
export type PacketKind = (typeof PacketKind)[keyof typeof PacketKind];

const HEADER_WORDS = 4;
export const MAX_PACKET_FRAMES = 1024;

/** One message to the worklet, laid out the same in shared memory and on a port. Each side reuses one. */
export class Packet {
  readonly words = new Int32Array(HEADER_WORDS + MAX_PACKET_FRAMES);
  readonly samples = new Int16Array(this.words.buffer, 4 * HEADER_WORDS);
  private readonly rate = new Float64Array(this.words.buffer, 8, 1);

  get kind(): number {
    return this.words[0];
  }

  get frames(): number {
    return this.words[1];
  }

  get sampleRate(): number {
    return this.rate[0];
  }

  /** Words in use. */
  get length(): number {
    return HEADER_WORDS + this.frames;
  }

  setHeader(kind: PacketKind, frames = 0, sampleRate = 0): void {
    this.words[0] = kind;
    this.words[1] = frames;
    this.rate[0] = sampleRate;
  }
}

/** The read and write counters. They run freely and wrap at 32 bits, so the capacity is a power of two. */
const READ = 0;
const WRITTEN = 1;
const COUNTER_BYTES = 8;

export function createRingBuffer(minWords: number): SharedArrayBuffer {
  return new SharedArrayBuffer(COUNTER_BYTES + 4 * 2 ** Math.ceil(Math.log2(minWords)));
}

/** Carries packets from one thread to one other through shared memory. Neither ever waits. */
export class PacketRing {
  private readonly counters: Int32Array;
  private readonly words: Int32Array;

  constructor(buffer: SharedArrayBuffer) {
    this.counters = new Int32Array(buffer, 0, 2);
    this.words = new Int32Array(buffer, COUNTER_BYTES);
  }

  /** Returns false, having written nothing, if there is no room. */
  write(packet: Packet): boolean {
    const { words, counters } = this;
    const { length } = packet;
    const start = Atomics.load(counters, WRITTEN);
    if (((start - Atomics.load(counters, READ)) | 0) + length > words.length) return false;
    for (let index = 0; index < length; index++) words[(start + index) & (words.length - 1)] = packet.words[index];
    Atomics.store(counters, WRITTEN, start + length);
    return true;
  }

  /** Returns false if nothing is waiting. */
  read(packet: Packet): boolean {
    const { words, counters } = this;
    const start = Atomics.load(counters, READ);
    if (start === Atomics.load(counters, WRITTEN)) return false;
    // The length becomes the new packet's own once its header has been copied.
    for (let index = 0; index < packet.length; index++)
      packet.words[index] = words[(start + index) & (words.length - 1)];
    Atomics.store(counters, READ, start + packet.length);
    return true;
  }
}
