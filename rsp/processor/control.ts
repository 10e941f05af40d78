/** The SP registers and the DMA engine behind them, as both the RSP's COP0 and the host's bus see them. */

import { viewOf } from "../../common/bytes.js";
import type { Rdram } from "../rdram.js";
import { ADDRESS_MASK, Control, MEMORY_BYTES, NEVER, type State } from "./state.js";

/** By their numbers in COP0. The RDP's eight registers follow. */
export const SpRegister = {
  MemAddr: 0,
  DramAddr: 1,
  RdLen: 2,
  WrLen: 3,
  Status: 4,
  DmaFull: 5,
  DmaBusy: 6,
  Semaphore: 7,
} as const;

export const FIRST_RDP_REGISTER = 8;

/** The bits of the status register as it reads. Signals 0 to 7 are bits 7 to 14. */
export const Status = { Halted: 1, Broke: 2, DmaBusy: 4, DmaFull: 8, SingleStep: 32, InterruptOnBreak: 64 } as const;
const LAST_SIGNAL = 1 << 14;

export const SP_ADDRESS_MASK = 0x1ff8;
export const RDRAM_ADDRESS_MASK = 0xfffff8;
/** The length register holds the bytes to skip between rows, the rows after the first, and a row's bytes less 8. */
export const LENGTH_MASK = 0xff8ffff8 | 0;
const ROW_BYTES_MASK = 0xff8;
const ROWS_MASK = 0xff000;
const ONE_ROW = 0x1000;

/** What the RSP is connected to, besides RDRAM. */
export interface ProcessorHost {
  /** The SP interrupt was raised or cleared. */
  onInterrupt?(raised: boolean): void;
  /** `register` is 0 for DPC_START to 7 for DPC_TMEM. Without this they read as 0. */
  readRdp?(register: number): number;
  writeRdp?(register: number, value: number): void;
}

/** Hears of a row of a transfer just before it moves. `spAddress` has bit 12 set for IMEM. */
export type TransferListener = (toRdram: boolean, spAddress: number, rdramAddress: number, bytes: number) => void;

export class ControlUnit {
  interruptPending = false;
  onTransfer: TransferListener | undefined;
  private readonly words: Int32Array;
  private size = 0;
  private viewed: Uint8Array | undefined;
  private view: DataView = new DataView(new ArrayBuffer(0));

  constructor(
    private readonly state: State,
    private readonly rdram: Rdram,
    private readonly host: ProcessorHost,
  ) {
    this.words = state.control;
  }

  get halted(): boolean {
    return (this.words[Control.Status] & Status.Halted) !== 0;
  }

  /** Whether the transfer under way, or the one that waits, will change IMEM. */
  get loadingCode(): boolean {
    const { words } = this;
    const status = words[Control.Status];
    const current = status & Status.DmaBusy && !words[Control.ToRdram] ? words[Control.SpAddress] : 0;
    const next = status & Status.DmaFull && !words[Control.NextToRdram] ? words[Control.NextSpAddress] : 0;
    return (current | next) >= MEMORY_BYTES;
  }

  read(register: number): number {
    const { words } = this;
    switch (register) {
      case SpRegister.MemAddr:
        return words[Control.SpAddress];
      case SpRegister.DramAddr:
        return words[Control.RdramAddress];
      case SpRegister.RdLen:
      case SpRegister.WrLen:
        return words[Control.Length];
      case SpRegister.Status:
        return words[Control.Status];
      case SpRegister.DmaFull:
        return words[Control.Status] & Status.DmaFull ? 1 : 0;
      case SpRegister.DmaBusy:
        return words[Control.Status] & Status.DmaBusy ? 1 : 0;
      case SpRegister.Semaphore: {
        const taken = words[Control.Semaphore];
        words[Control.Semaphore] = 1;
        return taken;
      }
      default:
        return (this.host.readRdp?.(register - FIRST_RDP_REGISTER) ?? 0) | 0;
    }
  }

  write(register: number, value: number): void {
    const { words } = this;
    if (register === SpRegister.MemAddr) words[Control.NextSpAddress] = value & SP_ADDRESS_MASK;
    else if (register === SpRegister.DramAddr) words[Control.NextRdramAddress] = value & RDRAM_ADDRESS_MASK;
    else if (register === SpRegister.RdLen) this.queueTransfer(false, value);
    else if (register === SpRegister.WrLen) this.queueTransfer(true, value);
    else if (register === SpRegister.Status) this.writeStatus(value);
    else if (register === SpRegister.Semaphore) words[Control.Semaphore] = 0;
    else if (register >= FIRST_RDP_REGISTER) this.host.writeRdp?.(register - FIRST_RDP_REGISTER, value >>> 0);
  }

  break(): void {
    this.words[Control.Status] |= Status.Halted | Status.Broke;
    if (this.words[Control.Status] & Status.InterruptOnBreak) this.interrupt(true);
  }

  /** Moves the row that was due by `time`, and counts the next row or transfer from then. */
  finishRow(time: number): void {
    const { words } = this;
    const length = words[Control.Length];
    const bytes = (length & ROW_BYTES_MASK) + 8;
    const spAddress = words[Control.SpAddress];
    const rdramAddress = words[Control.RdramAddress];
    const toRdram = words[Control.ToRdram] !== 0;
    this.onTransfer?.(toRdram, spAddress, rdramAddress, bytes);
    this.copy(toRdram, spAddress, rdramAddress, bytes);
    const skip = length & ROWS_MASK ? length >>> 20 : 0;
    words[Control.SpAddress] = (spAddress & MEMORY_BYTES) | ((spAddress + bytes) & ADDRESS_MASK);
    words[Control.RdramAddress] = (rdramAddress + bytes + skip) & RDRAM_ADDRESS_MASK;
    if (length & ROWS_MASK) {
      words[Control.Length] = length - ONE_ROW;
      words[Control.RowDue] = time + (bytes >> 3);
    } else {
      // The length has counted down past 0.
      words[Control.Length] = length | ROW_BYTES_MASK;
      words[Control.Status] &= ~Status.DmaBusy;
      words[Control.RowDue] = NEVER;
      if (words[Control.Status] & Status.DmaFull) this.startTransfer(time);
    }
  }

  private queueTransfer(toRdram: boolean, length: number): void {
    const { words } = this;
    words[Control.NextLength] = length & LENGTH_MASK;
    words[Control.NextToRdram] = toRdram ? 1 : 0;
    if (words[Control.Status] & Status.DmaBusy) words[Control.Status] |= Status.DmaFull;
    else this.startTransfer(words[Control.Now]);
  }

  private startTransfer(time: number): void {
    const { words } = this;
    words[Control.SpAddress] = words[Control.NextSpAddress];
    words[Control.RdramAddress] = words[Control.NextRdramAddress];
    words[Control.Length] = words[Control.NextLength];
    words[Control.ToRdram] = words[Control.NextToRdram];
    words[Control.Status] = (words[Control.Status] & ~Status.DmaFull) | Status.DmaBusy;
    words[Control.RowDue] = time + ((words[Control.Length] & ROW_BYTES_MASK) >> 3) + 1;
  }

  /** Each address wraps within its memory. Past its end, RDRAM reads as 0 and ignores writes. */
  copy(toRdram: boolean, spAddress: number, rdramAddress: number, bytes: number): void {
    const { state } = this;
    const view = this.rdramView();
    const littleEndian = this.rdram.layout === "host-words";
    const { size } = this;
    if (spAddress + bytes <= MEMORY_BYTES && rdramAddress + bytes <= size) {
      // Nearly every transfer is with DMEM and wraps nowhere.
      const words = state.dmemWords;
      const end = rdramAddress + bytes;
      let index = (MEMORY_BYTES - 4 - spAddress) >> 2;
      for (let at = rdramAddress; toRdram && at < end; at += 8, index -= 2) {
        view.setInt32(at, words[index], littleEndian);
        view.setInt32(at + 4, words[index - 1], littleEndian);
      }
      for (let at = rdramAddress; !toRdram && at < end; at += 8, index -= 2) {
        words[index] = view.getInt32(at, littleEndian);
        words[index - 1] = view.getInt32(at + 4, littleEndian);
      }
      return;
    }
    for (let offset = 0; offset < bytes; offset += 4) {
      const at = (rdramAddress + offset) & 0xffffff;
      const place = (spAddress & MEMORY_BYTES) | ((spAddress + offset) & ADDRESS_MASK);
      if (!toRdram) state.writeWord(place, at < size ? view.getInt32(at, littleEndian) : 0);
      else if (at < size) view.setInt32(at, state.readWord(place), littleEndian);
    }
  }

  /** A host replaces `bytes` when its WebAssembly memory grows. */
  private rdramView(): DataView {
    const { bytes } = this.rdram;
    if (bytes !== this.viewed) {
      this.viewed = bytes;
      this.view = viewOf(bytes);
      this.size = Math.min(bytes.length, RDRAM_ADDRESS_MASK + 8) & ~3;
    }
    return this.view;
  }

  /** Most flags have a bit that clears them and, above it, one that sets them. Both at once do nothing. */
  private writeStatus(value: number): void {
    let status = switched(this.words[Control.Status], Status.Halted, value);
    if (value & 4) status &= ~Status.Broke;
    for (let flag = Status.SingleStep, request = value >> 5; flag <= LAST_SIGNAL; flag *= 2, request >>= 2) {
      status = switched(status, flag, request);
    }
    this.words[Control.Status] = status;
    const interrupt = (value >> 3) & 3;
    if (interrupt === 1 || interrupt === 2) this.interrupt(interrupt === 2);
  }

  private interrupt(raised: boolean): void {
    this.interruptPending = raised;
    this.host.onInterrupt?.(raised);
  }
}

function switched(status: number, flag: number, request: number): number {
  if ((request & 3) === 1) return status & ~flag;
  return (request & 3) === 2 ? status | flag : status;
}
