import { textAt } from "../../../common/bytes.js";
import { LIMITS } from "../../../common/errors.js";
import { ByteReader } from "../bytes.js";

const HEADER_BYTES = 16;
/** At best a flag byte and eight copies, 25 bytes in all, give 8 × 273. */
const MAX_RATIO = 88;
const LONG_COPY_BASE = 0x12;

export function isYaz0(bytes: Uint8Array): boolean {
  return textAt(bytes, 0, 4) === "Yaz0";
}

function readSize(reader: ByteReader): number {
  if (reader.tag("the mark Yaz0") !== "Yaz0") reader.fail("the mark Yaz0", 0);
  const size = reader.u32("the unpacked size");
  const most = Math.min(LIMITS.unpackedBytes, MAX_RATIO * reader.remaining);
  if (size > most) reader.fail(`an unpacked size within the limit of ${most} bytes, not ${size}`, 4);
  reader.seek(HEADER_BYTES, "the packed data");
  return size;
}

/** `base` is where the data starts in its file, for messages. */
export function decodeYaz0(packed: Uint8Array, base = 0): Uint8Array {
  const reader = new ByteReader(packed, "Yaz0", false, base);
  const output = new Uint8Array(readSize(reader));
  let filled = 0;
  while (filled < output.length) {
    const flags = reader.u8("a flag byte");
    for (let bit = 0x80; bit > 0 && filled < output.length; bit >>= 1) {
      if (flags & bit) {
        output[filled++] = reader.u8("a literal byte");
        continue;
      }
      const code = reader.u16("a copy");
      const distance = (code & 0xfff) + 1;
      if (distance > filled)
        reader.fail(`a copy from at most ${filled} bytes back, not ${distance}`, reader.offset - 2);
      const length = code >> 12 === 0 ? reader.u8("a copy's length") + LONG_COPY_BASE : (code >> 12) + 2;
      // Byte by byte, because a copy may overlap what it writes.
      for (const end = Math.min(output.length, filled + length); filled < end; filled++) {
        output[filled] = output[filled - distance];
      }
    }
  }
  return output;
}
