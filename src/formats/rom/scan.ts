import { viewOf } from "../../../common/bytes.js";
import { align16 } from "../../../driver/index.js";
import { hasSignature, MICROCODES, ZELDA_MICROCODES, type ZeldaMicrocode } from "../../../rsp/microcodes/index.js";
import { MEDIUM_CARTRIDGE, readTable, TABLE_HEADER_BYTES, type TableEntry, tableBytes } from "./audio-table.js";

/** A table of sequences, fonts or sample banks, found in a file. */
export interface FoundTable {
  offset: number;
  bytes: Uint8Array;
  entries: TableEntry[];
}

export interface FoundMicrocode {
  offset: number;
  variant: ZeldaMicrocode;
}

/** Ids are bytes in scripts, but hacks have widened the sequence table. */
const MAX_ENTRIES = 1024;
const MAX_TABLES_IN_FILE = 64;
const MAX_MEDIUM = 3;
const MAX_POLICY = 4;
const MAX_ROM_BYTES = 0x1000_0000;
const MAX_FONTS_OF_SEQUENCE = 16;

export function findMicrocode(file: Uint8Array): FoundMicrocode | undefined {
  const view = viewOf(file);
  for (let offset = 0; offset + 20 <= file.length; offset += 4) {
    if (view.getUint32(offset) !== 1) continue;
    const variant = ZELDA_MICROCODES.find((name) =>
      hasSignature(MICROCODES[name], (at) => view.getUint32(offset + at)),
    );
    if (variant) return { offset, variant };
  }
  return undefined;
}

function isPlausibleEntry(view: DataView, at: number, count: number): boolean {
  const [offset, size] = [view.getUint32(at), view.getUint32(at + 4)];
  if (view.getUint8(at + 8) > MAX_MEDIUM || view.getUint8(at + 9) > MAX_POLICY) return false;
  return size === 0 ? offset < count : offset + size <= MAX_ROM_BYTES && view.getUint8(at + 8) !== 0;
}

/** The count in a header, which is otherwise zero. */
function headerCount(view: DataView, at: number): number {
  const count = view.getUint16(at);
  if (count === 0 || count > MAX_ENTRIES || at + tableBytes(count) > view.byteLength) return 0;
  return view.getUint16(at + 2) | view.getUint32(at + 4) | view.getUint32(at + 8) | view.getUint32(at + 12) ? 0 : count;
}

/** The table at that offset, if there is one. */
export function tableAt(file: Uint8Array, offset: number, view: DataView = viewOf(file)): FoundTable | undefined {
  const count = offset >= 0 && offset + TABLE_HEADER_BYTES <= file.length ? headerCount(view, offset) : 0;
  let hasData = false;
  for (let index = 0; index < count; index++) {
    const at = offset + tableBytes(index);
    if (!isPlausibleEntry(view, at, count)) return undefined;
    hasData ||= view.getUint32(at + 4) !== 0 && file[at + 8] === MEDIUM_CARTRIDGE;
  }
  if (!hasData) return undefined;
  const bytes = file.subarray(offset, offset + tableBytes(count));
  return { offset, bytes, entries: readTable(bytes, "Audio table") };
}

export function findTables(file: Uint8Array): FoundTable[] {
  const view = viewOf(file);
  const tables: FoundTable[] = [];
  for (let offset = 0; offset + tableBytes(1) <= file.length && tables.length < MAX_TABLES_IN_FILE; offset += 4) {
    const table = headerCount(view, offset) > 0 ? tableAt(file, offset, view) : undefined;
    if (!table) continue;
    tables.push(table);
    offset += table.bytes.length - 4;
  }
  return tables;
}

/** Only fonts use the last six bytes of an entry. */
export function isFontTable({ entries }: FoundTable): boolean {
  const isUsed = ({ sampleBanks, counts }: TableEntry): boolean =>
    sampleBanks[0] + sampleBanks[1] + counts.instruments + counts.drums + counts.effects > 0;
  return entries.some(isUsed);
}

/** The table of each sequence's fonts at that offset, if there is one. It has no header. */
export function sequenceFontsAt(file: Uint8Array, offset: number, count: number): Uint8Array | undefined {
  const listsStart = 2 * count;
  const limit = Math.min(file.length - offset, listsStart + count * (1 + MAX_FONTS_OF_SEQUENCE));
  let end = 0;
  let fonts = 0;
  for (let id = 0; id < count; id++) {
    const list = (file[offset + 2 * id] << 8) | file[offset + 2 * id + 1];
    if (list < listsStart || list >= limit || file[offset + list] > MAX_FONTS_OF_SEQUENCE) return undefined;
    fonts += file[offset + list];
    end = Math.max(end, list + 1 + file[offset + list]);
  }
  return fonts > 0 && end <= limit ? file.subarray(offset, offset + align16(end)) : undefined;
}

/** Where the sequence font table for these sequences is: the nearest, since the game keeps it just before them. */
export function findSequenceFonts(file: Uint8Array, sequences: FoundTable): number | undefined {
  const count = sequences.entries.length;
  const view = viewOf(file);
  const matches = (offset: number): boolean =>
    view.getUint16(offset) === 2 * count && sequenceFontsAt(file, offset, count) !== undefined;
  // Aligned places first: a table whose sequences share one list also matches a little way into itself.
  for (const step of [16, 4]) {
    const start = sequences.offset - (sequences.offset % step);
    for (let offset = start - step; offset >= 0; offset -= step) if (matches(offset)) return offset;
    for (let offset = start + align16(sequences.bytes.length); offset + 2 <= file.length; offset += step) {
      if (matches(offset)) return offset;
    }
  }
  return undefined;
}
