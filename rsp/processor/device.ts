/** The RSP as an emulator's bus sees it: memories and registers by address, and time in the host's own cycles. */

import { HostClock } from "../../common/host-clock.js";
import { RSP_CLOCK } from "../rsp.js";
import { SpRegister, Status } from "./control.js";
import { Processor, type ProcessorOptions } from "./processor.js";
import { Control } from "./state.js";

/** Offsets from 0x04000000. Each region repeats until the next. */
const Region = { Memories: 0, Registers: 0x40000, Pc: 0x80000, Mask: 0xc0000 } as const;
const REGISTER_MASK = 0x1c;
/** libultra's name for signal 2. */
const TASK_DONE = 1 << 9;
const LONGEST_RUN = 2 ** 30;

interface DeviceOptions extends ProcessorOptions {
  hostClockRate: number;
  /** Called as the CPU starts the RSP at pc 0. If it runs the task in DMEM some other way, it returns the cycles. */
  onTask?(): number | undefined;
}

export class ProcessorDevice {
  readonly processor: Processor;
  readonly clock: HostClock;
  /** Cycles for which it has run, and so was not halted. */
  cycles = 0;
  /** Cycles by which its last group of instructions ran past the host's time. */
  ahead = 0;
  /** What is left of a task that `onTask` ran. The RSP only seems to run, and breaks when they have passed. */
  taskCyclesLeft = 0;

  constructor(private readonly options: DeviceOptions) {
    this.clock = new HostClock(options.hostClockRate, RSP_CLOCK);
    this.processor = new Processor(options);
  }

  reset(): void {
    this.processor.reset();
    this.cycles = this.ahead = this.taskCyclesLeft = this.clock.remainder = 0;
  }

  read32(address: number): number {
    const { state, control } = this.processor;
    const region = address & Region.Mask;
    if (region === Region.Memories) return state.readWord(address) >>> 0;
    if (region === Region.Registers) return control.read((address & REGISTER_MASK) >> 2) >>> 0;
    return region === Region.Pc && !(address & REGISTER_MASK) ? state.pc : 0;
  }

  write32(address: number, value: number): void {
    const region = address & Region.Mask;
    if (region === Region.Memories) this.processor.state.writeWord(address, value);
    else if (region === Region.Registers) this.writeRegister((address & REGISTER_MASK) >> 2, value);
    else if (region === Region.Pc && !(address & REGISTER_MASK)) {
      this.processor.setPc(value);
      this.taskCyclesLeft = 0;
    }
  }

  private writeRegister(register: number, value: number): void {
    const { state, control } = this.processor;
    const starts = register === SpRegister.Status && control.halted && (value & 3) === 1;
    const cycles = starts && state.pc === 0 && this.taskCyclesLeft === 0 ? this.options.onTask?.() : undefined;
    if (cycles !== undefined) this.taskCyclesLeft = Math.max(1, cycles);
    control.write(register, value);
  }

  advance(hostCycles: number): void {
    const { clock } = this;
    for (let left = hostCycles; left > 0; left -= clock.longestStep) {
      const cycles = clock.pass(Math.min(left, clock.longestStep));
      for (let rest = cycles; rest > 0; rest -= LONGEST_RUN) this.run(Math.min(rest, LONGEST_RUN));
    }
  }

  /** Host cycles for which nothing will change by itself: 0 while a program runs, as its end is not known. */
  cyclesUntilNextEvent(): number {
    const { state, control } = this.processor;
    if (!control.halted && this.taskCyclesLeft === 0) return 0;
    const row = state.control[Control.Status] & Status.DmaBusy ? state.control[Control.RowDue] : Infinity;
    return this.clock.until(this.ahead + Math.min(row, control.halted ? Infinity : this.taskCyclesLeft));
  }

  private run(cycles: number): void {
    const { processor } = this;
    const budget = cycles - this.ahead;
    const used = budget <= 0 ? 0 : this.taskCyclesLeft > 0 ? this.waitForTask(budget) : processor.run(budget);
    this.cycles += used;
    this.ahead = Math.max(0, used - budget);
    if (used < budget) processor.idle(budget - used);
  }

  private waitForTask(budget: number): number {
    const { state, control } = this.processor;
    if (control.halted) return 0;
    const used = Math.min(budget, this.taskCyclesLeft);
    this.processor.idle(used);
    this.taskCyclesLeft -= used;
    if (this.taskCyclesLeft === 0) {
      state.control[Control.Status] |= TASK_DONE;
      control.break();
    }
    return used;
  }
}
