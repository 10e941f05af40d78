/**
 * The RSP, instruction by instruction: a scalar unit, a vector unit of 8 lanes, 4 KiB each of DMEM and IMEM, and a DMA
 * engine. It runs any microcode, and counts cycles by ares's model of the pipeline.
 *
 * Not emulated: RDRAM's latency, and the RDP, whose registers are the host's. docs/processor.md has the details.
 */

import { InputError } from "../../common/errors.js";
import { hex } from "../../common/text.js";
import type { Rdram } from "../rdram.js";
import { RSP_CLOCK } from "../rsp.js";
import { ControlUnit, type ProcessorHost, Status, type TransferListener } from "./control.js";
import { type InstructionListener, Interpreter } from "./interpreter.js";
import { EMPTY_PIPELINE } from "./pipeline.js";
import { canRecompile, DEFAULT_PATIENCE, type Patience, Recompiler } from "./recompiler/recompiler.js";
import { type AccessListener, ADDRESS_MASK, Control, MEMORY_BYTES, NEVER, NO_JUMP, PC_MASK, State } from "./state.js";

/** Three seconds. A real task has one video frame. */
const MAX_PROGRAM_CYCLES = 3 * RSP_CLOCK;

/** The SP addresses of the two memories. */
export const DMEM = 0;
export const IMEM = MEMORY_BYTES;

export interface ProcessorOptions extends ProcessorHost {
  rdram: Rdram;
  /** False leaves all code to the interpreter. Tests give a patience, to have code compiled sooner. */
  recompile?: boolean | Patience;
}

/** With `onInstruction` or `onAccess`, all code runs in the interpreter. */
export interface ProcessorObserver {
  onInstruction?: InstructionListener;
  onAccess?: AccessListener;
  onTransfer?: TransferListener;
}

export class Processor {
  readonly rdram: Rdram;
  readonly state = new State();
  readonly control: ControlUnit;
  readonly interpreter: Interpreter;
  readonly recompiler: Recompiler | undefined;
  private onInstruction: InstructionListener | undefined;

  constructor(options: ProcessorOptions) {
    this.rdram = options.rdram;
    this.control = new ControlUnit(this.state, options.rdram, options);
    this.interpreter = new Interpreter(this.state, this.control);
    const { recompile = true } = options;
    if (recompile && canRecompile()) {
      const patience = recompile === true ? DEFAULT_PATIENCE : recompile;
      this.recompiler = new Recompiler(this.state, this.control, this.interpreter, patience);
    }
    this.reset();
  }

  /** Replaces the observer. Without an argument, removes it. */
  observe(observer: ProcessorObserver = {}): void {
    this.onInstruction = observer.onInstruction?.bind(observer);
    this.state.onAccess = observer.onAccess?.bind(observer);
    this.control.onTransfer = observer.onTransfer?.bind(observer);
  }

  /** As at power-on: halted, with every register and both memories zero. Compiled code is kept. */
  reset(): void {
    this.state.clear();
    this.state.control[Control.Status] = Status.Halted;
    this.state.control[Control.RowDue] = NEVER;
    this.control.interruptPending = false;
    this.setPc(0);
  }

  setPc(pc: number): void {
    this.state.pc = pc & PC_MASK;
    this.state.jumpTarget = NO_JUMP;
    this.interpreter.pipeline.copyFrom(EMPTY_PIPELINE);
    this.interpreter.atJumpTarget = true;
  }

  /** Takes big-endian bytes. They wrap within DMEM or IMEM. */
  writeMemory(spAddress: number, bytes: Uint8Array): void {
    for (let i = 0; i < bytes.length; i++) {
      const at = (spAddress & IMEM) | ((spAddress + i) & ADDRESS_MASK);
      const shift = 8 * (~at & 3);
      this.state.writeWord(at, (this.state.readWord(at) & ~(0xff << shift)) | (bytes[i] << shift));
    }
  }

  readMemory(spAddress: number, count: number = MEMORY_BYTES): Uint8Array {
    return new Uint8Array(count).map((_, i) => {
      const at = (spAddress & IMEM) | ((spAddress + i) & ADDRESS_MASK);
      return this.state.readWord(at) >> (8 * (~at & 3));
    });
  }

  /**
   * Runs from `pc` until the program halts, and returns its cycles. Transfers that it left under way are then finished.
   * @throws InputError, and halts, if it is still running after `limit` cycles.
   */
  runProgram(pc = 0, limit: number = MAX_PROGRAM_CYCLES): number {
    const { control } = this.state;
    this.setPc(pc);
    control[Control.Status] &= ~(Status.Halted | Status.Broke | Status.SingleStep);
    const cycles = this.run(limit);
    const ended = this.control.halted;
    control[Control.Status] |= Status.Halted;
    this.finishTransfers();
    if (ended) return cycles;
    const time = `${limit} cycles (${Number((limit / RSP_CLOCK).toPrecision(3))} s of RSP time)`;
    throw new InputError(`the RSP program did not end within ${time}, and was stopped at pc ${hex(this.state.pc, 3)}`);
  }

  /**
   * Runs until the RSP halts or at least `cycles` have passed, and returns those that did. A group is never split, so
   * that may be up to 4 more. `cycles` is at most 2^30.
   */
  run(cycles: number): number {
    const { control } = this.state;
    const { interpreter } = this;
    const recompiler = this.onInstruction || this.state.onAccess ? undefined : this.recompiler;
    while (control[Control.Now] < cycles && !this.control.halted) {
      // Where the last run happened to stop is no place to start a block.
      if (interpreter.atJumpTarget) recompiler?.run(cycles);
      const groups = interpreter.runToJump(cycles, this.onInstruction);
      recompiler?.noteInterpreted(groups);
    }
    return this.restartClock(control[Control.Now]);
  }

  /** Lets time pass in which only the DMA engine works. */
  idle(cycles: number): void {
    const { control } = this.state;
    while (control[Control.RowDue] <= cycles) this.control.finishRow(control[Control.RowDue]);
    this.restartClock(cycles);
  }

  finishTransfers(): void {
    const { control } = this.state;
    while (control[Control.RowDue] !== NEVER) this.idle(control[Control.RowDue]);
  }

  /** Times count from the start of a run, so that compiled code can keep them in 32 bits. */
  private restartClock(elapsed: number): number {
    const { control } = this.state;
    if (control[Control.RowDue] !== NEVER) control[Control.RowDue] -= elapsed;
    control[Control.Now] = 0;
    return elapsed;
  }
}
