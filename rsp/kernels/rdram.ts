/**
 * RDRAM, which lies in this module's memory in either layout. If the host holds the real one, ours is a cache for one
 * task: a page is fetched when it is first used, and what was written goes back at the end. A call to
 * the host costs more than copying a page, and a task comes back to the same states and samples several times.
 */

import { Holder, PAGE_BYTES, RDRAM_OFFSET } from "./encoding.generated";
import { readRdram, writeRdram } from "./host";

export const RDRAM_MASK: u32 = 0xfffff8;

const PAGES: u32 = 0x1000000 / PAGE_BYTES;

/** For each page, a bit for each 8 bytes that were written. */
const WRITTEN: usize = RDRAM_OFFSET - 8 * PAGES;
const IS_CACHED: usize = WRITTEN - PAGES;
/** The numbers of the cached pages. */
const CACHED: usize = IS_CACHED - 2 * PAGES;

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

function cachePages(first: u32, last: u32): void {
  for (let page = first; page <= last; page++) {
    if (load<bool>(page, IS_CACHED)) continue;
    store<bool>(page, true, IS_CACHED);
    store<u16>(2 * cachedPages++, page, CACHED);
    readRdram(page * PAGE_BYTES, bytesOfPage(page));
  }
}

/** The place of bytes that are about to be read. They must lie inside RDRAM. @inline */
export function placeToRead(address: u32, bytes: u32): usize {
  if (holder !== Holder.Module) {
    const first = address / PAGE_BYTES;
    const last = (address + bytes - 1) / PAGE_BYTES;
    if (last !== first || !load<bool>(first, IS_CACHED)) cachePages(first, last);
  }
  return RDRAM_OFFSET + address;
}

/** The same for a multiple of 8 bytes that are about to be written. @inline */
export function placeToWrite(address: u32, bytes: u32): usize {
  if (holder !== Holder.Module) {
    const last = (address + bytes - 8) >>> 3;
    let unit = address >>> 3;
    do {
      const fromFirst = u64.MAX_VALUE << unit;
      const bits = last > (unit | 63) ? fromFirst : fromFirst & (u64.MAX_VALUE >>> ~last);
      store<u64>(8 * (unit >>> 6), load<u64>(8 * (unit >>> 6), WRITTEN) | bits, WRITTEN);
      unit = (unit | 63) + 1;
    } while (unit <= last);
  }
  return placeToRead(address, bytes);
}

/** Gives the host what was written, and forgets the cache. */
export function releaseRdram(): void {
  for (let i: u32 = 0; i < cachedPages; i++) {
    const page: u32 = load<u16>(2 * i, CACHED);
    store<bool>(page, false, IS_CACHED);
    let written = load<u64>(8 * page, WRITTEN);
    store<u64>(8 * page, 0, WRITTEN);
    if (written !== 0 && holder === Holder.Host) {
      writeRdram(page * PAGE_BYTES, bytesOfPage(page));
      continue;
    }
    while (written !== 0) {
      // Adding its lowest bit carries through the first run of ones.
      const carried = written + (written & -written);
      const first = u32(ctz(written));
      writeRdram(page * PAGE_BYTES + 8 * first, 8 * (u32(ctz(carried)) - first));
      written &= carried;
    }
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
