/**
 * Chooses and translates the path that a block takes: from a hot address, through each branch the way that it usually
 * goes, until it comes back to its start or to code that it has passed. The other way of each branch is an exit. The
 * pipeline is followed along the path, so all timing is settled here.
 */

import { Forms } from "../forms.js";
import type { Interpreter } from "../interpreter.js";
import { Kind, type Operation } from "../operation.js";
import { Pipeline } from "../pipeline.js";
import { Control, NEVER, PC_MASK } from "../state.js";
import { Block, controlOffset, NOW, RowCheck, type Sample, scalarOffset, type Translator, WriteBack } from "./block.js";
import type { Keys } from "./keys.js";
import { MEMORY_TRANSLATORS } from "./memory.js";
import { MULTIPLY_TRANSLATORS } from "./multiply.js";
import { SCALAR_TRANSLATORS } from "./scalar.js";
import { binary, choose, int, loadWord, not, UNKNOWN, type Value } from "./values.js";
import { VECTOR_TRANSLATORS } from "./vector.js";
import { Op } from "./wasm.js";

const TRANSLATORS = new Map<string, Translator>(
  Object.entries({ ...SCALAR_TRANSLATORS, ...MEMORY_TRANSLATORS, ...VECTOR_TRANSLATORS, ...MULTIPLY_TRANSLATORS }),
);

/** A point between two groups. */
interface Point {
  readonly pc: number;
  readonly pipeline: Pipeline;
  readonly cycles: number;
}

interface PathOptions {
  readonly interpreter: Interpreter;
  readonly keys: Keys;
  readonly sample: Sample;
  readonly transferring: boolean;
  readonly maxInstructions: number;
}

export class Path {
  readonly block: Block;
  /** The words that it was made from, by address. */
  readonly words = new Map<number, number>();
  instructions = 0;
  /** Whether the block goes round again from its end. */
  loops = false;
  /** Scalar registers whose alignment was assumed but changes from turn to turn. The path must be made again. */
  misjudged = 0;

  private pc: number;
  private pipeline: Pipeline;
  private readonly passed = new Set<number>();
  /** The last exit that a branch made, and where the path went instead. */
  private lastExit: { exit: WriteBack; onward: Point } | undefined;

  constructor(
    private readonly key: number,
    private readonly options: PathOptions,
  ) {
    this.block = new Block(options.sample, options.transferring);
    this.pc = options.keys.pcOf(key);
    this.pipeline = new Pipeline().copyFrom(options.keys.pipelineOf(key));
    while (this.addGroup());
  }

  private fetch(address: number): Operation {
    const op = this.options.interpreter.fetch(address);
    this.words.set(op.address, op.word);
    return op;
  }

  /** False once the block is complete. */
  private addGroup(): boolean {
    const { block } = this;
    if (block.mustEnd || this.passed.has(this.pc) || this.instructions >= this.options.maxInstructions) {
      return this.end();
    }
    const first = this.fetch(this.pc);
    const second = this.fetch(this.pc + 4);
    const last = this.pipeline.pairs(first, second) ? second : first;
    const branches = last.kind === Kind.Branch && last.instruction.form !== Forms.break;
    const delaySlot = branches ? this.fetch(last.address + 4) : undefined;
    // A branch in a delay slot is left to the interpreter.
    if (delaySlot?.kind === Kind.Branch) return this.end();

    this.passed.add(this.pc);
    this.issue(first, last);
    if (!delaySlot) return true;
    this.issue(delaySlot, delaySlot);
    return this.followBranch(last);
  }

  private issue(first: Operation, last: Operation): void {
    // The dispatcher checks for the last group of a block.
    if (this.block.cycles > 0) this.checkRow();
    this.translate(first);
    if (last !== first) this.translate(last);
    this.block.cycles += this.pipeline.issue(first, last) + 1;
    this.pc = (last.address + 4) & PC_MASK;
  }

  private checkRow(): void {
    if (!this.block.transferring) return;
    this.block.statements.push(new RowCheck(this.block.time()));
    this.block.mirrored = false;
  }

  private translate(op: Operation): void {
    const translator = TRANSLATORS.get(op.instruction.mnemonic);
    if (!translator || translator(this.block, op) === false) this.block.callOut(op);
    this.instructions++;
  }

  private followBranch(branch: Operation): boolean {
    const { block } = this;
    const { taken, target } = block.jump as NonNullable<Block["jump"]>;
    block.jump = undefined;
    const jumpTo = (pc: number): Point => {
      const pipeline = new Pipeline().copyFrom(this.pipeline);
      pipeline.jump(pc);
      return { pc, pipeline, cycles: block.cycles + 1 };
    };
    if (target.constant === undefined) {
      // Bit 2 of the target decides whether it issues alone.
      const [even, odd] = [0, 4].map((pc) => int(this.keyOf(jumpTo(pc)) - pc));
      const key = binary(Op.Add, choose(binary(Op.And, target, int(4)), odd, even), target);
      this.addExit(++block.cycles, key);
      return false;
    }

    const ways = [this.here(), jumpTo(target.constant)];
    const bias = this.options.interpreter.branchBias[branch.address >> 2];
    const way = taken.constant ?? Number(bias === 0 ? target.constant <= branch.address : bias > 0);
    if (taken.constant === undefined) {
      const other = ways[1 - way];
      const exit = this.addExit(other.cycles, int(this.keyOf(other)), way ? not(taken) : taken);
      this.lastExit = { exit, onward: ways[way] };
    }
    this.pc = ways[way].pc;
    this.pipeline.copyFrom(ways[way].pipeline);
    block.cycles = ways[way].cycles;
    return true;
  }

  private here(): Point {
    return { pc: this.pc, pipeline: new Pipeline().copyFrom(this.pipeline), cycles: this.block.cycles };
  }

  private keyOf({ pc, pipeline }: Point): number {
    return this.options.keys.keyOf(pc, pipeline);
  }

  private addExit(cycles: number, key: Value, condition?: Value): WriteBack {
    const exit = new WriteBack(new Map(this.block.changes).set(NOW, this.block.time(cycles)), key, condition);
    this.block.statements.push(exit);
    return exit;
  }

  private end(): false {
    const { block, lastExit } = this;
    const key = this.keyOf(this.here());
    if (lastExit && key === this.key && !block.callsOut) this.closeLoop(lastExit.exit, lastExit.onward);
    else if (lastExit?.onward.cycles === block.cycles) this.widenExit(lastExit.exit, lastExit.onward);
    else this.addExit(block.cycles, int(key));
    return false;
  }

  /** Makes a branch's exit serve the way that the path took too: when `reason` holds, or else always. */
  private widenExit(exit: WriteBack, onward: Point, reason?: Value): void {
    const branchedOff = exit.condition as Value;
    exit.key = choose(branchedOff, exit.key as Value, int(this.keyOf(onward)));
    exit.changes.set(NOW, choose(branchedOff, exit.changes.get(NOW) as Value, this.block.time(onward.cycles)));
    exit.condition = reason && binary(Op.Or, branchedOff, reason);
  }

  /** A loop has no exit of its own for running out of time. With a second one, its dead results would be computed. */
  private closeLoop(exit: WriteBack, onward: Point): void {
    const { block } = this;
    let reason = binary(Op.GtS, block.time(onward.cycles + block.cycles), block.read(controlOffset(Control.Deadline)));
    if (block.transferring) {
      reason = binary(Op.Or, reason, binary(Op.Eq, loadWord(controlOffset(Control.RowDue)), int(NEVER)));
    }
    this.widenExit(exit, onward, reason);
    this.checkRow();
    block.write(NOW, block.time());
    this.loops = true;

    // What is assumed on entry has to hold on every turn. Showing that can add assumptions about other registers.
    for (let before = ""; before !== block.assumed.join(); ) {
      before = block.assumed.join();
      for (const [register, mask] of block.assumed.entries()) {
        const next = mask ? block.changes.get(scalarOffset(register)) : undefined;
        if (!next) continue;
        const same = next.lowBits !== UNKNOWN && ((next.lowBits ^ block.sample.scalars[register]) & mask) === 0;
        if (same) block.assume(next, mask);
        else this.misjudged |= 1 << register;
      }
    }
  }
}
