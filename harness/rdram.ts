import type { Rdram } from "../rsp/rdram.js";

/** With the Expansion Pak. */
export const RDRAM_BYTES = 0x80_0000;

/** XOR this with an address to find its byte in `rdram.bytes`. Importing the RSP's would put that in the driver's bundle. */
export function byteFlip({ layout }: Rdram): number {
  return layout === "host-words" ? 3 : 0;
}

/** A copy of part of RDRAM in the console's byte order. Bytes past the end of memory are left off. */
export function readRdram(rdram: Rdram, address: number, size: number): Uint8Array {
  // Not `slice`, which on a Node Buffer does not copy.
  const copy = new Uint8Array(rdram.bytes.subarray(address, address + size));
  const flip = byteFlip(rdram);
  if (flip) for (let i = 0; i < copy.length; i++) copy[i] = rdram.bytes[(address + i) ^ flip];
  return copy;
}

/** Takes bytes in the console's order. */
export function writeRdram(rdram: Rdram, address: number, bytes: Uint8Array): void {
  const flip = byteFlip(rdram);
  if (flip) for (let i = 0; i < bytes.length; i++) rdram.bytes[(address + i) ^ flip] = bytes[i];
  else rdram.bytes.set(bytes, address);
}

/** The start and end of each run of `flags` that has one of `bits`. */
export function runsOf(flags: Uint8Array, bits: number): [number, number][] {
  const runs: [number, number][] = [];
  for (let at = 0; at < flags.length; at++) {
    const start = at;
    while (at < flags.length && flags[at] & bits) at++;
    if (at > start) runs.push([start, at]);
  }
  return runs;
}

/** A view of part of big-endian memory. */
export function partOf(bytes: Uint8Array, { address, size }: { address: number; size: number }): Uint8Array {
  return bytes.subarray(address, address + size);
}
