/** Audio tasks on a game's own microcode, instruction by instruction, seen as the lists of commands that they are. */
import { viewOf } from "../common/bytes.js";
import type { Span, WatchedCommand, WatchedTask } from "../rsp/accesses.js";
import { COMMAND_BYTES } from "../rsp/encoding.js";
import { TaskField } from "../rsp/module.js";
import { OS_TASK } from "../rsp/processor/os-task.js";
import { DMEM, IMEM, Processor, type ProcessorObserver } from "../rsp/processor/processor.js";
import { ADDRESS_MASK, MEMORY_BYTES } from "../rsp/processor/state.js";
import type { Rdram } from "../rsp/rdram.js";
import { readRdram, runsOf, writeRdram } from "./rdram.js";

/** A quarter of a second. A real task has one video frame. */
export const MAX_TASK_CYCLES = 15_625_000;

/** `MTC0` to either length register, with any source. */
const STARTS_TRANSFER = { mask: 0xffe0_f000, word: 0x4080_1000 };

const [READ, WRITTEN] = [1, 2];
const NOT_OF_LIST = -1;

export interface CommandList {
  listAddress: number;
  commandCount: number;
}

export type BeforeTransfer = (span: Span, writes: boolean) => void;

/**
 * Finds where each command begins with no knowledge of the microcode. All of them fetch their list into DMEM piece by
 * piece, and a command lasts from the first load of its words there to that of the next one's.
 */
export class CommandWatcher implements ProcessorObserver {
  private readonly commands: WatchedCommand[] = [];
  private readonly list: DataView;
  /** For each byte of DMEM, the command that was fetched into it. */
  private readonly fetched = new Int32Array(MEMORY_BYTES).fill(NOT_OF_LIST);
  /** What the present command has done to each byte of DMEM. */
  private readonly touched = new Uint8Array(MEMORY_BYTES);
  /** The command that last started a transfer, which may end during the next. */
  private issuer: WatchedCommand | undefined;
  private cycle = 0;
  private began = 0;

  constructor(
    private readonly rdram: Rdram,
    private readonly task: CommandList,
    private readonly beforeTransfer?: BeforeTransfer,
  ) {
    this.list = viewOf(readRdram(rdram, task.listAddress, task.commandCount * COMMAND_BYTES));
  }

  /** It has no commands if the microcode did not go through them all in order, as MusyX, which has no list, does not. */
  finish(cycles: number): WatchedTask {
    this.cycle = cycles;
    this.endCommand();
    return { cycles, commands: this.commands.length === this.task.commandCount ? this.commands : [] };
  }

  onInstruction(_pc: number, word: number, cycle: number): void {
    this.cycle = cycle;
    if ((word & STARTS_TRANSFER.mask) === STARTS_TRANSFER.word) this.issuer = this.commands.at(-1);
  }

  onAccess(store: boolean, address: number, bytes: number): void {
    const offset = this.commands.length * COMMAND_BYTES;
    // A vector load comes a byte at a time, and may stray into the list.
    if (!store && bytes > 1 && this.fetched[address] === this.commands.length && offset < this.list.byteLength) {
      this.endCommand();
      const words: [number, number] = [this.list.getUint32(offset), this.list.getUint32(offset + 4)];
      this.commands.push({ words, cycles: 0, reads: [], writes: [] });
    }
    this.touch(store, address, bytes);
  }

  onTransfer(toRdram: boolean, spAddress: number, start: number, bytes: number): void {
    const span: Span = { memory: "rdram", start, end: Math.min(start + bytes, this.rdram.bytes.length) };
    if (span.end <= start) return;
    this.beforeTransfer?.(span, toRdram);
    const inList = start - this.task.listAddress;
    if (!toRdram && inList >= 0 && inList < this.list.byteLength) {
      for (let i = 0; i < bytes; i++) this.fetched[(spAddress + i) & ADDRESS_MASK] = (inList + i) >> 3;
      return;
    }
    const { issuer } = this;
    if (!issuer) return;
    (toRdram ? issuer.writes : issuer.reads).push(span);
    if (spAddress & IMEM) return;
    if (issuer === this.commands.at(-1)) this.touch(!toRdram, spAddress, bytes);
    else (toRdram ? issuer.reads : issuer.writes).push({ memory: "dmem", start: spAddress, end: spAddress + bytes });
  }

  /** Reading what it wrote itself does not make a command depend on another. */
  private touch(writes: boolean, address: number, bytes: number): void {
    for (let i = 0; i < bytes; i++) {
      const at = (address + i) & ADDRESS_MASK;
      if (writes) this.touched[at] |= WRITTEN;
      else if (!(this.touched[at] & WRITTEN)) this.touched[at] |= READ;
    }
  }

  private endCommand(): void {
    const command = this.commands.at(-1);
    if (command) {
      command.cycles = this.cycle - this.began;
      for (const [start, end] of runsOf(this.touched, READ)) command.reads.push({ memory: "dmem", start, end });
      for (const [start, end] of runsOf(this.touched, WRITTEN)) command.writes.push({ memory: "dmem", start, end });
    }
    this.began = this.cycle;
    this.touched.fill(0);
  }
}

/** A microcode of the Zelda64 kind, which starts at 0 in IMEM and fetches its own data. Big-endian, and at most 4 KiB each. */
export interface MicrocodeImage {
  text: Uint8Array;
  data: Uint8Array;
}

/** Where the microcode lies in RDRAM while a task runs. No audio data is ever this low. */
const LENT_ADDRESS = 0x1000;

/** Runs the driver's lists on a cartridge's microcode, in place of the kernels. Every task starts from a reset. */
export class MicrocodeRunner {
  private readonly processor: Processor;
  private readonly osTask = new Uint8Array(MEMORY_BYTES - OS_TASK);

  constructor(
    readonly rdram: Rdram,
    public microcode: MicrocodeImage,
    private readonly limit: number = MAX_TASK_CYCLES,
  ) {
    this.processor = new Processor({ rdram });
  }

  /** As the kernels' `run`. Asking for `commandCycles` makes it much slower. */
  run(listAddress: number, commandCount: number, commandCycles?: Uint32Array): number {
    if (commandCount === 0) return 0;
    const { processor, rdram, microcode, osTask } = this;
    const list = { listAddress: listAddress & 0xff_ffff, commandCount };
    const watcher = commandCycles && new CommandWatcher(rdram, list);
    // The OSTask from its text on. The words before that stay 0, as all of DMEM is for the kernels: they share their
    // place with the scratch area, and a fresh RESAMPLE saves them in a part of its state that nothing uses.
    const setField = (field: number, word: number): void => viewOf(osTask).setUint32(field - OS_TASK, word);
    setField(TaskField.MicrocodeBytes, MEMORY_BYTES);
    setField(TaskField.MicrocodeData, LENT_ADDRESS);
    setField(TaskField.MicrocodeDataBytes, microcode.data.length - 1);
    setField(TaskField.List, list.listAddress);
    setField(TaskField.ListBytes, commandCount * COMMAND_BYTES);
    processor.reset();
    processor.observe(watcher);
    processor.writeMemory(DMEM + OS_TASK, osTask);
    const lent = readRdram(rdram, LENT_ADDRESS, MEMORY_BYTES);
    writeRdram(rdram, LENT_ADDRESS, microcode.text);
    processor.control.copy(false, IMEM, LENT_ADDRESS, MEMORY_BYTES);
    writeRdram(rdram, LENT_ADDRESS, microcode.data);
    try {
      const cycles = processor.runProgram(0, this.limit);
      commandCycles?.fill(0, 0, commandCount).set(watcher?.finish(cycles).commands.map((each) => each.cycles) ?? []);
      return cycles;
    } finally {
      writeRdram(rdram, LENT_ADDRESS, lent);
    }
  }
}
