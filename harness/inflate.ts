import { Inflate } from "fflate";

/** Deflate expands by about 1,000 times at most, so one piece never makes more than 16 MiB. */
const PIECE_BYTES = 16 * 1024;

/**
 * Inflates raw deflate data to the size that its container states, or gives undefined if it is damaged or short.
 * It stops there, so data that would go on to gigabytes costs nothing more.
 */
export function inflateToSize(packed: Uint8Array, size: number): Uint8Array | undefined {
  const output = new Uint8Array(size);
  let filled = 0;
  const stream = new Inflate((chunk) => {
    const kept = chunk.subarray(0, size - filled);
    output.set(kept, filled);
    filled += kept.length;
  });
  try {
    for (let at = 0; at < packed.length && filled < size; at += PIECE_BYTES) {
      stream.push(packed.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= packed.length);
    }
  } catch {
    return undefined;
  }
  return filled === size ? output : undefined;
}
