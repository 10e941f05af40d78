/** The entry `n64-audio/processor`. See docs/processor.md. */

import { InputError } from "../../common/errors.js";
import { ofAnotherSetup, readSnapshot, refusingDamage, writeSnapshot } from "../../harness/snapshot/container.js";
import { packMemory, prepareMemory, type SnapshotOptions } from "../../harness/snapshot/memory.js";
import { ProcessorDevice } from "../../rsp/processor/device.js";
import { copyTask, isAudioTask, loadDmem, runOsTask } from "../../rsp/processor/os-task.js";
import { prepareProcessor, saveProcessor } from "../../rsp/processor/saved-state.js";
import { MEMORY_BYTES } from "../../rsp/processor/state.js";
import type { Rdram } from "../../rsp/rdram.js";
import { checkBytes, checkInteger, checkRdram } from "./arguments.js";
import { RSP_CLOCK, Rsp } from "./rsp.js";

export { disassembleInstruction } from "../../rsp/processor/disassembler.js";
export type { Rdram, SnapshotOptions };
export { InputError, RSP_CLOCK };

/** The callbacks may read and write the device, but not advance it. */
export interface RspProcessorOptions {
  /** The host's memory, which is used in place. */
  rdram: Rdram;
  /** The clock that `advance` counts in, in whole Hz: 93,750,000 for CPU cycles. By default the RSP's own. */
  hostClockRate?: number;
  /** Runs an audio task on the kernels of `n64-audio/rsp` if there are any for its microcode. Default false. */
  kernels?: boolean;
  /** False leaves all code to the interpreter. Default true. */
  recompile?: boolean;
  /** The SP interrupt was raised or cleared. */
  onInterrupt?(raised: boolean): void;
  /**
   * The CPU is starting the RSP at pc 0. A host that runs the task in DMEM itself, as it may a graphics task, returns
   * the RSP cycles that it should take. The RSP then seems busy for that long, and ends as a microcode does.
   */
  onTask?(): number | undefined;
  /** `register` is 0 for DPC_START to 7 for DPC_TMEM. Without this they read as 0. */
  readRdp?(register: number): number;
  writeRdp?(register: number, value: number): void;
}

/** An instruction that is about to run. `cycle` is on the count of `cycles`, and it issues `bubbles` later. */
export type InstructionListener = (pc: number, word: number, cycle: number, bubbles: number) => void;

const PART = "the RSP's processor";

/** The RSP, instruction by instruction. It runs any microcode, a task at a time or as a device on a host's bus. */
export class RspProcessor {
  readonly #device: ProcessorDevice;
  readonly #kernels: Rsp | undefined;
  #running = false;

  constructor(options: RspProcessorOptions) {
    const rdram = checkRdram(options?.rdram);
    const kernels = options.kernels ? new Rsp({ rdram }) : undefined;
    const dmem = new Uint8Array(MEMORY_BYTES);
    this.#kernels = kernels;
    this.#device = new ProcessorDevice({
      rdram,
      hostClockRate: options.hostClockRate ?? RSP_CLOCK,
      recompile: options.recompile !== false,
      onInterrupt: options.onInterrupt?.bind(options),
      readRdp: options.readRdp?.bind(options),
      writeRdp: options.writeRdp?.bind(options),
      onTask: () => {
        const cycles = options.onTask?.();
        if (cycles !== undefined) return checkInteger("What onTask returns", cycles, 0, 2 ** 32 - 1);
        return kernels?.runTask(copyTask(this.#device.processor, dmem));
      },
    });
  }

  get halted(): boolean {
    return this.#device.processor.control.halted;
  }

  get interruptPending(): boolean {
    return this.#device.processor.control.interruptPending;
  }

  /** The RSP cycles for which it has run, in tasks and on the bus. */
  get cycles(): number {
    return this.#device.cycles;
  }

  /**
   * Runs the audio OSTask at 0xFC0 in `dmem`, which is laid out as RDRAM is, and returns its cycles. Any other kind of
   * task gives `undefined` and leaves memory untouched.
   * @throws InputError if the microcode is not in RDRAM, or has not ended after three seconds of RSP time.
   */
  runTask(dmem: Uint8Array): number | undefined {
    const { processor } = this.#device;
    if (!isAudioTask(checkBytes("dmem", dmem), processor.rdram)) return undefined;
    if (!this.halted) throw new Error("The RSP is running a program from the bus");
    this.#enter();
    try {
      let cycles = this.#kernels?.runTask(dmem);
      if (cycles === undefined) {
        loadDmem(processor, dmem);
        cycles = runOsTask(processor);
      }
      this.#device.cycles += cycles;
      return cycles;
    } finally {
      this.#running = false;
    }
  }

  /** DMEM, IMEM, the SP registers or SP_PC. Only the low 20 bits count, so the address may be virtual or physical. */
  read32(address: number): number {
    return this.#device.read32(address);
  }

  /** @throws InputError, and stays halted, if this starts a task that the kernels take and cannot finish. */
  write32(address: number, value: number): void {
    this.#device.write32(address, value);
  }

  /** Lets a whole number of the host's cycles pass, without drift. */
  advance(cycles: number): void {
    checkInteger("cycles", cycles, 0, Number.MAX_SAFE_INTEGER);
    this.#enter();
    try {
      this.#device.advance(cycles);
    } finally {
      this.#running = false;
    }
  }

  /** Until something changes by itself: Infinity when idle, and 0 while a program runs, since its end is not known. */
  cyclesUntilNextEvent(): number {
    return this.#device.cyclesUntilNextEvent();
  }

  /** Hands over every instruction, at the interpreter's speed. `undefined` ends that. */
  trace(listener: InstructionListener | undefined): void {
    const onInstruction: InstructionListener | undefined =
      listener && ((pc, word, cycle, bubbles) => listener(pc, word >>> 0, this.cycles + cycle, bubbles));
    this.#device.processor.observe({ onInstruction });
  }

  /** As at power-on: halted, with the registers, DMEM and IMEM zero. Compiled code is kept. */
  reset(): void {
    this.#checkNotRunning();
    this.#device.reset();
  }

  snapshot(options?: SnapshotOptions): Uint8Array {
    this.#checkNotRunning();
    const { clock, processor } = this.#device;
    const state = { hostClockRate: clock.hostRate, processor: saveProcessor(this.#device) };
    return writeSnapshot(PART, { state, memory: packMemory(processor.rdram, options) });
  }

  /** @throws InputError, with nothing changed, unless it is a valid snapshot with this host clock and size of memory. */
  restore(snapshot: Uint8Array): void {
    this.#checkNotRunning();
    const { state, memory } = readSnapshot(PART, checkBytes("A snapshot", snapshot));
    if (state.hostClockRate !== this.#device.clock.hostRate) throw ofAnotherSetup("host clock");
    const loadState = refusingDamage(() => prepareProcessor(this.#device, state.processor));
    prepareMemory(this.#device.processor.rdram, memory)();
    loadState();
  }

  #enter(): void {
    this.#checkNotRunning();
    this.#running = true;
  }

  #checkNotRunning(): void {
    if (this.#running) throw new Error("This cannot be called from one of the RSP's callbacks");
  }
}
