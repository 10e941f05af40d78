/** Transfers between DMEM and RDRAM, which is either in this module's memory or the host's. */

import { dmaWait } from "./cycles";
import { DMEM_BYTES, placeOf } from "./dmem";
import { readRdram, writeRdram } from "./host";

/** Where RDRAM starts, if this module holds it: after the first page, which holds everything else. */
const OWN_RDRAM: usize = 0x10000;

/** Both addresses lose their low three bits, so a misaligned transfer deliberately moves earlier bytes. */
const DMEM_MASK: u32 = 0xff8;
const RDRAM_MASK: u32 = 0xfffff8;

const REVERSAL = memory.data<u8>([15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0], 16);

let rdramBytes: u32 = 0;
let hostHoldsRdram = false;

export function attachRdram(bytes: u32, heldByHost: bool): void {
  rdramBytes = bytes;
  hostHoldsRdram = heldByHost;
}

/** @inline */
function copyBlockReversed(to: usize, from: usize): void {
  v128.store(to, i8x16.swizzle(v128.load(from), v128.load(REVERSAL)));
}

/** Copies a multiple of 8 bytes, last byte first. @inline */
function copyReversed(to: usize, from: usize, bytes: u32): void {
  let source = from + bytes;
  let target = to;
  for (let pairs = bytes >>> 5; pairs > 0; pairs--) {
    source -= 32;
    copyBlockReversed(target, source + 16);
    copyBlockReversed(target + 16, source);
    target += 32;
  }
  if (bytes & 16) copyBlockReversed(target, source - 16);
  if (bytes & 8) store<u64>(to + bytes - 8, bswap<u64>(load<u64>(from)));
}

/** Moves bytes that lie inside both memories. @inline */
function moveSpan(toRdram: bool, dmem: u32, rdram: u32, bytes: u32): void {
  const place = placeOf(dmem, bytes);
  if (hostHoldsRdram) {
    if (toRdram) writeRdram(place, rdram, bytes);
    else readRdram(place, rdram, bytes);
  } else if (toRdram) {
    copyReversed(OWN_RDRAM + rdram, place, bytes);
  } else {
    copyReversed(place, OWN_RDRAM + rdram, bytes);
  }
}

/**
 * Any transfer, as the DMA engine reads its length register: bytes in a row, rows, and RDRAM to skip between rows.
 * A size of 0 deliberately borrows into all three and moves 1 MiB. Past its end, RDRAM reads 0 and ignores writes.
 */
function moveRows(toRdram: bool, dmemStart: u32, rdramStart: u32, length: u32): u32 {
  const rowBytes = (length & DMEM_MASK) + 8;
  const rows = ((length >>> 12) & 0xff) + 1;
  let dmem = dmemStart;
  let rdram = rdramStart;
  for (let row: u32 = 0; row < rows; row++) {
    for (let done: u32 = 0; done < rowBytes; done += 8) {
      if (rdram + 8 <= rdramBytes) moveSpan(toRdram, dmem, rdram, 8);
      else if (!toRdram) store<u64>(placeOf(dmem, 8), 0);
      dmem = (dmem + 8) & DMEM_MASK;
      rdram = (rdram + 8) & RDRAM_MASK;
    }
    rdram = (rdram + ((length >>> 20) & DMEM_MASK)) & RDRAM_MASK;
  }
  return dmaWait(rows * rowBytes);
}

/** @inline */
function transfer(toRdram: bool, dmemAddress: u32, rdramAddress: u32, bytes: u32): u32 {
  const dmem = dmemAddress & DMEM_MASK;
  const rdram = rdramAddress & RDRAM_MASK;
  const rounded = (bytes + 7) & ~7;
  if (bytes === 0 || dmem + rounded > DMEM_BYTES || rdram + rounded > rdramBytes) {
    return moveRows(toRdram, dmem, rdram, bytes - 1);
  }
  moveSpan(toRdram, dmem, rdram, rounded);
  return dmaWait(rounded);
}

/** Copies RDRAM to DMEM, and returns the cycles spent waiting. @inline */
export function dmaRead(dmem: u32, rdram: u32, bytes: u32): u32 {
  return transfer(false, dmem, rdram, bytes);
}

/** Copies DMEM to RDRAM, and returns the cycles spent waiting. @inline */
export function dmaWrite(dmem: u32, rdram: u32, bytes: u32): u32 {
  return transfer(true, dmem, rdram, bytes);
}
