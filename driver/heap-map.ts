import type { Core } from "./core.js";
import { physical } from "./cpu.js";
import { type CacheEntry, EMPTY } from "./loading/cache.js";
import { resourceOf } from "./loading/catalog.js";
import type { SampleCache } from "./loading/sample-cache.js";
import type { CachedResource, CacheName } from "./observer.js";

export interface HeapRegion {
  name: string;
  address: number;
  size: number;
}

/** How the heap is divided, in address order, and what lies in the regions that are caches. */
export interface HeapMap {
  regions: HeapRegion[];
  contents: CachedResource[];
}

function listEntries(entries: CacheEntry[], cache: CacheName): CachedResource[] {
  return entries
    .filter(({ id }) => id !== EMPTY)
    .map(({ table, id, pointer, size }) => ({ ...resourceOf(table, id), cache, address: physical(pointer), size }));
}

function listSamples({ entries }: SampleCache, cache: CacheName): CachedResource[] {
  return entries
    .filter(({ evicted }) => !evicted)
    .map(({ source, pointer, size }) => ({
      kind: "sample",
      id: source >>> 0,
      cache,
      address: physical(pointer),
      size,
    }));
}

export function mapHeap({ heap, permanent, caches, persistentSamples, temporarySamples }: Core): HeapMap {
  return {
    regions: heap.blocks().map(({ name, pointer, size }) => ({ name, address: physical(pointer), size })),
    contents: [
      ...listEntries(permanent.entries, "permanent"),
      ...caches.flatMap(({ persistent, sides }) => [
        ...listEntries(persistent.entries, "persistent"),
        ...listEntries(sides, "temporary"),
      ]),
      ...listSamples(persistentSamples, "persistent"),
      ...listSamples(temporarySamples, "temporary"),
    ],
  };
}
