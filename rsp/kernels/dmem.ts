/**
 * The RSP's 4 KiB of data memory. It is kept back to front, so that WebAssembly's little-endian loads read big-endian
 * values at any alignment with no swapping. Every address wraps.
 */

export const DMEM_BYTES: u32 = 0x1000;
const ADDRESS_MASK: u32 = DMEM_BYTES - 1;
const BLOCK_MASK: u32 = DMEM_BYTES - 16;

/** Room past the last address, where an access that wraps finds a copy of the first bytes. */
const OVERHANG: u32 = 16;
const STORAGE: usize = memory.data(OVERHANG + DMEM_BYTES, 64);

/** Where the last byte of DMEM is kept. Lower addresses follow it. */
export const DMEM_LAST: usize = STORAGE + OVERHANG;

/** The place of the `bytes` bytes at `address`, which must not wrap. @inline */
export function placeOf(address: u32, bytes: u32): usize {
  return DMEM_LAST + DMEM_BYTES - bytes - address;
}

/** Lets reads run past the last address, until the first bytes next change. @inline */
export function fillOverhang(): void {
  v128.store(STORAGE, loadBlock(0));
}

/** @inline */
function wraps<T>(address: u32): bool {
  return sizeof<T>() > 1 && (~address & ADDRESS_MASK) < sizeof<T>() - 1;
}

/** Reads a big-endian value at any alignment. @inline */
export function read<T>(address: u32): T {
  if (wraps<T>(address)) fillOverhang();
  return load<T>(~address & ADDRESS_MASK, DMEM_LAST + 1 - sizeof<T>(), 1);
}

/** Reads eight bytes at any alignment into both halves of a vector. @inline */
export function readHalf(address: u32): v128 {
  if (wraps<u64>(address)) fillOverhang();
  return v128.load64_splat(~address & ADDRESS_MASK, DMEM_LAST - 7, 1);
}

/** Writes a big-endian value at any alignment. @inline */
export function write<T>(address: u32, value: T): void {
  if (wraps<T>(address)) {
    fillOverhang();
    store<T>(~address & ADDRESS_MASK, value, DMEM_LAST + 1 - sizeof<T>(), 1);
    storeBlock(0, v128.load(STORAGE));
  } else {
    store<T>(~address & ADDRESS_MASK, value, DMEM_LAST + 1 - sizeof<T>(), 1);
  }
}

/** The aligned 16 bytes that hold `address`. @inline */
export function loadBlock(address: u32): v128 {
  return v128.load(~address & BLOCK_MASK, DMEM_LAST);
}

/** @inline */
export function storeBlock(address: u32, samples: v128): void {
  v128.store(~address & BLOCK_MASK, samples, DMEM_LAST);
}

/** Whether `bytes` bytes at `address` are whole blocks that end before DMEM wraps. @inline */
export function isPlainSpan(address: u32, bytes: u32): bool {
  return (address & 15) === 0 && address + bytes <= DMEM_BYTES;
}

/** Whether `bytes` bytes at `address`, at any alignment, end before DMEM wraps. @inline */
export function isUnbroken(address: u32, bytes: u32): bool {
  return address + bytes <= DMEM_BYTES;
}

/** Whether two spans of `bytes` bytes, neither of which wraps, share none. @inline */
export function areApart(a: u32, b: u32, bytes: u32): bool {
  return a - b + bytes - 1 >= 2 * bytes - 1;
}

const QUAD_MASKS: usize = memory.data<i64>([-1, -1, 0, 0]);

/** Ones in the bytes of a register that a quad access at `address` leaves out. @inline */
function beyondBoundary(address: u32): v128 {
  return v128.load(~address & 15, QUAD_MASKS + 1);
}

/** The RSP's quad load. It stops at a 16-byte boundary, so the end of the register keeps what it `held`. @inline */
export function loadQuad(address: u32, held: v128): v128 {
  if ((address & 15) === 0) return loadBlock(address);
  return v128.bitselect(held, v128.load(~address & ADDRESS_MASK, DMEM_LAST - 15), beyondBoundary(address));
}

/** The RSP's quad store, which stops at a 16-byte boundary too. @inline */
export function storeQuad(address: u32, samples: v128): void {
  if ((address & 15) === 0) {
    storeBlock(address, samples);
  } else {
    const place = ~address & ADDRESS_MASK;
    const kept = v128.load(place, DMEM_LAST - 15);
    v128.store(place, v128.bitselect(kept, samples, beyondBoundary(address)), DMEM_LAST - 15);
  }
}
