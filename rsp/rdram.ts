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

/** Copies bytes to the same address in another memory. It keeps its views of whole pages, so those allocate nothing. */
export function copier(from: Uint8Array, to: Uint8Array): (address: number, bytes: number) => void {
  const pages = new Array<Uint8Array | undefined>(Math.ceil(from.length / PAGE_BYTES));
  // A Node Buffer's own `subarray` is slower.
  const source = new Uint8Array(from.buffer, from.byteOffset, from.length);
  return (address, bytes) => {
    if (bytes === PAGE_BYTES) {
      const page = (address / PAGE_BYTES) | 0;
      pages[page] ??= source.subarray(address, address + bytes);
      to.set(pages[page], address);
    } else {
      to.set(source.subarray(address, address + bytes), address);
    }
  };
}
