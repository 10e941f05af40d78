import { align16 } from "../../driver/numbers.js";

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
