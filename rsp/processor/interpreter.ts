/** The plain way to run the RSP: one group of instructions at a time. The recompiler is checked against it. */

import { type ControlUnit, Status } from "./control.js";
import { decode, decodeInto } from "./instructions.js";
import { Kind, type Operation } from "./operation.js";
import { Pipeline } from "./pipeline.js";
import { Control, NO_JUMP, PC_MASK, type State } from "./state.js";

/**
 * Hears of an instruction before it runs. `cycle` is when its group began, so the two of a pair share it, and the
 * group issues `bubbles` cycles later.
 */
export type InstructionListener = (pc: number, word: number, cycle: number, bubbles: number) => void;

const MAX_BIAS = 8;

export class Interpreter {
  readonly pipeline = new Pipeline();
  /** For the branch at each address, above 0 if it has lately been taken more often than not. */
  readonly branchBias = new Int8Array(1024);
  /** Whether the last group that it ran was the delay slot of a taken branch. */
  atJumpTarget = true;
  private readonly decoded: (Operation | undefined)[] = new Array(1024).fill(undefined);

  constructor(
    private readonly state: State,
    private readonly control: ControlUnit,
  ) {}

  /** The instruction that is now at `address`. */
  fetch(address: number): Operation {
    const index = (address & PC_MASK) >> 2;
    const word = this.state.imem[index];
    const op = this.decoded[index];
    if (op) return op.word === word ? op : decodeInto(op, word);
    this.decoded[index] = decode(word, index << 2);
    return this.decoded[index];
  }

  execute(op: Operation): void {
    op.instruction.execute(this.state, op, this.control);
    this.state.scalars[0] = 0;
  }

  /** Runs until a branch is taken, the RSP halts or it is `deadline`, and returns the number of groups. */
  runToJump(deadline: number, listener?: InstructionListener): number {
    const { control } = this.state;
    let groups = 0;
    for (let jumped = false; !jumped && control[Control.Now] < deadline; groups++) {
      const status = control[Control.Status];
      if (status & Status.Halted) break;
      jumped = this.step(listener);
      this.atJumpTarget = jumped;
      if (status & Status.SingleStep) control[Control.Status] |= Status.Halted;
    }
    return groups;
  }

  /** Runs one group, and tells whether it was the delay slot of a taken branch. */
  private step(listener?: InstructionListener): boolean {
    const { state, pipeline } = this;
    const { control, jumpTarget } = state;
    const first = this.fetch(state.pc);
    const second = this.fetch(state.pc + 4);
    const last = pipeline.pairs(first, second) ? second : first;
    const bubbles = pipeline.issue(first, last);
    const start = control[Control.Now];

    listener?.(first.address, first.word, start, bubbles);
    state.jumpTarget = NO_JUMP;
    this.execute(first);
    if (last !== first) {
      listener?.(last.address, last.word, start, bubbles);
      this.execute(last);
    }
    if (last.kind === Kind.Branch) this.noteBranch(last.address >> 2, state.jumpTarget !== NO_JUMP);

    const jumped = jumpTarget !== NO_JUMP;
    if (jumped) pipeline.jump(jumpTarget);
    state.pc = jumped ? jumpTarget : (last.address + 4) & PC_MASK;
    const end = start + bubbles + (jumped ? 2 : 1);
    control[Control.Now] = end;
    if (end >= control[Control.RowDue]) this.control.finishRow(end);
    return jumped;
  }

  private noteBranch(index: number, taken: boolean): void {
    this.branchBias[index] = Math.max(-MAX_BIAS, Math.min(MAX_BIAS, this.branchBias[index] + (taken ? 1 : -1)));
  }
}
