/** An emulator with no CPU: its own RDRAM, bus and event queue, with the AI and the RSP of n64-audio plugged in. */
import { AudioInterface } from "n64-audio/ai";
import { RSP_CLOCK, Rsp } from "n64-audio/rsp";
import { EventQueue } from "./event-queue.js";

export const CPU_CLOCK = 93_750_000;

/** Physical addresses. */
export const Address = {
  Dmem: 0x0400_0000,
  SpStatus: 0x0404_0010,
  Ai: 0x0450_0000,
  PiRam: 0x0460_0000,
  PiCart: 0x0460_0004,
  PiWriteLength: 0x0460_000c,
} as const;

export const SP_CLEAR_HALT = 1;

const AI_END = Address.Ai + 0x10_0000;

export interface HostOptions {
  cartridge: Uint8Array;
  /** The array is reused. */
  onSound(samples: Int16Array, frames: number, sampleRate: number): void;
  onInterrupt(source: "ai" | "sp"): void;
}

export class Host {
  readonly events = new EventQueue();
  /** Memory is kept as host-order words, as in mupen64plus. */
  private readonly ram = new Uint32Array((8 << 20) / 4);
  private readonly dmem = new Uint32Array(0x1000 / 4);
  private readonly ramBytes = new Uint8Array(this.ram.buffer);
  private readonly ai: AudioInterface;
  private readonly rsp: Rsp;
  private readonly pi = { ram: 0, cart: 0 };
  private aiTime = 0;

  constructor(private readonly options: HostOptions) {
    const rdram = { bytes: this.ramBytes, layout: "host-words" } as const;
    this.rsp = new Rsp({ rdram });
    this.ai = new AudioInterface({
      rdram,
      hostClockRate: CPU_CLOCK,
      onSamples: (samples, frames) => options.onSound(samples, frames, this.ai.sampleRate),
      onInterrupt: (raised) => {
        // Through the queue, since a handler would come back to the bus while the AI is advancing.
        if (raised) this.events.schedule("ai interrupt", this.events.now, () => options.onInterrupt("ai"));
      },
    });
  }

  read32(address: number): number {
    if (address < this.ramBytes.length) return this.ram[address / 4];
    if (address < Address.Ai || address >= AI_END) throw new Error(`Nothing to read at 0x${address.toString(16)}`);
    this.catchUp();
    return this.ai.read32(address);
  }

  write32(address: number, value: number): void {
    if (address < this.ramBytes.length) this.ram[address / 4] = value;
    else if (address >>> 12 === Address.Dmem >>> 12) this.dmem[(address & 0xfff) / 4] = value;
    else if (address >= Address.Ai && address < AI_END) this.writeAi(address, value);
    else if (address === Address.SpStatus && value & SP_CLEAR_HALT) this.startTask();
    else if (address === Address.PiRam) this.pi.ram = value;
    else if (address === Address.PiCart) this.pi.cart = value;
    else if (address === Address.PiWriteLength) this.copyFromCartridge(value + 1);
    else throw new Error(`Nothing to write at 0x${address.toString(16)}`);
  }

  runUntil(cycle: number): void {
    this.events.runUntil(cycle);
    this.catchUp();
  }

  /** The AI runs only when it is looked at, or when its buffer ends. */
  private catchUp(): void {
    this.ai.advance(this.events.now - this.aiTime);
    this.aiTime = this.events.now;
    this.scheduleAi();
  }

  private scheduleAi(): void {
    this.events.schedule("ai", this.aiTime + this.ai.cyclesUntilNextEvent(), () => this.catchUp());
  }

  private writeAi(address: number, value: number): void {
    this.catchUp();
    this.ai.write32(address, value);
    this.scheduleAi();
  }

  private startTask(): void {
    // The task writes over a buffer, which the AI has to have played up to now.
    this.catchUp();
    const cycles = this.rsp.runTask(new Uint8Array(this.dmem.buffer));
    if (cycles === undefined) throw new Error("Not a Zelda64 audio task: a real host would run its own RSP here");
    const end = this.events.now + Math.ceil((cycles * CPU_CLOCK) / RSP_CLOCK);
    this.events.schedule("sp", end, () => this.options.onInterrupt("sp"));
  }

  private copyFromCartridge(size: number): void {
    const { ram, cart } = this.pi;
    for (let i = 0; i < size; i++) this.ramBytes[(ram + i) ^ 3] = this.options.cartridge[cart + i] ?? 0;
  }
}
