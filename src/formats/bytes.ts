import { viewOf } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import { hex } from "../../common/text.js";
import { align16 } from "../../driver/index.js";

/** Lays blocks end to end, each padded with zeros to a multiple of 16 bytes. */
export class BlockWriter {
  size = 0;
  private readonly blocks: { offset: number; bytes: Uint8Array }[] = [];

  /** Returns the block's offset. */
  add(bytes: Uint8Array): number {
    const offset = this.size;
    this.blocks.push({ offset, bytes });
    this.size += align16(bytes.length);
    return offset;
  }

  toBytes(): Uint8Array {
    const joined = new Uint8Array(this.size);
    for (const { offset, bytes } of this.blocks) joined.set(bytes, offset);
    return joined;
  }
}

/** A cursor over a binary file. Every read says what it expects, so that a truncated file explains itself. */
export class ByteReader {
  offset = 0;
  private readonly view: DataView;

  /** `format` names the file's kind in messages. `base` is where `bytes` starts within that file. */
  constructor(
    readonly bytes: Uint8Array,
    private readonly format: string,
    private readonly littleEndian = false,
    private readonly base = 0,
  ) {
    this.view = viewOf(bytes);
  }

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  fail(expected: string, offset: number = this.offset): never {
    throw new InputError(`${this.format}: at offset ${hex(this.base + offset)}, expected ${expected}`);
  }

  seek(offset: number, what: string): this {
    if (offset < 0 || offset > this.bytes.length) this.failPastEnd(what, offset);
    this.offset = offset;
    return this;
  }

  u8(what: string): number {
    return this.view.getUint8(this.claim(1, what));
  }

  s8(what: string): number {
    return this.view.getInt8(this.claim(1, what));
  }

  u16(what: string): number {
    return this.view.getUint16(this.claim(2, what), this.littleEndian);
  }

  s16(what: string): number {
    return this.view.getInt16(this.claim(2, what), this.littleEndian);
  }

  u32(what: string): number {
    return this.view.getUint32(this.claim(4, what), this.littleEndian);
  }

  f32(what: string): number {
    return this.view.getFloat32(this.claim(4, what), this.littleEndian);
  }

  take(size: number, what: string): Uint8Array {
    const start = this.claim(size, what);
    return this.bytes.subarray(start, start + size);
  }

  /** Four characters, as chunks and magic numbers use. */
  tag(what: string): string {
    return String.fromCharCode(...this.take(4, what));
  }

  /** A reader over the next `size` bytes, whose messages still give offsets in the whole file. */
  slice(size: number, what: string): ByteReader {
    const base = this.base + this.offset;
    return new ByteReader(this.take(size, what), this.format, this.littleEndian, base);
  }

  private claim(size: number, what: string): number {
    if (size < 0 || size > this.remaining) this.failPastEnd(what, this.offset);
    this.offset += size;
    return this.offset - size;
  }

  private failPastEnd(what: string, offset: number): never {
    this.fail(`${what}, but the data ends at ${hex(this.base + this.bytes.length)}`, offset);
  }
}
