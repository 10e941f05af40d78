/** Memory in one of the two forms that emulators keep it in. */
export interface Rdram {
  readonly bytes: Uint8Array;
  /** `host-words` is 32-bit little-endian words, as in mupen64plus: the byte at `address` is `bytes[address ^ 3]`. */
  readonly layout: "big-endian" | "host-words";
}

/** Copies a multiple of 8 bytes between RDRAM and a `place` in the kernels' memory, where they lie last byte first. */
type Transfer = (place: number, address: number, bytes: number) => void;

/** The word at an aligned address, or 0 past the end of memory. */
export function wordAt(bytes: Uint8Array, layout: Rdram["layout"], address: number): number {
  if (address + 4 > bytes.length) return 0;
  const flip = layout === "host-words" ? 3 : 0;
  let word = 0;
  for (let i = 0; i < 4; i++) word = (word << 8) | bytes[(address + i) ^ flip];
  return word >>> 0;
}

/** The kernels' way to a host's memory. It goes by 32-bit words, which both layouts keep whole. */
export function hostTransfers(rdram: Rdram, kernels: WebAssembly.Memory): Record<"readRdram" | "writeRdram", Transfer> {
  const { buffer, byteOffset, byteLength } = rdram.bytes;
  const view = new DataView(buffer, byteOffset, byteLength);
  const littleEndian = rdram.layout === "host-words";
  const words = new Int32Array(kernels.buffer);
  return {
    readRdram(place: number, address: number, bytes: number): void {
      for (let at = address + bytes - 8, word = place >> 2; at >= address; at -= 8, word += 2) {
        words[word] = view.getInt32(at + 4, littleEndian);
        words[word + 1] = view.getInt32(at, littleEndian);
      }
    },
    writeRdram(place: number, address: number, bytes: number): void {
      for (let at = address + bytes - 8, word = place >> 2; at >= address; at -= 8, word += 2) {
        view.setInt32(at + 4, words[word], littleEndian);
        view.setInt32(at, words[word + 1], littleEndian);
      }
    },
  };
}
