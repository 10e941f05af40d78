import { concatBytes, textAt, viewOf, word } from "../../../common/bytes.js";
import { LIMITS } from "../../../common/errors.js";
import { ByteReader } from "../bytes.js";
import type { VadpcmCodec } from "../vadpcm/frame.js";

/** The compression types that the N64 tools write. */
export const VADPCM_TAGS: Record<VadpcmCodec, string> = { adpcm: "ADP9", "small-adpcm": "ADP5" };
/** Names of the two application chunks that VADPCM needs. */
export const CODES_CHUNK = "VADPCMCODES";
export const LOOPS_CHUNK = "VADPCMLOOPS";
export const FORWARD_LOOP = 1;

const APPLICATION_SIGNATURE = "stoc";
const HEADER_BYTES = 8;
const EXTENDED_BIAS = 16383;

export const ascii = (text: string): Uint8Array => new TextEncoder().encode(text);

export function isAiff(bytes: Uint8Array): boolean {
  return textAt(bytes, 0, 4) === "FORM" && ["AIFF", "AIFC"].includes(textAt(bytes, 8, 4));
}

export interface Form {
  isAifc: boolean;
  /** The first chunk with each tag. An application chunk goes by its own name. */
  chunks: Map<string, ByteReader>;
  /** The file, read to its end. */
  file: ByteReader;
}

export function readForm(bytes: Uint8Array): Form {
  const isAifc = textAt(bytes, 8, 4) === "AIFC";
  const file = new ByteReader(bytes, isAifc ? "AIFC" : "AIFF");
  if (!isAiff(bytes)) file.fail('a header of "FORM", a size, and "AIFF" or "AIFC"');
  const end = HEADER_BYTES + file.seek(4, "a size").u32("a size");
  const chunks = new Map<string, ByteReader>();
  file.seek(12, "a chunk");
  // Tags and padding may follow the form, and some programs understate its size.
  const goesOn = (): boolean => file.offset < end || !chunks.has("SSND") || !chunks.has("COMM");
  for (let count = 0; file.remaining >= HEADER_BYTES && goesOn(); count++) {
    if (count === LIMITS.chunks) file.fail(`at most ${LIMITS.chunks} chunks`);
    const tag = file.tag("a chunk's tag");
    const size = file.u32("a chunk's size");
    const body = file.slice(size, `${size} bytes of the ${JSON.stringify(tag)} chunk`);
    const name = tag === "APPL" ? applicationName(body) : tag;
    if (!chunks.has(name)) chunks.set(name, body);
    if (size % 2 === 1 && bytes[file.offset] === 0) file.offset++;
  }
  return { isAifc, chunks, file };
}

function applicationName(body: ByteReader): string {
  if (textAt(body.bytes, 0, 4) !== APPLICATION_SIGNATURE || body.remaining < 6) return "APPL";
  return readCountedText(body.seek(4, "a name"));
}

/** A count byte and that many characters, padded to an even length. */
export function readCountedText(reader: ByteReader): string {
  const text = reader.take(reader.u8("a name's length"), "a name");
  if (text.length % 2 === 0 && reader.remaining > 0) reader.offset++;
  return String.fromCharCode(...text);
}

export function countedText(text: string): Uint8Array {
  return concatBytes([Uint8Array.of(text.length), ascii(text), new Uint8Array(1 - (text.length % 2))]);
}

/** Big-endian 16-bit values. */
export function halfwords(values: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(2 * values.length);
  const view = viewOf(bytes);
  for (let i = 0; i < values.length; i++) view.setUint16(2 * i, values[i]);
  return bytes;
}

export function chunk(tag: string, ...parts: Uint8Array[]): Uint8Array {
  const size = parts.reduce((sum, part) => sum + part.length, 0);
  return concatBytes([ascii(tag), word(size), ...parts, new Uint8Array(size % 2)]);
}

export function applicationChunk(name: string, ...parts: Uint8Array[]): Uint8Array {
  return chunk("APPL", ascii(APPLICATION_SIGNATURE), countedText(name), ...parts);
}

/** The sample rate is an 80-bit float. A negative one comes out as infinite. */
export function readExtended(reader: ByteReader, what: string): number {
  const exponent = reader.u16(what) - EXTENDED_BIAS;
  return (reader.u32(what) / 2 ** 31 + reader.u32(what) / 2 ** 63) * 2 ** exponent;
}

export function extended(positive: number): Uint8Array {
  const exponent = Math.floor(Math.log2(positive));
  const mantissa = positive * 2 ** (31 - exponent);
  return concatBytes([halfwords([exponent + EXTENDED_BIAS]), word(mantissa), word((mantissa % 1) * 2 ** 32)]);
}
