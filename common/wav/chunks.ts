import { textAt, viewOf } from "../bytes.js";
import { InputError, LIMITS } from "../errors.js";
import { hex } from "../text.js";

const RIFF_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
/** Programs that write to a pipe cannot know the size, and put one at or a little below 2 or 4 GiB. */
const PLACEHOLDER_SIZE = 0x7fff_0000;

export interface Chunk {
  /** Of the body, in the file. */
  offset: number;
  body: DataView;
}

export function failAt(offset: number, expected: string): never {
  throw new InputError(`WAV: at offset ${hex(offset)}, expected ${expected}`);
}

export function isWav(bytes: Uint8Array): boolean {
  return ["RIFF", "RF64"].includes(textAt(bytes, 0, 4)) && textAt(bytes, 8, 4) === "WAVE";
}

/** The first chunk with each of the wanted tags. The RIFF size is too often wrong to say where the file ends. */
export function findChunks(bytes: Uint8Array, wanted: string[], warnings: string[]): Map<string, Chunk> {
  if (!isWav(bytes)) failAt(0, 'a header of "RIFF", a size and "WAVE"');
  const chunks = new Map<string, Chunk>();
  let offset = RIFF_HEADER_BYTES;
  for (let count = 0; startsChunk(bytes, offset); count++) {
    if (count === LIMITS.chunks) failAt(offset, `at most ${LIMITS.chunks} chunks`);
    const tag = textAt(bytes, offset, 4);
    const start = offset + CHUNK_HEADER_BYTES;
    const size = tag === "data" ? dataSize(bytes, start, warnings) : wordAt(bytes, start - 4);
    if (start + size > bytes.length) {
      if (chunks.has("data") && !wanted.includes(tag)) break;
      failAt(start, `${size} bytes of the "${tag}" chunk, but the data ends at ${hex(bytes.length)}`);
    }
    if (wanted.includes(tag) && !chunks.has(tag)) {
      chunks.set(tag, { offset: start, body: viewOf(bytes.subarray(start, start + size)) });
    }
    offset = start + size;
    // An odd chunk is followed by a pad byte, which some programs leave out.
    if (size % 2 === 1 && (!startsChunk(bytes, offset) || startsWholeChunk(bytes, offset + 1))) offset++;
  }
  if (!chunks.has("data")) failAt(Math.min(offset, bytes.length), 'a "data" chunk');
  if (offset < bytes.length) warnings.push(`The last ${bytes.length - offset} bytes are no chunk and were left out`);
  return chunks;
}

/** Tells a file that was streamed, whose samples run to its end, from one that was cut short. */
function dataSize(bytes: Uint8Array, start: number, warnings: string[]): number {
  const stated = wordAt(bytes, start - 4);
  const present = bytes.length - start;
  if (stated === 0) return startsWholeChunk(bytes, start) ? 0 : present;
  if (stated <= present) return stated;
  if (stated >= PLACEHOLDER_SIZE) return Math.min(present, rf64DataSize(bytes) || present);
  const riffEnd = CHUNK_HEADER_BYTES + wordAt(bytes, 4);
  if (riffEnd >= start + stated && riffEnd < PLACEHOLDER_SIZE) return stated;
  warnings.push(`The header promises ${stated} bytes of samples, but ${present} follow`);
  return present;
}

function rf64DataSize(bytes: Uint8Array): number {
  return textAt(bytes, RIFF_HEADER_BYTES, 4) === "ds64" ? wordAt(bytes, RIFF_HEADER_BYTES + CHUNK_HEADER_BYTES + 8) : 0;
}

function startsChunk(bytes: Uint8Array, offset: number): boolean {
  return offset + CHUNK_HEADER_BYTES <= bytes.length && /^[ -~]{4}$/.test(textAt(bytes, offset, 4));
}

function startsWholeChunk(bytes: Uint8Array, offset: number): boolean {
  return startsChunk(bytes, offset) && offset + CHUNK_HEADER_BYTES + wordAt(bytes, offset + 4) <= bytes.length;
}

function wordAt(bytes: Uint8Array, offset: number): number {
  return (bytes[offset] | (bytes[offset + 1] << 8) | (bytes[offset + 2] << 16) | (bytes[offset + 3] << 24)) >>> 0;
}
