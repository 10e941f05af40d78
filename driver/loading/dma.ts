import { hex } from "../../common/text.js";
import type { Core } from "../core.js";
import { align16, physical } from "../cpu.js";
import { DriverFault } from "../fault.js";
import { Medium } from "./sample.js";

/** Long transfers are split so that they do not hold the cartridge for a whole frame. */
export const CHUNK_BYTES = 0x400;

/** Whether anything ever arrives from the medium. */
export function canDma(core: Core, medium: number): boolean {
  return medium === Medium.Cart || (medium === Medium.RamUnloaded && core.game.loadsFromRam);
}

// Original: AudioLoad_Dma (MM: also AudioLoad_AsyncDmaRamUnloaded)
/** One DMA, of whole 16-byte lines. */
export function dma(core: Core, medium: number, source: number, pointer: number, size: number): void {
  if (medium === Medium.Unknown) return;
  if (!canDma(core, medium)) {
    const reason = `the driver waits for ever for data from medium ${medium}, which is not the cartridge`;
    throw new DriverFault("bad-table", reason);
  }
  const address = physical(pointer);
  const length = align16(size);
  if (medium === Medium.RamUnloaded) {
    core.memory.copy(pointer, source, length);
    return;
  }
  if (address + length > core.memory.size)
    throw new DriverFault("bad-address", `a load to ${hex(pointer, 8)} ends outside memory`);
  if (source & 1 || address & 7) {
    const reason = `a console cannot load from ${hex(source)} to ${hex(address)}: they must be multiples of 2 and 8`;
    core.report("misaligned", reason);
  }
  core.host.transfer(source >>> 0, address, length);
}

// Original: AudioLoad_SyncDma
/** Blocks until all has arrived. */
export function syncDma(core: Core, medium: number, source: number, pointer: number, size: number): void {
  for (let done = 0; done < size; done += CHUNK_BYTES) {
    dma(core, medium, source + done, pointer + done, Math.min(CHUNK_BYTES, size - done));
  }
}
