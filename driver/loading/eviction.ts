// Makes room in the caches, and deals with whatever was using the room.

import type { Core } from "../core.js";
import type { Resource } from "../observer.js";
import { stopPlayer } from "../script/lifecycle.js";
import type { Player } from "../script/state.js";
import { discardVoicesOfFont } from "../voices/release.js";
import { type Cache, EMPTY } from "./cache.js";
import { LoadStatus, resourceOf, Table } from "./catalog.js";
import { pointSamplesAt } from "./sample-banks.js";

function playersOf(core: Core, sequence: number): Player[] {
  return core.runningPlayers().filter((player) => player.enabled && player.sequence === sequence);
}

function fontSounds(core: Core, font: number): boolean {
  return core.voices.some((voice) => voice.enabled && voice.font === font);
}

function isNeededByPlayer(core: Core, table: number, id: number): boolean {
  return core.players.some((player) => {
    if (!player.enabled) return false;
    if (table === Table.Sequences) return core.catalog.resolve(table, player.sequence) === id;
    return table === Table.Fonts && [player, ...player.channels].some(({ enabled, font }) => enabled && font === id);
  });
}

function evict(core: Core, table: number, id: number, by: Resource | null): void {
  if (id !== EMPTY) core.observer.evicted?.({ ...resourceOf(table, id), by, inUse: isNeededByPlayer(core, table, id) });
  if (table === Table.SampleBanks) pointSamplesAt(core, id, "cart");
  core.catalog.setStatus(table, id, LoadStatus.NotLoaded);
  if (table === Table.Fonts) discardVoicesOfFont(core, id);
}

function statusOfSide(core: Core, table: number, id: number): number {
  if (id === EMPTY) return LoadStatus.NotLoaded;
  const { catalog } = core;
  if (table === Table.Fonts && catalog.status(table, id) === LoadStatus.MaybeDiscardable && !fontSounds(core, id)) {
    catalog.setStatus(table, id, LoadStatus.Discardable);
  }
  return catalog.status(table, id);
}

/** Deliberate: a font counts as idle between its notes, so a playing song can lose it to a fanfare. */
function isIdle(core: Core, table: number, id: number): boolean {
  if (table === Table.Sequences) return playersOf(core, id).length === 0;
  return table === Table.Fonts && !fontSounds(core, id);
}

/** The side that is least missed, or -1 if both are being loaded. */
function chooseSide(core: Core, table: number, { sides, nextSide }: Cache): number {
  const statuses = sides.map(({ id }) => statusOfSide(core, table, id));
  if (statuses.includes(LoadStatus.NotLoaded)) return statuses.indexOf(LoadStatus.NotLoaded);
  const inTurn = [nextSide, nextSide ^ 1];
  return (
    inTurn.find((side) => statuses[side] === LoadStatus.Discardable) ??
    [0, 1].find((side) => statuses[side] === LoadStatus.Complete && isIdle(core, table, sides[side].id)) ??
    inTurn.find((side) => statuses[side] !== LoadStatus.InProgress) ??
    -1
  );
}

// Original: AudioHeap_AllocCached, AudioHeap_DiscardSequence
/** Gives a pointer, or 0. The entry on the chosen side goes, and the other one too if they would overlap. */
export function allocTemporary(core: Core, table: number, id: number, size: number): number {
  const cache = core.caches[table];
  const { temporary: pool, sides } = cache;
  const side = size > pool.size || size < 0 ? -1 : chooseSide(core, table, cache);
  if (side < 0) return 0;
  const by = resourceOf(table, id);
  cache.nextSide = side;
  if (sides[side].id !== EMPTY) evict(core, table, sides[side].id, by);

  const pointer = side === 0 ? pool.start : (pool.start + pool.size - size) & ~15;
  Object.assign(sides[side], { table, id, pointer, size });
  const other = sides[side ^ 1];
  if (other.id !== EMPTY && sides[1].pointer < sides[0].pointer + sides[0].size) {
    evict(core, table, other.id, by);
    if (table === Table.Sequences) for (const player of playersOf(core, other.id)) stopPlayer(core, player);
    other.id = EMPTY;
  }
  // Evicting a sample bank looks it up, which has moved `nextSide`; the game flips whatever it finds.
  cache.nextSide ^= 1;
  return pointer;
}

// Original: AudioHeap_PopPersistentCache
/** Frees the newest entry of a persistent cache. */
export function popPersistentCache(core: Core, table: number): void {
  const { entries, pool } = core.caches[table].persistent;
  const entry = entries.at(-1);
  if (entry === undefined) return;
  pool.next = entry.pointer;
  evict(core, table, entry.id, null);
  entries.pop();
}

// Original: AudioLoad_DiscardSeqFonts, AudioLoad_DiscardFont
/** Forgets the fonts of a sequence. Room in the persistent cache comes back only with a pop. */
export function discardFontsOf(core: Core, sequence: number): void {
  const cache = core.caches[Table.Fonts];
  for (const alias of core.catalog.fontsOf(sequence)) {
    const font = core.catalog.resolve(Table.Fonts, alias);
    if (core.permanent.find(Table.Fonts, font) !== 0) continue;
    evict(core, Table.Fonts, font, null);
    for (const entry of [...cache.sides, ...cache.persistent.entries]) {
      if (entry.id === font) entry.id = EMPTY;
    }
  }
}
