/** Transfers between DMEM and RDRAM. */

import { DMEM_BYTES, placeOf } from "./dmem";
import { transfer as reportTransfer } from "./host";
import { placeToRead, placeToWrite, RDRAM_MASK, rdramBytes, TO_DMEM_ORDER } from "./rdram";

/** Both addresses lose their low three bits, so a misaligned transfer deliberately moves earlier bytes. */
const DMEM_MASK: u32 = 0xff8;

/** A transfer that ends past this takes the slow way. It is 0 while transfers are reported, so that needs no test. */
let fastLimit: u32 = 0;

export function reportTransfers(on: bool): void {
  fastLimit = on ? 0 : rdramBytes;
}

/** @inline */
function copyPairReversed(to: usize, from: usize, order: v128): void {
  v128.store(to, i8x16.swizzle(v128.load(from, 16), order));
  v128.store(to, i8x16.swizzle(v128.load(from), order), 16);
}

/** Copies a multiple of 8 bytes, last byte first. @inline */
function copyReversed(to: usize, from: usize, bytes: u32): void {
  const order = v128.load(TO_DMEM_ORDER);
  let source = from + bytes;
  let target = to;
  // The first pair stands apart so that a state, whose size is a constant, needs no loop.
  if (bytes >= 32) {
    source -= 32;
    copyPairReversed(target, source, order);
    target += 32;
  }
  if (bytes >= 64) {
    do {
      source -= 32;
      copyPairReversed(target, source, order);
      target += 32;
    } while (source >= from + 32);
  }
  if (bytes & 16) v128.store(target, i8x16.swizzle(v128.load(source - 16), order));
  if (bytes & 8) v128.store64_lane(to + bytes - 8, i8x16.swizzle(v128.load64_zero(from), order), 1);
}

/** Moves bytes that lie inside both memories. @inline */
function moveSpan(toRdram: bool, dmem: u32, rdram: u32, bytes: u32): void {
  if (toRdram) copyReversed(placeToWrite(rdram, bytes), placeOf(dmem, bytes), bytes);
  else copyReversed(placeOf(dmem, bytes), placeToRead(rdram, bytes), bytes);
}

/** The DMA engine reads a size, less 1, as three fields. A size of 0 deliberately borrows into all and moves 1 MiB. @inline */
export function rowBytesOf(bytes: u32): u32 {
  return ((bytes - 1) & DMEM_MASK) + 8;
}

/** @inline */
export function rowsOf(bytes: u32): u32 {
  return (((bytes - 1) >>> 12) & 0xff) + 1;
}

/** Any transfer. Past its end, RDRAM reads 0 and ignores writes. */
function moveRows(toRdram: bool, dmemStart: u32, rdramStart: u32, bytes: u32, reported: bool): u32 {
  const rowBytes = rowBytesOf(bytes);
  const skip = ((bytes - 1) >>> 20) & DMEM_MASK;
  let dmem = dmemStart;
  let rdram = rdramStart;
  for (let row = rowsOf(bytes); row > 0; row--) {
    for (let done: u32 = 0; done < rowBytes; done += 8) {
      if (reported && (done === 0 || rdram === 0)) reportTransfer(toRdram, dmem, rdram, rowBytes - done);
      if (rdram + 8 <= rdramBytes) moveSpan(toRdram, dmem, rdram, 8);
      else if (!toRdram) store<u64>(placeOf(dmem, 8), 0);
      dmem = (dmem + 8) & DMEM_MASK;
      rdram = (rdram + 8) & RDRAM_MASK;
    }
    rdram = (rdram + skip) & RDRAM_MASK;
  }
  return rowsOf(bytes) * rowBytes;
}

/** Returns the bytes moved. @inline */
function transfer(toRdram: bool, dmemAddress: u32, rdramAddress: u32, bytes: u32, byCommand: bool): u32 {
  const dmem = dmemAddress & DMEM_MASK;
  const rdram = rdramAddress & RDRAM_MASK;
  const rounded = (bytes + 7) & ~7;
  if (bytes === 0 || dmem + rounded > DMEM_BYTES || rdram + rounded > fastLimit) {
    return moveRows(toRdram, dmem, rdram, bytes, byCommand && fastLimit === 0);
  }
  moveSpan(toRdram, dmem, rdram, rounded);
  return rounded;
}

/** Copies RDRAM to DMEM. @inline */
export function dmaRead(dmem: u32, rdram: u32, bytes: u32): u32 {
  return transfer(false, dmem, rdram, bytes, true);
}

/** Copies DMEM to RDRAM. @inline */
export function dmaWrite(dmem: u32, rdram: u32, bytes: u32): u32 {
  return transfer(true, dmem, rdram, bytes, true);
}

/** @inline */
export function fetchList(dmem: u32, rdram: u32, bytes: u32): void {
  transfer(false, dmem, rdram, bytes, false);
}
