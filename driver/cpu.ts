// The CPU's view: 32-bit floats and integers, and pointers into RDRAM.

import { hex } from "../common/text.js";
import type { Rdram } from "./config.js";
import { DriverFault } from "./fault.js";

/** The driver's floats are 32-bit. One operation in doubles, rounded by this, gives the same result. */
export const f32 = Math.fround;

export const s8 = (value: number): number => (value << 24) >> 24;
export const s16 = (value: number): number => (value << 16) >> 16;
export const align16 = (value: number): number => (value + 15) & ~15;

const converter = new DataView(new ArrayBuffer(4));

export function floatFromBits(bits: number): number {
  converter.setInt32(0, bits);
  return converter.getFloat32(0);
}

export function bitsOfFloat(value: number): number {
  converter.setFloat32(0, value);
  return converter.getUint32(0);
}

/** The CPU sees RDRAM from here. Pointers are signed 32-bit, so valid ones are negative and null is 0. */
const KSEG0 = 0x80000000 | 0;
const UNCACHED = 0x20000000;

export const pointerTo = (address: number): number => KSEG0 | address;
export const physical = (pointer: number): number => pointer & 0x1fffffff;
export const isPointer = (word: number): boolean => word < 0;

/** RDRAM as the CPU sees it: an access through a wild pointer is a fault. */
export class Memory {
  readonly view: DataView;
  readonly wordsSwapped: boolean;
  readonly size: number;
  private readonly bytes: Uint8Array;
  private readonly byteFlip: number;
  private readonly float = new Float32Array(1);
  private readonly floatBits = new Int32Array(this.float.buffer);

  /** A misaligned access crashes a console, but most emulators perform it, and so do we. */
  constructor(
    { bytes, layout }: Rdram,
    private readonly onMisaligned: (pointer: number) => void,
    private readonly onStored?: (address: number, size: number) => void,
  ) {
    this.bytes = bytes;
    this.size = bytes.length;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.wordsSwapped = layout === "host-words";
    this.byteFlip = this.wordsSwapped ? 3 : 0;
  }

  u8(pointer: number): number {
    return this.bytes[this.locate(pointer, 1) ^ this.byteFlip];
  }

  u16(pointer: number): number {
    if (pointer & 1) return this.readMisaligned(pointer, 2);
    return this.view.getUint16(this.locate(pointer, 2) ^ (this.byteFlip & 2), this.wordsSwapped);
  }

  s16(pointer: number): number {
    return s16(this.u16(pointer));
  }

  s32(pointer: number): number {
    if (pointer & 3) return this.readMisaligned(pointer, 4);
    return this.view.getInt32(this.locate(pointer, 4), this.wordsSwapped);
  }

  /** The float is element 0 of a reused array: returning it as a number would allocate where the call is not inlined. */
  floatAt(pointer: number): Float32Array {
    this.floatBits[0] = this.s32(pointer);
    return this.float;
  }

  set8(pointer: number, value: number): void {
    this.store(pointer, value, 1);
  }

  set16(pointer: number, value: number): void {
    if (pointer & 1) this.onMisaligned(pointer);
    this.store(pointer, value, 2);
  }

  set32(pointer: number, value: number): void {
    if (pointer & 3) this.onMisaligned(pointer);
    this.store(pointer, value, 4);
  }

  /** Whole words only, so that the layout does not matter. */
  clear(pointer: number, size: number): void {
    const start = this.locate(pointer, size);
    this.bytes.fill(0, start, start + size);
    this.onStored?.(start, size);
  }

  copy(to: number, from: number, size: number): void {
    for (let i = 0; i < size; i++) this.bytes[this.locate(to + i, 1) ^ this.byteFlip] = this.u8(from + i);
    this.onStored?.(physical(to), size);
  }

  private store(pointer: number, value: number, size: number): void {
    const start = this.locate(pointer, size);
    for (let i = 0; i < size; i++) this.bytes[(start + i) ^ this.byteFlip] = value >> (8 * (size - 1 - i));
    this.onStored?.(start, size);
  }

  private locate(pointer: number, size: number): number {
    const address = (pointer ^ KSEG0) & ~UNCACHED;
    if (address < 0 || address > this.size - size) throw outsideMemory(pointer);
    return address;
  }

  private readMisaligned(pointer: number, size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++) value = (value << 8) | this.u8(pointer + i);
    this.onMisaligned(pointer);
    return value;
  }
}

function outsideMemory(pointer: number): DriverFault {
  return new DriverFault("bad-address", `the driver follows a pointer to ${hex(pointer, 8)}, which is outside memory`);
}
