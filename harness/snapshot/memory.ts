/** RDRAM in a snapshot: its size, then the address and bytes of each page that is not all zero. All is big-endian. */

import { viewOf } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import type { Rdram } from "../../rsp/rdram.js";
import { readRdram, writeRdram } from "../rdram.js";
import { damaged } from "./container.js";

const PAGE_BYTES = 1024;
const WORD_BYTES = 4;
const RECORD_BYTES = WORD_BYTES + PAGE_BYTES;
/** A host may pass a larger array, but nothing here can address more. */
const ADDRESSABLE_BYTES = 16 << 20;

export interface SnapshotOptions {
  /** False leaves RDRAM out, for a host that saves and restores it itself. Default true. */
  rdram?: boolean;
  /** False leaves out a song's cartridge, for a snapshot that no later release has to open. Default true. */
  song?: boolean;
}

function sizeOf(rdram: Rdram): number {
  return Math.min(rdram.bytes.length, ADDRESSABLE_BYTES);
}

function usedPages(rdram: Rdram): number[] {
  const view = viewOf(rdram.bytes);
  const size = sizeOf(rdram) & -WORD_BYTES;
  const pages: number[] = [];
  for (let page = 0; page < size; page += PAGE_BYTES) {
    const end = Math.min(page + PAGE_BYTES, size);
    let at = page;
    while (at < end && view.getInt32(at, true) === 0) at += WORD_BYTES;
    if (at < end) pages.push(page);
  }
  return pages;
}

export function packMemory(rdram: Rdram, options: SnapshotOptions = {}): Uint8Array {
  if (options.rdram === false) return new Uint8Array(0);
  const pages = usedPages(rdram);
  const packed = new Uint8Array(WORD_BYTES + pages.length * RECORD_BYTES);
  const view = viewOf(packed);
  view.setUint32(0, sizeOf(rdram));
  for (const [index, address] of pages.entries()) {
    const at = WORD_BYTES + index * RECORD_BYTES;
    view.setUint32(at, address);
    packed.set(readRdram(rdram, address, PAGE_BYTES), at + WORD_BYTES);
  }
  return packed;
}

/** Checks the pages, and gives the function that writes them, which cannot fail. */
export function prepareMemory(rdram: Rdram, packed: Uint8Array): () => void {
  if (packed.length === 0) return () => {};
  if (packed.length % RECORD_BYTES !== WORD_BYTES) throw damaged("its RDRAM is not a whole number of pages");
  const view = viewOf(packed);
  const size = view.getUint32(0);
  if (size !== sizeOf(rdram)) {
    throw new InputError(`the snapshot is of ${size} bytes of RDRAM, but this one has ${sizeOf(rdram)}`);
  }
  const pages = new Map<number, Uint8Array>();
  for (let at = WORD_BYTES; at < packed.length; at += RECORD_BYTES) {
    const address = view.getUint32(at);
    if (address >= size || address % PAGE_BYTES !== 0) throw damaged(`it has no place for a page at ${address}`);
    pages.set(address, packed.subarray(at + WORD_BYTES, at + WORD_BYTES + Math.min(PAGE_BYTES, size - address)));
  }
  return () => {
    rdram.bytes.fill(0, 0, size);
    for (const [address, page] of pages) writeRdram(rdram, address, page);
  };
}
