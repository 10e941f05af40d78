// Single samples held in RAM. The persistent cache only fills; the temporary one is a ring that evicts as it goes round.

import type { Core } from "../core.js";
import { align16, physical, s8 } from "../cpu.js";
import type { CacheName, Resource } from "../observer.js";
import { findCached } from "./cache.js";
import { NONE, Table, type TableEntry } from "./catalog.js";
import { syncDma } from "./dma.js";
import { Pool } from "./heap.js";
import { addressOf, Medium, mediumOf, moveSample, sizeOf } from "./sample.js";
import { samplesOf } from "./soundfont.js";

/** Marks a sample that belongs to neither of its font's banks. */
export const DISK_BANK = 0xfe;

export class SampleCacheEntry {
  evicted = false;
  /** Signed. Deliberate: some loads store the font's id here, so their samples may be left pointing at evicted data. */
  bank = 0;
  pointer = 0;
  size = 0;
  /** Where the data came from. */
  source = 0;
  medium = 0;
}

export class SampleCache {
  pool = new Pool();
  entries: SampleCacheEntry[] = [];

  // Original: AudioHeap_InitSampleCaches
  /** A null pointer leaves the cache without room. */
  reset(pointer: number, size: number): void {
    this.pool.reset(pointer, pointer === 0 ? 0 : size);
    this.entries = [];
  }
}

function mayBeUsedBy({ bank }: SampleCacheEntry, { firstBank, secondBank }: TableEntry): boolean {
  return bank === 0 || bank === firstBank || bank === secondBank;
}

// Original: AudioHeap_UnapplySampleCacheForFont, AudioHeap_UnapplySampleCache
function restoreSamples(core: Core, font: number, { pointer, source, medium }: SampleCacheEntry): void {
  for (const sample of samplesOf(core, font)) {
    if (addressOf(core.memory, sample) === pointer) moveSample(core.memory, sample, source, medium);
  }
}

// Original: AudioHeap_DiscardSampleCacheEntry
function evict(core: Core, entry: SampleCacheEntry, by: Resource): void {
  const { catalog } = core;
  if (!entry.evicted) core.observer.evicted?.({ kind: "sample", id: entry.source >>> 0, by, inUse: false });
  entry.evicted = true;
  for (const [font, row] of catalog.tables[Table.Fonts].entries()) {
    if (mayBeUsedBy(entry, row) && findCached(core, Table.Fonts, font) !== 0 && catalog.isLoaded(Table.Fonts, font)) {
      restoreSamples(core, font, entry);
    }
  }
}

// Original: AudioHeap_AllocPersistentSampleCacheEntry
function appendEntry(core: Core, { entries }: SampleCache): SampleCacheEntry | null {
  const { sampleCacheEntries, checksSampleCacheEntries } = core.game;
  if (entries.length >= sampleCacheEntries) {
    if (checksSampleCacheEntries) return null;
    core.report("table-overflow", `more than ${sampleCacheEntries} samples are in one sample cache`);
  }
  const entry = new SampleCacheEntry();
  entries.push(entry);
  return entry;
}

function allocFromRing(pool: Pool, size: number): number {
  if (align16(size) > pool.room && align16(size) <= pool.size) pool.next = pool.start;
  return pool.alloc(size);
}

// Original: AudioHeap_AllocTemporarySampleCacheEntry
/** Evicts what lies in the block, and gives an entry for it. */
function allocTemporaryEntry(core: Core, start: number, end: number, by: Resource): SampleCacheEntry | null {
  const { temporarySamples: cache, preloads, game, memory } = core;
  const overlaps = (pointer: number, size: number): boolean =>
    Math.max(pointer, pointer + size - 1) >= start && Math.min(pointer, pointer + size - 1) < end;
  for (const preload of preloads.requests.slice(0, preloads.depth)) {
    if (!preload.settled && overlaps(preload.pointer, sizeOf(memory, preload.sample))) preload.settled = true;
  }
  // Deliberate: Ocarina of Time never frees an entry, so it evicts the same sample again each time round.
  const isFree = ({ evicted }: SampleCacheEntry): boolean => evicted && game.checksSampleCacheEntries;
  const inTheWay = cache.entries.filter((entry) => !isFree(entry) && overlaps(entry.pointer, entry.size));
  for (const entry of inTheWay) evict(core, entry, by);
  return inTheWay[0] ?? cache.entries.find(isFree) ?? appendEntry(core, cache);
}

// Original: AudioHeap_AllocSampleCache
/** Finds room for a sample's data and gives a pointer to it, or 0. */
export function allocSample(core: Core, cache: SampleCache, sample: number, bank: number): number {
  const { memory, observer } = core;
  const size = sizeOf(memory, sample);
  const source = addressOf(memory, sample);
  const medium = mediumOf(memory, sample);
  const resource: Resource = { kind: "sample", id: source >>> 0 };
  const isRing = cache === core.temporarySamples;
  const name: CacheName = isRing ? "temporary" : "persistent";

  const pointer = isRing ? allocFromRing(cache.pool, size) : cache.pool.alloc(size);
  const entry =
    pointer === 0
      ? null
      : isRing
        ? allocTemporaryEntry(core, pointer, cache.pool.next, resource)
        : appendEntry(core, cache);
  if (entry === null) {
    observer.loadRefused?.({ ...resource, size, cache: name, room: isRing ? cache.pool.size : cache.pool.room });
    return 0;
  }
  Object.assign(entry, { evicted: false, bank: s8(bank), pointer, size, source, medium });
  observer.loading?.({ ...resource, cache: name, address: physical(pointer), size }, isRing);
  return pointer;
}

// Original: AudioLoad_SyncLoadSample
/** A sample that does not fit stays on the cartridge. */
export function syncLoadSample(core: Core, sample: number, bank: number): void {
  const { memory } = core;
  const pointer = allocSample(core, core.persistentSamples, sample, bank);
  if (pointer === 0) return;
  syncDma(core, mediumOf(memory, sample), addressOf(memory, sample), pointer, sizeOf(memory, sample));
  moveSample(memory, sample, pointer, Medium.Ram);
}

// Original: AudioHeap_DiscardSampleCaches, AudioHeap_DiscardSampleCacheForFont
/** Before a heap reset, which permanent fonts outlive. */
export function discardSampleCaches(core: Core): void {
  const { catalog, permanent, persistentSamples, temporarySamples } = core;
  for (const [font, row] of catalog.tables[Table.Fonts].entries()) {
    if (row.firstBank === NONE && row.secondBank === NONE) continue;
    if (permanent.find(Table.Fonts, font) === 0 || !catalog.isLoaded(Table.Fonts, font)) continue;
    for (const entry of [...persistentSamples.entries, ...temporarySamples.entries]) {
      if (mayBeUsedBy(entry, row)) restoreSamples(core, font, entry);
    }
  }
}
