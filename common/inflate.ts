import { Inflate } from "fflate";

/** Deflate expands by about 1,000 times at most, so a piece bounds what a bomb can make before it is stopped. */
export const LARGEST_PIECE_BYTES = 16 * 1024;
const SMALLEST_PIECE_BYTES = 64;
const PIECES_TO_A_FILE = 16;

/**
 * Compressed data that gives no output for this long, twice the largest stored block, has ended or is damaged.
 * fflate would keep all that follows, and copy it again with each piece.
 */
export const MAX_BARREN_BYTES = 128 * 1024;

/**
 * Inflates raw deflate data to the size that its container states, or gives undefined if it is damaged or short.
 * It stops there, so data that would go on to gigabytes costs little more than the stated size.
 */
export function inflateToSize(packed: Uint8Array, size: number): Uint8Array | undefined {
  const output = new Uint8Array(size);
  const piece = Math.min(LARGEST_PIECE_BYTES, Math.max(SMALLEST_PIECE_BYTES, Math.ceil(size / PIECES_TO_A_FILE)));
  let filled = 0;
  let barren = 0;
  const stream = new Inflate((chunk) => {
    const kept = chunk.subarray(0, size - filled);
    output.set(kept, filled);
    filled += kept.length;
    barren = chunk.length > 0 ? 0 : barren + piece;
  });
  try {
    for (let at = 0; at < packed.length && filled < size && barren <= MAX_BARREN_BYTES; at += piece) {
      stream.push(packed.subarray(at, at + piece), at + piece >= packed.length);
    }
  } catch {
    return undefined;
  }
  return filled === size ? output : undefined;
}
