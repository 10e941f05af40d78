import { concatBytes } from "../../../common/bytes.js";
import { LIMITS } from "../../../common/errors.js";
import { ByteReader } from "../bytes.js";

/** The tables of a SoundFont in their fixed order, with the bytes in a record of each. */
const RECORD_BYTES = { phdr: 38, pbag: 4, pmod: 10, pgen: 4, inst: 22, ibag: 4, imod: 10, igen: 4, shdr: 46 };
type Table = keyof typeof RECORD_BYTES;

/** Where a record gives the first of its entries in another table. They run up to the next record's first. */
const LINKS: readonly [from: Table, field: number, to: Table][] = [
  ["phdr", 24, "pbag"],
  ["pbag", 0, "pgen"],
  ["pbag", 2, "pmod"],
  ["inst", 20, "ibag"],
  ["ibag", 0, "igen"],
  ["ibag", 2, "imod"],
];
const COMPRESSED_SAMPLE = 0x10;
/** Its data is in a sound card, not in the file. */
export const ROM_SAMPLE = 0x8000;
const EMPTY_INFO = "LIST\x04\0\0\0INFO";

export function isSf2(bytes: Uint8Array): boolean {
  return /^RIFF.{4}sfbk$/s.test(String.fromCharCode(...bytes.subarray(0, 12)));
}

function expectTag(reader: ByteReader, tag: string): void {
  if (reader.tag(`"${tag}"`) !== tag) reader.fail(`"${tag}"`, reader.offset - 4);
}

function readChunk(reader: ByteReader, tag: string): ByteReader {
  expectTag(reader, tag);
  const size = reader.u32(`the size of "${tag}"`);
  const body = reader.slice(size, `${size} bytes of "${tag}"`);
  // Files with compressed samples leave out the pad byte.
  if (size % 2 === 1 && reader.bytes[reader.offset] === 0) reader.offset++;
  return body;
}

function readList(reader: ByteReader, type: string): ByteReader {
  const list = readChunk(reader, "LIST");
  expectTag(list, type);
  return list;
}

function checkLink(tables: Record<Table, ByteReader>, [from, field, to]: (typeof LINKS)[number]): void {
  const table = tables[from];
  const entries = tables[to].bytes.length / RECORD_BYTES[to];
  let previous = 0;
  for (let offset = field; offset < table.bytes.length; offset += RECORD_BYTES[from]) {
    const index = table.seek(offset, "an index").u16("an index");
    if (index < previous || index > entries) {
      table.fail(`an index into "${to}" from ${previous} to ${entries}, not ${index}`, offset);
    }
    previous = index;
  }
}

function checkSamples(headers: ByteReader, dataBytes: number): void {
  let total = 0;
  // The last record only ends the table.
  while (headers.remaining > RECORD_BYTES.shdr) {
    const header = headers.slice(RECORD_BYTES.shdr, "a sample header").seek(20, "a sample's extent");
    const [start, end] = [header.u32("a sample's start"), header.u32("a sample's end")];
    const type = header.seek(44, "a sample's type").u16("a sample's type");
    if (type & COMPRESSED_SAMPLE) {
      header.fail("an uncompressed sample. This is an SF3 file: convert it to SoundFont 2 first", 44);
    }
    // Some editors count one sample too many.
    if (!(type & ROM_SAMPLE) && end > dataBytes / 2 + 1) {
      header.fail(`a sample that ends within the file's ${dataBytes >> 1} samples, not at ${end}`, 24);
    }
    total += 2 * Math.max(0, Math.min(end, dataBytes) - start);
    if (total > dataBytes + LIMITS.unpackedBytes)
      header.fail("samples that overlap less: together they pass the limit on unpacked size", 20);
  }
}

/**
 * Checks what the SoundFont library takes on trust, so that a damaged file gets an offset and bounded work. Returns a
 * copy with an empty information list: the library would print its doubts about that text to the terminal.
 */
export function checkedSf2(bytes: Uint8Array): Uint8Array {
  const file = new ByteReader(bytes, "SoundFont", true);
  if (!isSf2(bytes)) file.fail('a header of "RIFF", a size and "sfbk"');
  readList(file.seek(12, "a list"), "INFO");
  const afterInfo = file.offset;
  const sampleData = readChunk(readList(file, "sdta"), "smpl");
  const list = readList(file, "pdta");
  const tables = {} as Record<Table, ByteReader>;
  for (const tag of Object.keys(RECORD_BYTES) as Table[]) {
    tables[tag] = readChunk(list, tag);
    if (tables[tag].remaining % RECORD_BYTES[tag] !== 0) tables[tag].fail(`records of ${RECORD_BYTES[tag]} bytes`);
  }
  for (const link of LINKS) checkLink(tables, link);
  checkSamples(tables.shdr, sampleData.remaining);
  return concatBytes([bytes.subarray(0, 12), new TextEncoder().encode(EMPTY_INFO), bytes.subarray(afterInfo)]);
}
