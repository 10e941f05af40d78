import { viewOf } from "../common/bytes.js";
import type { Rdram } from "../rsp/rdram.js";
import { byteFlip } from "./rdram.js";
import type { Region } from "./scenario.js";

// Bus timing that the header of a retail cartridge sets, in cycles of the 62.5 MHz clock.
const PAGE_BYTES = 512;
const CYCLES_PER_PAGE = 79;
const CYCLES_PER_HALFWORD = 23;
// The peripheral interface hands the data to RDRAM in bursts.
const BURST_BYTES = 128;
const CYCLES_PER_BURST = 28;

/** How long a console takes over one transfer, in RSP cycles: about 5.3 MB a second. */
export function transferCycles(cartAddress: number, size: number): number {
  if (size <= 0) return 0;
  const pages = Math.ceil(((cartAddress & (PAGE_BYTES - 1)) + size) / PAGE_BYTES);
  const bursts = Math.ceil(size / BURST_BYTES);
  return pages * CYCLES_PER_PAGE + Math.ceil(size / 2) * CYCLES_PER_HALFWORD + bursts * CYCLES_PER_BURST;
}

/** A cartridge that reads as zero outside its regions, and its DMA into RDRAM. */
export class Cartridge {
  private regions: { start: number; end: number; view: DataView }[] = [];
  private readonly ram: Uint8Array;
  private readonly ramView: DataView;
  private readonly flip: number;

  constructor(regions: readonly Region[], rdram: Rdram) {
    this.insert(regions);
    this.ram = rdram.bytes;
    this.ramView = viewOf(rdram.bytes);
    this.flip = byteFlip(rdram);
  }

  /** Replaces all that it holds. */
  insert(regions: readonly Region[]): void {
    this.regions = regions.map(({ address, bytes }) => ({
      start: address,
      end: address + bytes.length,
      view: viewOf(bytes),
    }));
  }

  /** Bytes that would land past the end of RDRAM are dropped, as on a console. */
  transfer(cartAddress: number, ramAddress: number, size: number): void {
    const kept = Math.min(size, this.ram.length - ramAddress);
    if (kept <= 0 || ramAddress < 0) return;
    this.clear(ramAddress, ramAddress + kept);
    for (let i = 0; i < this.regions.length; i++) {
      const region = this.regions[i];
      const start = Math.max(region.start, cartAddress);
      const end = Math.min(region.end, cartAddress + kept);
      if (start < end) this.copy(region.view, start - region.start, ramAddress + start - cartAddress, end - start);
    }
  }

  private clear(start: number, end: number): void {
    const { ram, flip } = this;
    // Where words are swapped, only whole ones lie in one piece.
    if (((start | end) & flip) === 0) ram.fill(0, start, end);
    else for (let at = start; at < end; at++) ram[at ^ flip] = 0;
  }

  // `set` would need a subarray, which is an allocation for each transfer.
  private copy(source: DataView, from: number, to: number, size: number): void {
    const { ramView: target, flip } = this;
    const wordBytes = to & flip ? 0 : size & ~3;
    const keepsOrder = flip === 0;
    for (let i = 0; i < wordBytes; i += 4) target.setInt32(to + i, source.getInt32(from + i, keepsOrder), true);
    for (let i = wordBytes; i < size; i++) target.setUint8((to + i) ^ flip, source.getUint8(from + i));
  }
}
