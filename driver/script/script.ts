import { DriverFault, type Place } from "../fault.js";

const STACK_DEPTH = 4;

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

/** The registers of one running script, and where it stands for messages. */
export class Script implements Place {
  player = 0;
  channel = -1;
  layer = -1;
  offset = 0;

  /** Pointer to the next byte. */
  next = 0;
  /** The signed 8-bit register that branches test. */
  value = 0;
  depth = 0;
  returns = new Int32Array(STACK_DEPTH);
  repeatsLeft = new Uint8Array(STACK_DEPTH);
  outcome: number = Outcome.Running;
  wait = 0;

  /** It has jumped back and has started nothing since. See `loops.ts`. */
  jumpedBack = false;
  loops = 0;

  start(pointer: number): void {
    this.next = pointer;
    this.depth = 0;
    this.jumpedBack = false;
    this.loops = 0;
  }

  jump(pointer: number): void {
    if (pointer < this.next) this.jumpedBack = true;
    this.next = pointer;
  }

  call(pointer: number): void {
    this.push();
    this.next = pointer;
  }

  /** A count of 0 repeats 256 times. */
  beginRepeat(count: number): void {
    this.push();
    this.repeatsLeft[this.depth - 1] = count;
  }

  endRepeat(): void {
    const top = this.top();
    this.repeatsLeft[top]--;
    if (this.repeatsLeft[top] === 0) this.depth = top;
    else this.next = this.returns[top];
  }

  /** Leaves the innermost call or repeat, and gives the place that it would return to. */
  pop(): number {
    this.depth = this.top();
    return this.returns[this.depth];
  }

  waitFor(ticks: number): void {
    this.wait = ticks;
    this.outcome = Outcome.Waiting;
  }

  private push(): void {
    if (this.depth === STACK_DEPTH) {
      throw new DriverFault(
        "stack-overflow",
        `the script overflows its stack: calls and loops nest ${STACK_DEPTH} deep at most`,
      );
    }
    this.returns[this.depth++] = this.next;
  }

  private top(): number {
    if (this.depth === 0)
      throw new DriverFault("stack-underflow", "the script leaves a loop or call, but its stack is empty");
    return this.depth - 1;
  }
}
