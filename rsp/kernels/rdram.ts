/**
 * RDRAM, which lies in this module's memory in either layout. If the host holds the real one, ours is a cache for one
 * task: a page is fetched when it is first used, and what was written goes back at the end. A call to
 * the host costs more than copying a page, and a task comes back to the same states and samples several times.
 */

import { Holder, PAGE_BYTES, RDRAM_OFFSET } from "./encoding.generated";
import { readRdram, writeRdram } from "./host";

export const RDRAM_MASK: u32 = 0xfffff8;

const PAGES: u32 = 0x1000000 / PAGE_BYTES;

enum Page {
  Absent,
  Read,
  Written,
}

/** For a concurrent host, a bit for each 8 bytes that were written, so a 64-bit word for each 512. */
const WRITTEN: usize = RDRAM_OFFSET - 0x1000000 / 64;
/** A `Page` for each. */
const STATES: usize = WRITTEN - PAGES;
/** The numbers of the cached pages. */
const CACHED: usize = STATES - 2 * PAGES;

/** The shuffle that turns 16 bytes of RDRAM into DMEM's order, last byte first, and back. */
export const TO_DMEM_ORDER: usize = memory.data(16, 16);

export let rdramBytes: u32 = 0;
let byteFlip: u32 = 0;
let holder = Holder.Module;
let cachedPages: u32 = 0;

function forgetCache(): void {
  memory.fill(CACHED, 0, usize(RDRAM_OFFSET) - CACHED);
  cachedPages = 0;
}

/** Makes room for RDRAM, and returns where it starts in this module's memory, or 0 if there is no room. */
export function attachRdram(bytes: u32, hostWords: bool, heldBy: Holder): usize {
  const usable = min<u32>(bytes, 0x1000000) & ~7;
  const missing = i32((RDRAM_OFFSET + usable + 0xffff) >>> 16) - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) return 0;
  // Pages are still cached only if an import threw.
  if (cachedPages > 0) forgetCache();
  rdramBytes = usable;
  byteFlip = hostWords ? 3 : 0;
  holder = heldBy;
  v128.store(
    TO_DMEM_ORDER,
    v128.xor(i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0), i8x16.splat(i8(byteFlip))),
  );
  return RDRAM_OFFSET;
}

/** @inline */
function bytesOfPage(page: u32): u32 {
  return min(PAGE_BYTES, rdramBytes - page * PAGE_BYTES);
}

/** Brings the pages that hold these bytes at least to `state`. */
function cachePages(address: u32, bytes: u32, state: Page): void {
  for (let page = address / PAGE_BYTES; page * PAGE_BYTES < address + bytes; page++) {
    const before: i32 = load<u8>(page, STATES);
    store<u8>(page, max(before, state), STATES);
    if (before !== Page.Absent) continue;
    store<u16>(2 * cachedPages++, page, CACHED);
    readRdram(page * PAGE_BYTES, bytesOfPage(page));
  }
}

/** @inline */
function placeAs(state: Page, address: u32, bytes: u32): usize {
  if (holder !== Holder.Module) {
    const page = address / PAGE_BYTES;
    const crosses = (address % PAGE_BYTES) + bytes > PAGE_BYTES;
    if (crosses || i32(load<u8>(page, STATES)) < state) cachePages(address, bytes, state);
  }
  return RDRAM_OFFSET + address;
}

function markWritten(address: u32, bytes: u32): void {
  const last = (address + bytes - 8) >>> 3;
  for (let unit = address >>> 3; unit <= last; unit = (unit | 63) + 1) {
    const fromFirst = u64.MAX_VALUE << unit;
    const bits = last > (unit | 63) ? fromFirst : fromFirst & (u64.MAX_VALUE >>> ~last);
    store<u64>(8 * (unit >>> 6), load<u64>(8 * (unit >>> 6), WRITTEN) | bits, WRITTEN);
  }
}

/** The place of bytes that are about to be read. They must lie inside RDRAM. @inline */
export function placeToRead(address: u32, bytes: u32): usize {
  return placeAs(Page.Read, address, bytes);
}

/** The same for a multiple of 8 bytes that are about to be written. @inline */
export function placeToWrite(address: u32, bytes: u32): usize {
  if (holder === Holder.ConcurrentHost) markWritten(address, bytes);
  return placeAs(Page.Written, address, bytes);
}

/** Gives the host each run of bytes that were written among the 512 at `address`. */
function writeRuns(address: u32): void {
  let written = load<u64>(address / 64, WRITTEN);
  store<u64>(address / 64, 0, WRITTEN);
  while (written !== 0) {
    // Adding its lowest bit carries through the first run of ones.
    const carried = written + (written & -written);
    const first = u32(ctz(written));
    writeRdram(address + 8 * first, 8 * (u32(ctz(carried)) - first));
    written &= carried;
  }
}

/** Gives the host what was written, and forgets the cache. */
export function releaseRdram(): void {
  for (let i: u32 = 0; i < cachedPages; i++) {
    const page: u32 = load<u16>(2 * i, CACHED);
    const start = page * PAGE_BYTES;
    if (i32(load<u8>(page, STATES)) === Page.Written) {
      if (holder === Holder.Host) writeRdram(start, bytesOfPage(page));
      else for (let address = start; address < start + PAGE_BYTES; address += 512) writeRuns(address);
    }
    store<u8>(page, Page.Absent, STATES);
  }
  cachedPages = 0;
}

/** The byte at `offset` from an aligned place, in the console's order. @inline */
export function byteAt(place: usize, offset: u32): u32 {
  return load<u8>(place + (offset ^ byteFlip));
}

/** The word at an aligned address, or 0 past the end of RDRAM. */
export function wordAt(address: u32): u32 {
  if (address + 4 > rdramBytes) return 0;
  const word = load<u32>(placeToRead(address, 4));
  return byteFlip ? word : bswap<u32>(word);
}
