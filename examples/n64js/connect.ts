/**
 * Replaces the AI and the RSP of n64js (hulkholden/n64js at 4e89d41) with ours. Copy this file to its `src`, and call
 * `connectAudio` at the end of `n64js.reset`, after the simulated boot. docs/embedding.md has the steps.
 */

import { AudioInterface } from "n64-audio/ai";
import { RspProcessor } from "n64-audio/processor";

/** As much of n64js as is used here. */
interface Device {
  readU32(address: number): number;
  write32(address: number, value: number): void;
}

interface Cpu {
  addEvent(name: string, cycles: number, handler: () => void): void;
  /** The cycles that the event still had to wait, or -1. */
  removeEvent(name: string): number;
  breakExecution(): void;
  updateCause3(): void;
}

export interface Hardware {
  cpu0: Cpu;
  systemFrequency: number;
  rominfo: { tvType: number };
  ram: { u8: Uint8Array };
  sp_mem: { u8: Uint8Array; getU32(offset: number): number; set32(offset: number, value: number): void };
  mi_reg: { setBits32(offset: number, bits: number): void; clearBits32(offset: number, bits: number): void };
  aiRegDevice: Device & { shouldSkipFrame(): boolean };
  spMemDevice: Device;
  spRegDevice: Device;
  spIbistDevice: Device;
  dpcDevice: {
    xbusDmemDMA: boolean;
    readRegU32(offset: number): number;
    writeReg32(offset: number, value: number): void;
  };
}

/** A `WorkletSink`. */
export interface Sink {
  push(samples: Int16Array, frames: number, sampleRate: number): void;
  readonly stats: { bufferedMs: number };
}

const MI_INTR = 0x08;
const Interrupt = { Sp: 1, Ai: 4 } as const;
const SP_MEMORY = 0x04000000;
const OS_TASK = 0xfc0;
const GRAPHICS_TASK = 1;
const DPC_END = 1;

/** In CPU cycles. Both devices are looked at every 2 ms, and a running RSP every 0.3 ms. */
const LONGEST_WAIT = 200_000;
const RSP_SLICE = 30_000;
/** With this much sound waiting, the emulator waits for it to play. */
const MAX_BUFFERED_MS = 100;

/**
 * Gives a function that brings a device up to the CPU's time, and then makes an access. A game can rewrite the CPU's
 * count, so time is read from an event that is always pending.
 */
function keepTime(cpu: Cpu, name: string, advance: (cycles: number) => void, untilNextEvent: () => number) {
  let span = 0;
  function caughtUp<T>(access: () => T): T {
    try {
      advance(span - Math.max(0, cpu.removeEvent(name)));
      return access();
    } finally {
      span = Math.min(untilNextEvent(), LONGEST_WAIT);
      cpu.addEvent(name, span, () => caughtUp(() => {}));
    }
  }
  return caughtUp;
}

/** The bus to these devices is 32 bits wide. A narrower read takes part of a word, and a narrower write fills one. */
function attach(device: Device, read: Device["readU32"], write: Device["write32"]): void {
  const shift = (address: number, bytes: number): number => 8 * (4 - bytes - (address & (4 - bytes)));
  Object.assign(device, {
    readU32: read,
    readU16: (address: number) => (read(address) >>> shift(address, 2)) & 0xffff,
    readU8: (address: number) => (read(address) >>> shift(address, 1)) & 0xff,
    readU64: (address: number) => (BigInt(read(address)) << 32n) | BigInt(read(address + 4)),
    write32: write,
    write16: (address: number, value: number) => write(address, value << shift(address, 2)),
    write8: (address: number, value: number) => write(address, value << shift(address, 1)),
    write64: (address: number, value: bigint) => write(address, Number(BigInt.asUintN(32, value >> 32n))),
    write32masked: (address: number, value: number, mask: number) => write(address, value & mask),
  });
}

function interruptLine({ mi_reg, cpu0 }: Hardware, bit: number): (raised: boolean) => void {
  return (raised) => {
    if (raised) mi_reg.setBits32(MI_INTR, bit);
    else mi_reg.clearBits32(MI_INTR, bit);
    cpu0.updateCause3();
  };
}

function connectAi(hardware: Hardware, sink: Sink): AudioInterface {
  const ai: AudioInterface = new AudioInterface({
    rdram: { bytes: hardware.ram.u8, layout: "big-endian" },
    tv: (["pal", "ntsc", "mpal"] as const)[hardware.rominfo.tvType],
    hostClockRate: hardware.systemFrequency,
    onInterrupt: interruptLine(hardware, Interrupt.Ai),
    onSamples(samples, frames) {
      sink.push(samples, frames, ai.sampleRate);
      // n64js otherwise stops only at a video retrace. With no video set up, it would run a second ahead.
      if (hardware.aiRegDevice.shouldSkipFrame()) hardware.cpu0.breakExecution();
    },
  });
  hardware.aiRegDevice.shouldSkipFrame = () => sink.stats.bufferedMs > MAX_BUFFERED_MS;
  const caughtUp = keepTime(
    hardware.cpu0,
    "n64-audio AI",
    (cycles) => ai.advance(cycles),
    () => ai.cyclesUntilNextEvent(),
  );
  attach(
    hardware.aiRegDevice,
    (address) => caughtUp(() => ai.read32(address)),
    (address, value) => caughtUp(() => ai.write32(address, value)),
  );
  return ai;
}

function connectRsp(hardware: Hardware, runGraphicsTask: () => boolean): RspProcessor {
  const { sp_mem, dpcDevice } = hardware;
  /** n64js's graphics read its own copy of DMEM. */
  const shareDmem = (start: number): void => {
    for (let offset = start; offset < 0x1000; offset += 4) sp_mem.set32(offset, rsp.read32(SP_MEMORY + offset));
  };
  const rsp: RspProcessor = new RspProcessor({
    rdram: { bytes: hardware.ram.u8, layout: "big-endian" },
    hostClockRate: hardware.systemFrequency,
    kernels: true,
    onInterrupt: interruptLine(hardware, Interrupt.Sp),
    onTask() {
      if (rsp.read32(SP_MEMORY + OS_TASK) !== GRAPHICS_TASK) return undefined;
      shareDmem(OS_TASK);
      return runGraphicsTask() ? 0 : undefined;
    },
    readRdp: (register) => dpcDevice.readRegU32(4 * register),
    writeRdp(register, value) {
      if (register === DPC_END && dpcDevice.xbusDmemDMA) shareDmem(0);
      dpcDevice.writeReg32(4 * register, value);
    },
  });
  // The boot code that the CPU is about to run lies there.
  for (let offset = 0; offset < sp_mem.u8.length; offset += 4) rsp.write32(SP_MEMORY + offset, sp_mem.getU32(offset));

  const caughtUp = keepTime(
    hardware.cpu0,
    "n64-audio RSP",
    (cycles) => rsp.advance(cycles),
    () => rsp.cyclesUntilNextEvent() || RSP_SLICE,
  );
  const peek = (address: number): number => rsp.read32(address);
  const read = (address: number): number => caughtUp(() => peek(address));
  const write = (address: number, value: number): void => caughtUp(() => rsp.write32(address, value));
  attach(hardware.spMemDevice, read, write);
  Object.assign(hardware.spMemDevice, { readInternal32: peek });
  // Registers read up to a slice late. Catching up for a CPU that polls them would leave everything to the interpreter.
  attach(hardware.spRegDevice, peek, write);
  attach(hardware.spIbistDevice, peek, write);
  return rsp;
}

/** `runGraphicsTask` is n64js's `hleProcessRSPTask`. */
export function connectAudio(
  hardware: Hardware,
  sink: Sink,
  runGraphicsTask: () => boolean,
): { ai: AudioInterface; rsp: RspProcessor } {
  return { ai: connectAi(hardware, sink), rsp: connectRsp(hardware, runGraphicsTask) };
}
