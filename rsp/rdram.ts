import { viewOf } from "../common/bytes.js";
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

/** Copies a multiple of 8 bytes to the same address in another memory, and in time allocates nothing. */
export function copier(from: Uint8Array, to: Uint8Array): (address: number, bytes: number) => void {
  const [source, target] = [viewOf(from), viewOf(to)];
  const pages = new Array<Uint8Array | undefined>(Math.ceil(from.length / PAGE_BYTES));
  return (address, bytes) => {
    if (bytes === PAGE_BYTES) {
      const page = (address / PAGE_BYTES) | 0;
      pages[page] ??= from.subarray(address, address + PAGE_BYTES);
      to.set(pages[page], address);
      return;
    }
    for (let at = address; at < address + bytes; at += 8) {
      target.setInt32(at, source.getInt32(at, true), true);
      target.setInt32(at + 4, source.getInt32(at + 4, true), true);
    }
  };
}
