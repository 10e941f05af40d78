/**
 * Turns hot code into WebAssembly, a block to a module, and runs it in place of the interpreter with the same results
 * and cycles. Blocks are kept with the words that they were made from, so an overlay that comes back finds its own.
 */

import { type ControlUnit, Status } from "../control.js";
import type { Interpreter } from "../interpreter.js";
import { Control, Layout, NEVER, NO_JUMP, type State } from "../state.js";
import { blockModule, dispatcherModule } from "./emitter.js";
import { Keys, MAX_PIPELINES } from "./keys.js";
import { BYTE_MASKS } from "./memory.js";
import { Path } from "./path.js";

/** With this many, all are dropped. A whole audio microcode makes about 150. */
export const MAX_BLOCKS = 2048;
/** Overlays that are remembered at one address. */
const MAX_CANDIDATES = 16;
const MAX_INSTRUCTIONS = 256;

/** When code is worth compiling. All three are in groups of instructions that the interpreter has run. */
export interface Patience {
  /** The work done from an address before it counts as hot. Long loops get there first. */
  readonly heat: number;
  /**
   * The price of a block, and of each instruction in it. Compiling waits until the interpreter has earned it, which
   * spreads it over a microcode's first tasks, and bounds the harm of code that keeps changing.
   */
  readonly blockCost: number;
  readonly instructionCost: number;
}

export const DEFAULT_PATIENCE: Patience = { heat: 800, blockCost: 4000, instructionCost: 60 };
/** The most that can be saved up, and what there is at first. */
const MAX_CREDIT = 40_000;

type Run = (key: number) => number;

interface CompiledBlock {
  /** In the table of functions. */
  readonly index: number;
  /** Pairs of an index in IMEM and the word that was there. */
  readonly words: Int32Array;
  /** For each scalar register, the low bits that it must enter with, and which of those bits count. */
  readonly lowBits: Int32Array;
  readonly assumed: Uint8Array;
  readonly varying: number;
}

/** Code only. It is null where WebAssembly has no SIMD, or a page's policy forbids compiling it. */
let dispatcher: WebAssembly.Module | null | undefined;

export function canRecompile(): boolean {
  try {
    if (dispatcher === undefined) dispatcher = new WebAssembly.Module(dispatcherModule());
  } catch {
    dispatcher = null;
  }
  return dispatcher !== null;
}

export class Recompiler {
  /** Blocks compiled so far, those since dropped included. */
  compiled = 0;

  private readonly keys = new Keys();
  private credit = MAX_CREDIT;
  private readonly heat = new Int32Array(1024);
  /** The index in IMEM at which the interpreter last took over. */
  private interpretedFrom = 0;
  /** The candidates for each link, the newest first: one for each overlay that has been there. */
  private readonly blocks = new Map<number, CompiledBlock[]>();
  /** Every block since all were last dropped. The one at N has index N + 1. */
  private readonly made: CompiledBlock[] = [];
  /** For each key, the indexes of the blocks that fit what is now in IMEM, or 0. */
  private readonly links: Uint16Array;
  private readonly linked = new Int32Array(MAX_BLOCKS);
  private linkCount = 0;
  private maxInstructions = MAX_INSTRUCTIONS;
  private readonly table = new WebAssembly.Table({ element: "anyfunc", initial: MAX_BLOCKS + 1 });
  private readonly imports: WebAssembly.Imports;
  private readonly dispatch: Run;

  /** Only if `canRecompile()`. */
  constructor(
    private readonly state: State,
    private readonly control: ControlUnit,
    private readonly interpreter: Interpreter,
    private readonly patience: Patience,
  ) {
    const { memory } = state;
    new Uint8Array(memory.buffer).set(BYTE_MASKS, Layout.Constants);
    this.links = new Uint16Array(memory.buffer, Layout.Links);
    const execute = (address: number): void => {
      interpreter.execute(interpreter.fetch(address));
      if (state.imemChanged || !this.mayRun()) state.control[Control.Deadline] = 0;
    };
    const finishRow = (time: number): void => control.finishRow(time);
    const host = { execute, finishRow, memory, blocks: this.table };
    const { exports } = new WebAssembly.Instance(dispatcher as WebAssembly.Module, { rsp: host });
    this.dispatch = exports.run as Run;
    // Blocks call out through the dispatcher: importing JavaScript would cost each of them two compiled wrappers.
    this.imports = { rsp: { ...exports, memory } };
  }

  /** Runs as much compiled code as there is from `pc` on, up to `deadline`. The interpreter goes on from there. */
  run(deadline: number): void {
    const { state } = this;
    if (this.isHot(state.pc) && state.jumpTarget === NO_JUMP && this.mayRun()) this.runBlocks(deadline);
    this.interpretedFrom = state.pc >> 2;
  }

  noteInterpreted(groups: number): void {
    const { heat, interpretedFrom } = this;
    this.credit = Math.min(this.credit + groups, MAX_CREDIT);
    heat[interpretedFrom] = Math.min(heat[interpretedFrom] + groups, this.patience.heat);
  }

  private runBlocks(deadline: number): void {
    const { state, keys, interpreter } = this;
    if (state.imemChanged) this.unlink();
    state.control[Control.Deadline] = deadline;
    do {
      // A block adds at most two states of the pipeline for each of its instructions.
      if (this.made.length === MAX_BLOCKS || keys.pipelineCount > MAX_PIPELINES - 2 * MAX_INSTRUCTIONS) this.dropAll();
      const key = keys.keyOf(state.pc, interpreter.pipeline);
      if (this.links[this.linkOf(key)] === 0 && !this.link(key)) return;
      const start = state.control[Control.Now];
      const stop = this.dispatch(key);
      state.pc = keys.pcOf(stop);
      interpreter.pipeline.copyFrom(keys.pipelineOf(stop));
      if (state.control[Control.Now] === start) {
        this.remakeIfMisaligned(key);
        return;
      }
    } while (state.control[Control.Deadline] !== 0 && this.isHot(state.pc));
  }

  /** Code that is about to be replaced, and single steps, are left to the interpreter. */
  private mayRun(): boolean {
    return !(this.state.control[Control.Status] & (Status.Halted | Status.SingleStep)) && !this.control.loadingCode;
  }

  private isHot(pc: number): boolean {
    return this.heat[pc >> 2] === this.patience.heat;
  }

  private get transferring(): boolean {
    return this.state.control[Control.RowDue] !== NEVER;
  }

  private linkOf(key: number): number {
    return (key >> 1) + (this.transferring ? 1 : 0);
  }

  private findBlock(link: number): CompiledBlock | undefined {
    const { imem } = this.state;
    const candidates = this.blocks.get(link);
    for (let i = 0; candidates && i < candidates.length; i++) {
      const { words } = candidates[i];
      let at = 0;
      while (at < words.length && imem[words[at]] === words[at + 1]) at += 2;
      if (at === words.length) return candidates[i];
    }
    return undefined;
  }

  private link(key: number): boolean {
    const link = this.linkOf(key);
    const block = this.findBlock(link) ?? this.compile(key, 0);
    if (!block?.index) {
      // It has to get hot again before the next try.
      this.heat[this.state.pc >> 2] = 0;
      return false;
    }
    this.links[link] = block.index;
    this.linked[this.linkCount++] = link;
    return true;
  }

  private unlink(): void {
    while (this.linkCount > 0) this.links[this.linked[--this.linkCount]] = 0;
    this.state.imemChanged = false;
  }

  private dropAll(): void {
    this.unlink();
    this.blocks.clear();
    this.keys.clear();
    this.made.length = 0;
  }

  /** A block that refused for a register's alignment is made again, without assuming that. */
  private remakeIfMisaligned(key: number): void {
    const link = this.linkOf(key);
    const { lowBits, assumed, varying } = this.made[this.links[link] - 1];
    let changed = 0;
    for (let register = 1; register < 32; register++) {
      if ((this.state.scalars[register] ^ lowBits[register]) & assumed[register]) changed |= 1 << register;
    }
    const block = changed !== 0 && this.compile(key, varying | changed);
    if (block) this.links[link] = block.index;
  }

  private compile(key: number, varying: number): CompiledBlock | undefined {
    if (this.credit < 0) return undefined;
    const { interpreter, keys, transferring, maxInstructions, patience } = this;
    const sample = { scalars: this.state.scalars.slice(), varying };
    const path = new Path(key, { interpreter, keys, sample, transferring, maxInstructions });
    if (path.misjudged !== 0) return this.compile(key, varying | path.misjudged);
    this.credit -= patience.blockCost + patience.instructionCost * path.instructions;

    // Index 0 keeps the verdict that nothing here can be compiled.
    const index = path.instructions > 0 ? this.made.length + 1 : 0;
    try {
      if (index) this.table.set(index, this.instantiate(blockModule(path.block, path.loops)));
    } catch (error) {
      // Older browsers compile only 4 KB at once on the main thread.
      if (!(error instanceof RangeError)) throw error;
      this.maxInstructions = path.instructions >> 1;
      return undefined;
    }
    const words: number[] = [];
    for (const [address, word] of path.words) words.push(address >> 2, word);
    const block = {
      index,
      words: new Int32Array(words),
      lowBits: sample.scalars,
      assumed: path.block.assumed,
      varying,
    };
    const link = this.linkOf(key);
    this.blocks.set(link, [block, ...(this.blocks.get(link) ?? [])].slice(0, MAX_CANDIDATES));
    this.made.push(block);
    this.compiled++;
    return block;
  }

  private instantiate(bytes: Uint8Array<ArrayBuffer>): Run {
    return new WebAssembly.Instance(new WebAssembly.Module(bytes), this.imports).exports.run as Run;
  }
}
