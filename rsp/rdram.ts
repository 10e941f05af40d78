import { PAGE_BYTES } from "./module.js";

/** Memory in one of the two forms that emulators keep it in. */
export interface Rdram {
  readonly bytes: Uint8Array;
  /** `host-words` is 32-bit little-endian words, as in mupen64plus: the byte at `address` is `bytes[address ^ 3]`. */
  readonly layout: "big-endian" | "host-words";
}

/** The word at an aligned address, or 0 past the end of memory. */
export function wordAt(bytes: Uint8Array, layout: Rdram["layout"], address: number): number {
  if (address + 4 > bytes.length) return 0;
  const flip = layout === "host-words" ? 3 : 0;
  let word = 0;
  for (let i = 0; i < 4; i++) word = (word << 8) | bytes[(address + i) ^ flip];
  return word >>> 0;
}

/** A memory that keeps its views of whole pages, so that copying those allocates nothing. */
export class PagedMemory {
  readonly bytes: Uint8Array;
  private readonly length: number;
  /** In groups of 128, as a task uses few. */
  private readonly pages: (Uint8Array | undefined)[][] = [];

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    // A Node Buffer's own `subarray` is slower.
    this.bytes = new Uint8Array(buffer, byteOffset, length);
    this.length = length;
  }

  /** A WebAssembly memory that grows leaves its old views empty. */
  get isDetached(): boolean {
    return this.bytes.length !== this.length;
  }

  copyTo(target: PagedMemory, address: number, count: number): void {
    target.bytes.set(
      count === PAGE_BYTES ? this.pageAt(address) : this.bytes.subarray(address, address + count),
      address,
    );
  }

  private pageAt(address: number): Uint8Array {
    const page = (address / PAGE_BYTES) | 0;
    this.pages[page >> 7] ??= new Array(128);
    const group = this.pages[page >> 7];
    group[page & 127] ??= this.bytes.subarray(address, address + PAGE_BYTES);
    return group[page & 127] as Uint8Array;
  }
}

/** XOR this with an address to find its byte in `rdram.bytes`. */
export function byteFlip({ layout }: Rdram): number {
  return layout === "host-words" ? 3 : 0;
}
