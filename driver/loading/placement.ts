// What sync and async loads share: finding room by a table entry's cache policy, setting load statuses and relocating.

import type { Core } from "../core.js";
import { physical } from "../cpu.js";
import { DriverFault } from "../fault.js";
import type { CacheName } from "../observer.js";
import { findCached, type PersistentCache } from "./cache.js";
import { CachePolicy, LoadStatus, NONE, resourceOf, Table } from "./catalog.js";
import { allocTemporary } from "./eviction.js";
import { preloadSamples } from "./preload.js";
import { type BankLocation, relocateFont } from "./relocate.js";
import { Medium } from "./sample.js";
import { pointSamplesAt } from "./sample-banks.js";

const PERMANENT_ENTRIES = 32;
const PERSISTENT_ENTRIES = 16;

/** A font that is copied from RAM begins with its three counts. */
const RAM_FONT_HEADER_BYTES = 16;

/** A transfer for which room has been found. */
export interface Placement {
  source: number;
  medium: number;
  pointer: number;
  size: number;
  /** The status once it has arrived. */
  status: number;
}

function allocPersistent(core: Core, cache: PersistentCache, table: number, id: number, size: number): number {
  const capacity = cache === core.permanent ? PERMANENT_ENTRIES : PERSISTENT_ENTRIES;
  const pointer = cache.add(table, id, size);
  if (pointer !== 0 && cache.entries.length > capacity) {
    const reason = `${resourceOf(table, id).kind} ${id} is one more than the ${capacity} items that its cache can list`;
    core.report("table-overflow", reason);
  }
  return pointer;
}

type Room = { cache: CacheName; pointer: number };

// Original: AudioHeap_AllocCached, AudioHeap_AllocPermanent
function allocCached(core: Core, table: number, id: number, size: number, policy: number): Room {
  if (policy === CachePolicy.Permanent) {
    return { cache: "permanent", pointer: allocPersistent(core, core.permanent, table, id, size) };
  }
  if (policy !== CachePolicy.Temporary) {
    const pointer = allocPersistent(core, core.caches[table].persistent, table, id, size);
    if (pointer !== 0 || policy === CachePolicy.Persistent) return { cache: "persistent", pointer };
  }
  return { cache: "temporary", pointer: allocTemporary(core, table, id, size) };
}

function roomIn(core: Core, table: number, cache: CacheName): number {
  if (cache === "temporary") return core.caches[table].temporary.size;
  return (cache === "permanent" ? core.permanent : core.caches[table].persistent).pool.room;
}

function checkEntry(core: Core, table: number, alias: number, id: number): void {
  const { catalog } = core;
  const { kind } = resourceOf(table, id);
  const { cachePolicy } = catalog.entry(table, alias);
  if (cachePolicy < CachePolicy.Permanent || cachePolicy > CachePolicy.EitherNoSync) {
    throw new DriverFault("bad-table", `${kind} ${alias} has cache policy ${cachePolicy}, which does not exist`);
  }
  if (id >= catalog.slotCounts[table]) {
    const reason = `${kind} ${id} is past the ${catalog.slotCounts[table]} whose status the driver can keep`;
    core.report("table-overflow", reason);
  }
}

function skipRamFontHeader({ memory, catalog }: Core, id: number, placement: Placement): void {
  const font = catalog.entry(Table.Fonts, id);
  font.instrumentCount = memory.u8(placement.source + 1);
  font.drumCount = memory.u8(placement.source + 3);
  font.effectCount = memory.u16(placement.source + 4);
  placement.source += RAM_FONT_HEADER_BYTES;
  placement.size -= RAM_FONT_HEADER_BYTES;
}

/** An alias brings its own medium and cache policy to the data of the entry that it names. */
export function place(core: Core, table: number, alias: number, isAsync: boolean): Placement | null {
  const { catalog, observer } = core;
  const id = catalog.resolve(table, alias);
  checkEntry(core, table, alias, id);
  const { medium, cachePolicy } = catalog.entry(table, alias);
  const size = catalog.sizeOf(table, alias);
  const { cache, pointer } = allocCached(core, table, id, size, cachePolicy);
  if (pointer === 0) {
    observer.loadRefused?.({ ...resourceOf(table, id), size, cache, room: roomIn(core, table, cache) });
    return null;
  }
  const status = cachePolicy === CachePolicy.Permanent ? LoadStatus.Permanent : LoadStatus.Complete;
  const placement = { source: catalog.entry(table, id).address, medium, pointer, size, status };
  if (medium === Medium.RamUnloaded && core.game.loadsFromRam) {
    if (placement.source === 0) return null;
    if (table === Table.Fonts) skipRamFontHeader(core, id, placement);
  }
  observer.loading?.({ ...resourceOf(table, id), cache, address: physical(pointer), size }, isAsync);
  return placement;
}

// Original: AudioLoad_SetSampleFontLoadStatusAndApplyCaches
/** Sets a status. A sample bank that is now in memory takes over from the cartridge in every loaded font. */
export function setLoadStatus(core: Core, table: number, id: number, status: number): void {
  core.catalog.setStatus(table, id, status);
  const now = core.catalog.status(table, id);
  if (table === Table.SampleBanks && (now === LoadStatus.Complete || now === LoadStatus.Permanent))
    pointSamplesAt(core, id, "ram");
}

// Original: AudioLoad_GetSampleBank
/** Where a sample bank is now: in memory if it is cached, otherwise where its table entry says. */
export function locateBank(core: Core, alias: number): BankLocation {
  const { catalog } = core;
  if (alias === NONE) return { id: alias, address: 0, medium: Medium.Cart };
  const id = catalog.resolve(Table.SampleBanks, alias);
  const pointer = findCached(core, Table.SampleBanks, id);
  if (pointer === 0) {
    const { medium } = catalog.entry(Table.SampleBanks, alias);
    return { id: alias, address: catalog.entry(Table.SampleBanks, id).address, medium };
  }
  if (catalog.status(Table.SampleBanks, id) !== LoadStatus.InProgress)
    catalog.setStatus(Table.SampleBanks, id, LoadStatus.Complete);
  return { id: alias, address: pointer, medium: Medium.Ram };
}

// Original: AudioLoad_RelocateFontAndPreloadSamples
/** Relocates a font that has just arrived, and fetches the samples that ask to be kept in memory. */
export function prepareFont(core: Core, font: number, pointer: number, banks: BankLocation[], isAsync: boolean): void {
  let samples: number[];
  try {
    samples = relocateFont(core.memory, pointer, core.catalog.entry(Table.Fonts, font), banks);
  } catch (error) {
    throw error instanceof DriverFault
      ? new DriverFault(error.code, `font ${font} is damaged: ${error.reason}`)
      : error;
  }
  core.observer.relocated?.(font, physical(pointer));
  preloadSamples(core, samples, banks, isAsync);
}
