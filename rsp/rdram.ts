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
