/** Memory in one of the two forms that emulators keep it in. */
export interface Rdram {
  readonly bytes: Uint8Array;
  /** `host-words` is 32-bit little-endian words, as in mupen64plus: the byte at `address` is `bytes[address ^ 3]`. */
  readonly layout: "big-endian" | "host-words";
}

/** Reads and writes a host's memory by aligned 32-bit words, which both layouts keep whole. */
export class WordAccess {
  private readonly view: DataView;
  private readonly littleEndian: boolean;

  constructor({ bytes, layout }: Rdram) {
    if (layout !== "big-endian" && layout !== "host-words") {
      throw new TypeError(`The memory layout must be "big-endian" or "host-words", not ${JSON.stringify(layout)}`);
    }
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.littleEndian = layout === "host-words";
  }

  /** The word at `address`, or 0 past the end of memory. */
  word(address: number): number {
    return address + 4 <= this.view.byteLength ? this.view.getUint32(address, this.littleEndian) : 0;
  }

  /** Copies `bytes` bytes at `address` to `words`, last word first, as the kernels keep DMEM. */
  readReversed(words: Int32Array, index: number, address: number, bytes: number): void {
    const { view, littleEndian } = this;
    for (let at = address + bytes - 8, to = index; at >= address; at -= 8, to += 2) {
      words[to] = view.getInt32(at + 4, littleEndian);
      words[to + 1] = view.getInt32(at, littleEndian);
    }
  }

  /** The inverse of `readReversed`. */
  writeReversed(words: Int32Array, index: number, address: number, bytes: number): void {
    const { view, littleEndian } = this;
    for (let at = address + bytes - 8, from = index; at >= address; at -= 8, from += 2) {
      view.setInt32(at + 4, words[from], littleEndian);
      view.setInt32(at, words[from + 1], littleEndian);
    }
  }
}
