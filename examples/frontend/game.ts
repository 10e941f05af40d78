/** Stands in for the CPU. It does on the host's bus what a capture says that the game's driver did. */
import { Address, CPU_CLOCK, Host, type HostOptions, SP_CLEAR_HALT } from "./host.js";

/** A line of a capture's frames.jsonl. */
export interface Frame {
  ai: [direction: "r" | "w", register: string, value: number][];
  dma: [cartAddress: number, ramAddress: number, size: number][];
  task: { commands: number } | null;
}

export interface Recording {
  cartridge: Uint8Array;
  frames: Frame[];
  /** All command lists, in order. */
  commands: Uint8Array;
}

export interface Outcome {
  /** Reads of the AI that did not give what the capture has. */
  wrongReads: number;
  interrupts: { ai: number; sp: number };
}

const AI_REGISTERS = ["DRAM_ADDR", "LEN", "CONTROL", "STATUS", "DACRATE", "BITRATE"];
const NTSC = { viClock: 48_681_812, frameClocks: 813_722 };

/** Places that the captures leave free. */
const MICROCODE_DATA = 0x1000;
const LIST = 0x70_0000;

const aiAddress = (register: string): number => Address.Ai + 4 * AI_REGISTERS.indexOf(register);
const retraceCycle = (frame: number): number => Math.ceil(((frame * NTSC.frameClocks) / NTSC.viClock) * CPU_CLOCK);

/** Writes the two words by which the Ocarina of Time microcode is known, and enables the AI. */
function boot(host: Host): void {
  host.write32(MICROCODE_DATA, 1);
  host.write32(MICROCODE_DATA + 16, 0x1f68_1230);
  host.write32(aiAddress("CONTROL"), 1);
}

function startTask(host: Host, list: DataView): void {
  for (let at = 0; at < list.byteLength; at += 4) host.write32(LIST + at, list.getUint32(at));
  const task = Address.Dmem + 0xfc0;
  host.write32(task, 2);
  host.write32(task + 0x18, MICROCODE_DATA);
  host.write32(task + 0x30, LIST);
  host.write32(task + 0x34, list.byteLength);
  host.write32(Address.SpStatus, SP_CLEAR_HALT);
}

/** Gives the number of reads that differ. */
function update(host: Host, { ai, dma }: Frame): number {
  let wrongReads = 0;
  for (const [direction, register, value] of ai) {
    if (direction === "w") host.write32(aiAddress(register), value);
    else if (host.read32(aiAddress(register)) !== value) wrongReads++;
  }
  for (const [cartAddress, ramAddress, size] of dma) {
    host.write32(Address.PiRam, ramAddress);
    host.write32(Address.PiCart, cartAddress);
    host.write32(Address.PiWriteLength, size - 1);
  }
  return wrongReads;
}

/** For an NTSC capture that plays samples. Built-in waves and filters are made by the CPU, and are not recorded. */
export function replay({ cartridge, frames, commands }: Recording, onSound: HostOptions["onSound"]): Outcome {
  const outcome = { wrongReads: 0, interrupts: { ai: 0, sp: 0 } };
  const host = new Host({ cartridge, onSound, onInterrupt: (source) => outcome.interrupts[source]++ });
  boot(host);
  let listStart = commands.byteOffset;
  for (const [index, frame] of frames.entries()) {
    outcome.wrongReads += update(host, frame);
    // As in the game, a task starts at the retrace after the one that built it. Until then the buffer that it
    // overwrites is still playing.
    host.runUntil(retraceCycle(index + 1));
    if (!frame.task) continue;
    startTask(host, new DataView(commands.buffer, listStart, 8 * frame.task.commands));
    listStart += 8 * frame.task.commands;
  }
  host.runUntil(retraceCycle(frames.length + 1));
  return outcome;
}
