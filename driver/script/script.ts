import { DriverFault, type Place } from "../fault.js";

export const STACK_DEPTH = 4;
const COUNTERS = 4 * STACK_DEPTH;

/** The `offset` of a script that has run nothing yet. */
export const NOT_BEGUN = -1;

/** Why a script stopped running for now. */
export const Outcome = {
  Running: 0,
  /** It waits for `Script.wait` ticks. */
  Waiting: 1,
  Ended: 2,
  /** It gave up its turn, and for a sequence the turn of its channels too. */
  Suspended: 3,
  Note: 4,
  Rest: 5,
} as const;

// Original: SeqScriptState
/** The registers of one running script, and where it stands for messages. */
export class Script implements Place {
  player = 0;
  channel = -1;
  layer = -1;
  /** Of the last instruction that was inside the sequence. */
  offset = 0;
  strayed = false;

  /** Pointer to the next byte. */
  pc = 0;
  /** The signed 8-bit register that branches test. */
  value = 0;
  depth = 0;
  /**
   * Four return pointers, then four repeat counters. Released songs depend on this layout: a fifth call borrows the
   * counters' room, and a `loopend` with no `loop` counts down the byte before them.
   */
  stack = new Uint8Array(COUNTERS + STACK_DEPTH);
  outcome: number = Outcome.Running;
  wait = 0;

  /** It has jumped back and has started nothing since. See `loops.ts`. */
  jumpedBack = false;
  loops = 0;

  start(pointer: number): void {
    this.pc = pointer;
    this.offset = NOT_BEGUN;
    this.depth = 0;
    this.jumpedBack = this.strayed = false;
    this.loops = 0;
  }

  jump(pointer: number): void {
    if (pointer < this.pc) this.jumpedBack = true;
    this.pc = pointer;
  }

  call(pointer: number): void {
    this.push(STACK_DEPTH + 1);
    this.pc = pointer;
  }

  /** A count of 0 repeats 256 times. */
  beginRepeat(count: number): void {
    this.push(STACK_DEPTH);
    this.stack[COUNTERS + this.depth - 1] = count;
  }

  endRepeat(): void {
    if (this.depth > STACK_DEPTH) throw overflow();
    const counter = COUNTERS + this.depth - 1;
    this.stack[counter]--;
    if (this.stack[counter] === 0) this.pop();
    else if (this.depth > 0) this.pc = this.returnAt(this.depth - 1);
  }

  /** Leaves the innermost call or repeat, and gives the place that it would return to. */
  pop(): number {
    if (this.depth === 0)
      throw new DriverFault("stack-underflow", "the script leaves a loop or call, but its stack is empty");
    return this.returnAt(--this.depth);
  }

  /** For debuggers: the stack from the bottom up. A call's count means nothing. */
  frames(): { pointer: number; count: number }[] {
    return Array.from({ length: this.depth }, (_, level) => ({
      pointer: this.returnAt(level),
      count: this.stack[COUNTERS + level],
    }));
  }

  waitFor(ticks: number): void {
    this.wait = ticks;
    this.outcome = Outcome.Waiting;
  }

  private push(limit: number): void {
    if (this.depth >= limit) throw overflow();
    for (let i = 0; i < 4; i++) this.stack[4 * this.depth + i] = this.pc >> (24 - 8 * i);
    this.depth++;
  }

  private returnAt(level: number): number {
    let pointer = 0;
    for (let i = 0; i < 4; i++) pointer = (pointer << 8) | this.stack[4 * level + i];
    return pointer;
  }
}

const overflow = (): DriverFault =>
  new DriverFault("stack-overflow", `the script overflows its stack, which holds ${STACK_DEPTH} calls and loops`);
