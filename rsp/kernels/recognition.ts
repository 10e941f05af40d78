/** Tells a microcode by its signature and, where its record names a build and the text is in RDRAM, by that too. */

import { MICROCODE_COUNT, MICROCODES } from "./encoding.generated";
import { byteAt, placeToRead, RDRAM_MASK, rdramBytes, wordAt } from "./rdram";

/** The words of a row of `MICROCODES`. The signature is three pairs of an offset and a word. */
enum Column {
  TextBytes,
  TextCrc,
  DataBytes,
  DataCrc,
  Signature,
  End = 10,
}

/** A game sends the same microcode every frame, so the text and the data are each kept with their size and CRC. */
const TEXT_COPY: usize = memory.data(16 + 0x1000, 16);
const DATA_COPY: usize = memory.data(16 + 0x1000, 16);

/** @inline */
function cell(microcode: i32, column: u32): u32 {
  return load<u32>(MICROCODES + 4 * (Column.End * microcode + column));
}

function hasSignature(microcode: i32, data: u32): bool {
  for (let column: u32 = Column.Signature; column < u32(Column.End); column += 2) {
    if (wordAt(data + cell(microcode, column)) !== cell(microcode, column + 1)) return false;
  }
  return true;
}

/** Sizes are multiples of 16. */
function crcOf(address: u32, bytes: u32, copy: usize): u32 {
  const place = placeToRead(address, bytes);
  let changes = i32x4.splat(load<u32>(copy) ^ bytes);
  for (let at: u32 = 0; at < bytes; at += 16) {
    changes = v128.or(changes, v128.xor(v128.load(place + at), v128.load(copy + at, 16)));
  }
  if (v128.any_true(changes)) {
    let crc = u32.MAX_VALUE;
    for (let at: u32 = 0; at < bytes; at++) {
      crc ^= byteAt(place, at);
      for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
    }
    store<u32>(copy, bytes);
    store<u32>(copy, ~crc, 4);
    memory.copy(copy + 16, place, bytes);
  }
  return load<u32>(copy, 4);
}

function isBlank(address: u32, bytes: u32): bool {
  for (let at: u32 = 0; at < bytes; at += 4) if (wordAt(address + at) !== 0) return false;
  return true;
}

function isKnownBuild(microcode: i32, text: u32, data: u32): bool {
  const textBytes = cell(microcode, Column.TextBytes);
  const dataBytes = cell(microcode, Column.DataBytes);
  if (text === 0 || isBlank(text, textBytes)) return true;
  if (text + textBytes > rdramBytes || data + dataBytes > rdramBytes) return false;
  if (crcOf(text, textBytes, TEXT_COPY) !== cell(microcode, Column.TextCrc)) return false;
  return crcOf(data, dataBytes, DATA_COPY) === cell(microcode, Column.DataCrc);
}

/** Gives one of `Kernels`, or -1. */
export function recognise(textAddress: u32, dataAddress: u32): i32 {
  const data = dataAddress & RDRAM_MASK;
  for (let microcode = 0; microcode < i32(MICROCODE_COUNT); microcode++) {
    if (hasSignature(microcode, data) && isKnownBuild(microcode, textAddress & RDRAM_MASK, data)) return microcode;
  }
  return -1;
}
