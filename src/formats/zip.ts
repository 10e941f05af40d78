import { zipSync } from "fflate";
import { crc32, viewOf } from "../../common/bytes.js";
import { InputError, LIMITS } from "../../common/errors.js";
import { inflateToSize } from "../../common/inflate.js";
import { oneLine, quote } from "../../common/text.js";
import { ByteReader } from "./bytes.js";
import { decodeJapanese, decodeStrictly } from "./text.js";

// The directory is read here because fflate's reader checks no CRC, trusts stated sizes, and cannot unpack one member.

export interface ZipMember {
  /** With its folders, separated by "/". It may be anything, "../" included: never use it as a path. */
  name: string;
  size: number;
  /** Unpacks it anew on each call. */
  read(): Uint8Array;
}

interface DirectoryEntry {
  name: string;
  encrypted: boolean;
  method: number;
  crc: number;
  size: number;
  packedSize: number;
  headerOffset: number;
}

const SIGNATURE = { member: 0x04034b50, entry: 0x02014b50, end: 0x06054b50, end64: 0x06064b50, locator64: 0x07064b50 };
const METHOD = { stored: 0, deflated: 8 };
const END_RECORD_BYTES = 22;
const LOCATOR_BYTES = 20;
const MAX_COMMENT_BYTES = 0xffff;
const ZIP64_FIELD = 1;
const IN_ZIP64_FIELD = 0xffffffff;

const CODE_PAGE_437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

/** Many tools write UTF-8 without setting its flag, so the flag is not consulted. */
function decodeName(bytes: Uint8Array): string {
  const name =
    decodeStrictly("utf-8", bytes) ??
    decodeJapanese(bytes) ??
    Array.from(bytes, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : CODE_PAGE_437[byte - 0x80])).join("");
  return oneLine(name).replaceAll("\\", "/");
}

const readerOf = (bytes: Uint8Array): ByteReader => new ByteReader(bytes, "Zip", true);

const readU64 = (reader: ByteReader, what: string): number => reader.u32(what) + reader.u32(what) * 2 ** 32;

function expectRecord(reader: ByteReader, offset: number, signature: number, what: string): ByteReader {
  if (reader.seek(offset, what).u32(what) !== signature) reader.fail(what, offset);
  return reader;
}

function findEndRecord(reader: ByteReader): number {
  const view = viewOf(reader.bytes);
  const last = view.byteLength - END_RECORD_BYTES;
  for (let at = last; at >= Math.max(0, last - MAX_COMMENT_BYTES); at--) {
    if (view.getUint32(at, true) === SIGNATURE.end) return at;
  }
  return reader.fail("the archive's directory: the file is cut short", view.byteLength);
}

function locateDirectory(reader: ByteReader): { count: number; offset: number } {
  const end = findEndRecord(reader);
  const locator = end - LOCATOR_BYTES;
  if (locator >= 0 && reader.seek(locator, "a locator").u32("a locator") === SIGNATURE.locator64) {
    const what = "the Zip64 end record";
    const record = readU64(reader.seek(locator + 8, what), what);
    expectRecord(reader, record, SIGNATURE.end64, what);
    return {
      count: readU64(reader.seek(record + 32, what), what),
      offset: readU64(reader.seek(record + 48, what), what),
    };
  }
  const what = "the end record";
  return { count: reader.seek(end + 10, what).u16(what), offset: reader.seek(end + 16, what).u32(what) };
}

function applyZip64Field(entry: DirectoryEntry, extra: ByteReader): void {
  const what = "an extra field";
  while (extra.remaining >= 4) {
    const id = extra.u16(what);
    const field = extra.slice(Math.min(extra.u16(what), extra.remaining), what);
    if (id !== ZIP64_FIELD) continue;
    for (const key of ["size", "packedSize", "headerOffset"] as const) {
      if (entry[key] === IN_ZIP64_FIELD) entry[key] = readU64(field, "a Zip64 size");
    }
  }
}

function readEntry(reader: ByteReader): DirectoryEntry {
  const what = "a directory entry";
  const fixed = viewOf(expectRecord(reader, reader.offset, SIGNATURE.entry, what).take(42, what));
  const entry: DirectoryEntry = {
    name: decodeName(reader.take(fixed.getUint16(24, true), "a member's name")),
    encrypted: (fixed.getUint16(4, true) & 1) !== 0,
    method: fixed.getUint16(6, true),
    crc: fixed.getUint32(12, true),
    packedSize: fixed.getUint32(16, true),
    size: fixed.getUint32(20, true),
    headerOffset: fixed.getUint32(38, true),
  };
  applyZip64Field(entry, reader.slice(fixed.getUint16(26, true), "a member's extra fields"));
  reader.take(fixed.getUint16(28, true), "a member's comment");
  return entry;
}

function unpack(archive: Uint8Array, entry: DirectoryEntry): Uint8Array {
  const name = quote(entry.name);
  if (entry.encrypted) throw new InputError(`Zip: ${name} is protected by a password`);
  if (entry.method !== METHOD.stored && entry.method !== METHOD.deflated) {
    throw new InputError(`Zip: ${name} uses compression method ${entry.method}; zip it again with Deflate`);
  }
  const what = `the header of ${name}`;
  const reader = expectRecord(readerOf(archive), entry.headerOffset, SIGNATURE.member, what);
  reader.take(22, what);
  reader.take(reader.u16(what) + reader.u16(what), what);
  const start = reader.offset;
  const packed = reader.take(entry.packedSize, `the data of ${name}`);
  const bytes = entry.method === METHOD.stored ? packed : inflateToSize(packed, entry.size);
  if (bytes?.length !== entry.size || crc32(bytes) !== entry.crc) {
    return reader.fail(`the data of ${name}, but it is damaged: its size or CRC is wrong`, start);
  }
  return bytes;
}

/** Refuses contents past the limits on one archive. */
export function checkArchiveLimits(members: number, unpackedBytes: number): void {
  if (members > LIMITS.archiveMembers) {
    throw new InputError(`Zip: ${members} members are more than the limit of ${LIMITS.archiveMembers}`);
  }
  if (unpackedBytes > LIMITS.unpackedBytes) {
    throw new InputError(`Zip: it would unpack to ${unpackedBytes} bytes, past the limit of ${LIMITS.unpackedBytes}`);
  }
}

export function unpackedSize(members: readonly { size: number }[]): number {
  return members.reduce((total, { size }) => total + size, 0);
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && [SIGNATURE.member, SIGNATURE.end].includes(viewOf(bytes).getUint32(0, true));
}

/** Folders, and the shadow files that macOS adds under the same extensions as the real ones. */
const NOT_CONTENT = /\/$|(^|\/)(__MACOSX\/|\._)/;

/** Lists an archive's files without unpacking any. */
export function readZip(bytes: Uint8Array): ZipMember[] {
  const reader = readerOf(bytes);
  if (!isZip(bytes)) reader.fail("a zip archive, which starts with PK");
  const { count, offset } = locateDirectory(reader);
  checkArchiveLimits(count, 0);
  reader.seek(offset, "the archive's directory");
  const entries = Array.from({ length: count }, () => readEntry(reader));
  checkArchiveLimits(count, unpackedSize(entries));
  // Members that share their data would have it read any number of times. One that runs off the end fails alone.
  const whole = entries.filter(({ headerOffset, packedSize }) => headerOffset + packedSize <= bytes.length);
  if (whole.reduce((total, { packedSize }) => total + packedSize, 0) > 2 * bytes.length) {
    reader.fail("members that do not overlap: together they are far larger than the file", offset);
  }
  return entries
    .filter(({ name }) => !NOT_CONTENT.test(name))
    .map((entry) => ({ name: entry.name, size: entry.size, read: () => unpack(bytes, entry) }));
}

/** The same files always give the same archive. */
export function writeZip(files: Record<string, Uint8Array>): Uint8Array {
  return zipSync(files, { mtime: new Date(2000, 0, 1) });
}
