import type { GameCommand } from "../config.js";

const CAPACITY = 256;
const MAX_BATCHES = 4;

/** Ends the driver's reading for this frame. The rest of the batch is read on the next. */
const WAIT_A_FRAME = 0xf8;

// Original: AudioThread_InitMesgQueues
/** The ring through which the game sends commands, and hands them over in batches. */
export class CommandQueue {
  /** Two words a command: its four bytes, and its data. */
  words = new Int32Array(2 * CAPACITY);
  /** The end of what has been added, and of what has been handed over. */
  added = 0;
  submitted = 0;
  /** Each is its first position times 256 plus its end. */
  batches: number[] = [];
  reading = 0;
  waiting = false;

  // Original: AudioThread_QueueCmd
  /** Gives false if the ring is full and the command is lost. */
  add({ op, args, data }: GameCommand): boolean {
    this.words[2 * this.added] = (op << 24) | ((args[0] & 0xff) << 16) | ((args[1] & 0xff) << 8) | (args[2] & 0xff);
    this.words[2 * this.added + 1] = data;
    const next = (this.added + 1) % CAPACITY;
    if (next === this.submitted) return false;
    this.added = next;
    return true;
  }

  // Original: AudioThread_ScheduleProcessCmds
  /** With too many batches unread, the commands stay to join the next one. */
  submit(): void {
    if (this.batches.length === MAX_BATCHES) return;
    this.batches.push(this.submitted * CAPACITY + this.added);
    this.submitted = this.added;
  }

  drain(run: (command: GameCommand) => void): void {
    // Deliberate: resuming takes a batch, so with none the driver submits one itself and a second frame passes.
    if (this.batches.length === 0 && this.waiting) this.submit();
    else for (const batch of this.batches.splice(0)) this.read(batch, run);
  }

  get isFull(): boolean {
    return (this.added + 1) % CAPACITY === this.submitted;
  }

  get hasWork(): boolean {
    return this.batches.length > 0 || this.waiting;
  }

  // Original: AudioThread_ProcessCmds
  private read(batch: number, run: (command: GameCommand) => void): void {
    if (!this.waiting) this.reading = Math.trunc(batch / CAPACITY);
    this.waiting = false;
    while (!this.waiting && this.reading !== batch % CAPACITY) {
      const head = this.words[2 * this.reading];
      const data = this.words[2 * this.reading + 1];
      this.reading = (this.reading + 1) % CAPACITY;
      if (head >>> 24 === WAIT_A_FRAME) this.waiting = true;
      else run({ op: head >>> 24, args: [(head >> 16) & 0xff, (head >> 8) & 0xff, head & 0xff], data });
    }
  }
}
