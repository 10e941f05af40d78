import { viewOf } from "../../../common/bytes.js";
import { align16, NO_FONT } from "../../../driver/index.js";
import type { FontCounts } from "../../data/font.js";
import { ByteReader } from "../bytes.js";

export const TABLE_HEADER_BYTES = 16;
const TABLE_ENTRY_BYTES = 16;
export const MEDIUM_CARTRIDGE = 2;

/** A row of the sequence, font or sample bank table. */
export interface TableEntry {
  /** With a size of 0, the index of the entry that this one stands for. */
  offset: number;
  size: number;
  medium: number;
  policy: number;
  /** These two are zero outside the font table. */
  sampleBanks: [number, number];
  counts: FontCounts;
}

export function tableBytes(count: number): number {
  return TABLE_HEADER_BYTES + count * TABLE_ENTRY_BYTES;
}

/** Of a table that is known to be whole. */
export function entryCount(table: Uint8Array): number {
  return viewOf(table).getUint16(0);
}

function readEntry(reader: ByteReader, what: string): TableEntry {
  const entry = reader.take(TABLE_ENTRY_BYTES, what);
  const view = viewOf(entry);
  return {
    offset: view.getUint32(0),
    size: view.getUint32(4),
    medium: entry[8],
    policy: entry[9],
    sampleBanks: [entry[10], entry[11]],
    counts: { instruments: entry[12], drums: entry[13], effects: view.getUint16(14) },
  };
}

export function readTable(bytes: Uint8Array, name: string): TableEntry[] {
  const reader = new ByteReader(bytes, name);
  const count = reader.u16("a count of entries");
  if (count === 0) reader.fail("a count of entries above 0", 0);
  reader.seek(TABLE_HEADER_BYTES, "the first entry");
  return Array.from({ length: count }, (_, index) => readEntry(reader, `entry ${index} of ${count}`));
}

/** The entry that holds an id's data. Like the driver, this follows one alias and no more. */
export function dataEntry(table: readonly TableEntry[], id: number): TableEntry | undefined {
  const entry = table[id];
  return entry?.size === 0 ? table[entry.offset] : entry;
}

/** How far into their file the entries reach. */
export function tableExtent(table: readonly TableEntry[]): number {
  return table.reduce((end, { offset, size }) => (size === 0 ? end : Math.max(end, offset + size)), 0);
}

export type NewEntry = Pick<TableEntry, "offset" | "size" | "policy"> & Partial<TableEntry>;

export function writeEntry({ offset, size, medium, policy, sampleBanks, counts }: NewEntry): Uint8Array {
  const bytes = new Uint8Array(TABLE_ENTRY_BYTES);
  const view = viewOf(bytes);
  view.setUint32(0, offset);
  view.setUint32(4, size);
  bytes.set([medium ?? MEDIUM_CARTRIDGE, policy, ...(sampleBanks ?? [])], 8);
  bytes.set([counts?.instruments ?? 0, counts?.drums ?? 0], 12);
  view.setUint16(14, counts?.effects ?? 0);
  return bytes;
}

export function writeTable(entries: readonly NewEntry[]): Uint8Array {
  const bytes = new Uint8Array(tableBytes(entries.length));
  viewOf(bytes).setUint16(0, entries.length);
  for (const [index, entry] of entries.entries()) bytes.set(writeEntry(entry), tableBytes(index));
  return bytes;
}

/** The fonts of each of `count` sequences, the default one last. */
export function readSequenceFonts(bytes: Uint8Array, count: number): number[][] {
  const reader = new ByteReader(bytes, "Sequence font table");
  return Array.from({ length: count }, (_, id) => {
    const what = `the fonts of sequence ${id}`;
    reader.seek(reader.seek(2 * id, what).u16(what), what);
    return [...reader.take(reader.u8(what), what)].filter((font) => font !== NO_FONT);
  });
}

export function writeSequenceFonts(fonts: readonly (readonly number[])[]): Uint8Array {
  const lists = fonts.flatMap((ids) => [ids.length, ...ids]);
  const bytes = new Uint8Array(align16(2 * fonts.length + lists.length));
  bytes.set(lists, 2 * fonts.length);
  let offset = 2 * fonts.length;
  for (const [id, ids] of fonts.entries()) {
    viewOf(bytes).setUint16(2 * id, offset);
    offset += 1 + ids.length;
  }
  return bytes;
}
