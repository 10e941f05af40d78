// Where sequences, soundfonts and sample banks are kept in memory, and how they are found again.

import type { Core } from "../core.js";
import { Pool } from "./heap.js";

export const EMPTY = -1;

export class CacheEntry {
  table = 0;
  id = EMPTY;
  pointer = 0;
  size = 0;
}

/** A stack of entries that nothing evicts: the permanent pool, or a persistent cache. */
export class PersistentCache {
  pool = new Pool();
  entries: CacheEntry[] = [];

  // Original: AudioHeap_InitPersistentCache
  reset(pointer: number, size: number): void {
    this.pool.reset(pointer, size);
    this.entries = [];
  }

  /** Gives a pointer, or 0 if there is no room. */
  add(table: number, id: number, size: number): number {
    const pointer = this.pool.alloc(size);
    if (pointer !== 0) this.entries.push(Object.assign(new CacheEntry(), { table, id, pointer, size }));
    return pointer;
  }

  // Original: AudioHeap_SearchPermanentCache
  find(table: number, id: number): number {
    for (let i = 0; i < this.entries.length; i++) {
      const entry = this.entries[i];
      if (entry.table === table && entry.id === id) return entry.pointer;
    }
    return 0;
  }
}

/** One table's caches. The temporary one holds two entries, which grow towards each other from its ends. */
export class Cache {
  persistent = new PersistentCache();
  temporary = new Pool();
  sides = [new CacheEntry(), new CacheEntry()];
  /** The side to give up when there is no better reason to choose. */
  nextSide = 0;

  // Original: AudioHeap_InitTemporaryCache
  resetTemporary(pointer: number, size: number): void {
    this.temporary.reset(pointer, size);
    this.sides = [new CacheEntry(), new CacheEntry()];
    this.nextSide = 0;
  }

  /** 0 or 1, or -1 if neither side holds it. */
  sideOf(id: number): number {
    return this.sides[0].id === id ? 0 : this.sides[1].id === id ? 1 : -1;
  }
}

// Original: AudioLoad_SearchCaches, AudioHeap_SearchCaches, AudioHeap_SearchRegularCaches
/** Gives a pointer, or 0. Finding an entry in the temporary cache marks the other side for eviction. */
export function findCached(core: Core, table: number, id: number): number {
  const cache = core.caches[table];
  const lasting = core.permanent.find(table, id) || cache.persistent.find(table, id);
  const side = cache.sideOf(id);
  if (lasting !== 0 || side < 0) return lasting;
  cache.nextSide = side ^ 1;
  return cache.sides[side].pointer;
}
