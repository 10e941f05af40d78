import type { AudioSegments, AudioTables } from "../config.js";
import { align16 } from "../cpu.js";
import { DriverFault } from "../fault.js";
import type { Resource, ResourceKind } from "../observer.js";
import { Medium } from "./sample.js";

export const Table = { Sequences: 0, Fonts: 1, SampleBanks: 2 } as const;

const KINDS: readonly ResourceKind[] = ["sequence", "font", "sample bank"];

export const resourceOf = (table: number, id: number): Resource => ({ kind: KINDS[table], id });

export function checkTable(table: number): number {
  if (KINDS[table] === undefined) throw new DriverFault("bad-operand", `there is no audio table ${table}`);
  return table;
}

export const CachePolicy = {
  Permanent: 0,
  Persistent: 1,
  Temporary: 2,
  /** Persistent if there is room, otherwise temporary. */
  Either: 3,
  /** The same, but a sample bank is not loaded along with its soundfont. */
  EitherNoSync: 4,
} as const;

export const LoadStatus = {
  NotLoaded: 0,
  InProgress: 1,
  Complete: 2,
  Discardable: 3,
  MaybeDiscardable: 4,
  Permanent: 5,
} as const;

/** The id of no font and no sample bank. It always counts as loaded. */
export const NONE = 0xff;

const ROW_BYTES = 16;
const SAMPLE_BANK_SLOTS = 0x30;
const FONT_SLOTS = 0x30;
const SEQUENCE_SLOTS = 0x80;
/** Room for any id that a table can name, past the slots that the game has. */
const STATUS_BYTES = 0x1000;

/** With size 0 it is an alias, and `address` is the id that it stands for. */
export class TableEntry {
  address = 0;
  size = 0;
  medium = 0;
  cachePolicy = 0;

  // Soundfonts only.
  firstBank = 0;
  secondBank = 0;
  instrumentCount = 0;
  drumCount = 0;
  effectCount = 0;
  /** Pointers to the font's lists since it was last relocated. They outlive its eviction. */
  instruments = 0;
  drums = 0;
  effects = 0;
}

// Original: AudioLoad_InitTable, AudioLoad_InitSoundFont
function readEntries(bytes: Uint8Array, kind: ResourceKind, segment: number): TableEntry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const count = bytes.length < ROW_BYTES ? -1 : view.getInt16(0);
  if (count < 0 || (count + 1) * ROW_BYTES > bytes.length) {
    const reason = `the ${kind} table has ${bytes.length} bytes, too few for its header and the rows that it counts`;
    throw new DriverFault("bad-table", reason);
  }
  return Array.from({ length: count }, (_, id) => {
    const row = (id + 1) * ROW_BYTES;
    const entry = new TableEntry();
    entry.size = view.getInt32(row + 4);
    entry.medium = view.getInt8(row + 8);
    entry.address = (view.getInt32(row) + (entry.size !== 0 && entry.medium === Medium.Cart ? segment : 0)) | 0;
    entry.cachePolicy = view.getInt8(row + 9);
    [entry.firstBank, entry.secondBank, entry.instrumentCount, entry.drumCount] = bytes.subarray(row + 10, row + 14);
    entry.effectCount = view.getUint16(row + 14);
    return entry;
  });
}

/** The four audio tables, and what is known of each entry's load status. */
export class Catalog {
  tables: TableEntry[][] = [];
  sequenceFonts: Uint8Array = new Uint8Array(0);
  /** One array, as in the game, so that too high a font id changes the status of a sequence. */
  statuses = new Uint8Array(STATUS_BYTES);
  firstSlots = new Int32Array(3);
  slotCounts = new Int32Array(3);
  /** Stands for every entry past the end of a table. */
  blank = new TableEntry();

  read(tables: AudioTables, segments: AudioSegments, fontSlots: number = FONT_SLOTS): void {
    this.tables = [
      readEntries(tables.sequences, "sequence", segments.Audioseq),
      readEntries(tables.fonts, "font", segments.Audiobank),
      readEntries(tables.sampleBanks, "sample bank", segments.Audiotable),
    ];
    this.sequenceFonts = Uint8Array.from(tables.sequenceFonts);
    this.slotCounts.set([SEQUENCE_SLOTS, fontSlots, SAMPLE_BANK_SLOTS]);
    this.firstSlots.set([SAMPLE_BANK_SLOTS + fontSlots, SAMPLE_BANK_SLOTS, 0]);
  }

  count(table: number): number {
    return this.tables[table].length;
  }

  // Original: AudioLoad_GetLoadTable
  entry(table: number, id: number): TableEntry {
    const entries = this.tables[table];
    return id >= 0 && id < entries.length ? entries[id] : this.blank;
  }

  // Original: AudioLoad_GetRealTableIndex
  /** Follows an alias, one step only. */
  resolve(table: number, id: number): number {
    const { size, address } = this.entry(table, id);
    return size === 0 ? address : id;
  }

  /** The room that the entry takes in memory. */
  sizeOf(table: number, id: number): number {
    return align16(this.entry(table, this.resolve(table, id)).size);
  }

  status(table: number, id: number): number {
    return this.statuses[this.firstSlots[table] + id] ?? LoadStatus.NotLoaded;
  }

  // Original: AudioLoad_SetSeqLoadStatus, AudioLoad_SetFontLoadStatus, AudioLoad_SetSampleFontLoadStatus
  setStatus(table: number, id: number, status: number): void {
    if (id !== NONE && this.status(table, id) !== LoadStatus.Permanent)
      this.statuses[this.firstSlots[table] + id] = status;
  }

  // Original: AudioLoad_IsSeqLoadComplete, AudioLoad_IsFontLoadComplete, AudioLoad_IsSampleLoadComplete
  isLoaded(table: number, id: number): boolean {
    if (id === NONE || this.status(table, id) >= LoadStatus.Complete) return true;
    return this.status(table, this.resolve(table, id)) >= LoadStatus.Complete;
  }

  // Original: AudioHeap_ResetLoadStatus
  resetLoadStatuses(): void {
    this.statuses = this.statuses.map((status) => (status === LoadStatus.Permanent ? status : LoadStatus.NotLoaded));
  }

  // Original: AudioLoad_GetFontsForSequence, AudioThread_GetFontsForSequence
  /** The last is the one that its channels start with. */
  fontsOf(sequence: number): Uint8Array {
    const list = this.fontList(sequence);
    return this.sequenceFonts.subarray(list + 1, list + 1 + this.fontByte(list));
  }

  /** Deliberate: going back too far reads the list's count, and then the list before. */
  fontFromLast(sequence: number, steps: number): number {
    const list = this.fontList(sequence);
    return this.fontByte(list + this.fontByte(list) - steps);
  }

  private fontList(sequence: number): number {
    return (this.fontByte(2 * sequence) << 8) | this.fontByte(2 * sequence + 1);
  }

  private fontByte(index: number): number {
    return this.sequenceFonts[index] ?? 0;
  }
}
