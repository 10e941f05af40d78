// Where sequences, fonts and sample banks are kept in memory, and how they are found again.

import type { Core } from "../core.js";
import { Pool } from "./heap.js";

export const EMPTY = -1;

export class Item {
  table = 0;
  id = EMPTY;
  pointer = 0;
  size = 0;
}

/** A stack of items that nothing evicts: the permanent pool, or a persistent cache. */
export class Shelf {
  pool = new Pool();
  items: Item[] = [];

  reset(pointer: number, size: number): void {
    this.pool.reset(pointer, size);
    this.items = [];
  }

  /** Gives a pointer, or 0 if there is no room. */
  add(table: number, id: number, size: number): number {
    const pointer = this.pool.take(size);
    if (pointer !== 0) this.items.push(Object.assign(new Item(), { table, id, pointer, size }));
    return pointer;
  }

  find(table: number, id: number): number {
    for (let i = 0; i < this.items.length; i++) {
      const item = this.items[i];
      if (item.table === table && item.id === id) return item.pointer;
    }
    return 0;
  }
}

/** One table's caches. The temporary one holds two items, which grow towards each other from its ends. */
export class Cache {
  persistent = new Shelf();
  temporary = new Pool();
  sides = [new Item(), new Item()];
  /** The side to give up when there is no better reason to choose. */
  nextSide = 0;

  resetTemporary(pointer: number, size: number): void {
    this.temporary.reset(pointer, size);
    this.sides = [new Item(), new Item()];
    this.nextSide = 0;
  }

  /** 0 or 1, or -1 if neither side holds it. */
  sideOf(id: number): number {
    return this.sides[0].id === id ? 0 : this.sides[1].id === id ? 1 : -1;
  }
}

/** Gives a pointer, or 0. Finding an item in the temporary cache marks the other side for eviction. */
export function findCached(core: Core, table: number, id: number): number {
  const cache = core.caches[table];
  const shelved = core.permanent.find(table, id) || cache.persistent.find(table, id);
  const side = cache.sideOf(id);
  if (shelved !== 0 || side < 0) return shelved;
  cache.nextSide = side ^ 1;
  return cache.sides[side].pointer;
}
