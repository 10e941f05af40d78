import { frameSeconds } from "../../ai/timing.js";
import { viewOf } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import { type AudioSpec, type AudioThread, type GameCommand, specsOf } from "../../driver/index.js";
import type { CommandFeed } from "../../harness/command-feed.js";
import type { Scenario } from "../../harness/scenario.js";
import { checkInteger, checkNumber } from "./arguments.js";

/** The driver counts a fade in 16 bits. */
const MAX_FADE_TICKS = 0xffff;
const MAX_COMMANDS = 255;
const TOO_MANY_COMMANDS = `The driver takes at most ${MAX_COMMANDS} commands between two frames`;

/** A running driver, as the public classes see it. It keeps a caller out while a frame runs, and after one has failed. */
export class Session {
  readonly specs: Readonly<Record<number, AudioSpec | undefined>>;
  /** What a caller has asked to be sent in a later frame. It is kept, so a run that goes back sends it again. */
  private readonly scheduled = new Map<number, GameCommand[]>();
  private inFrame = false;
  private restored = false;
  private failure: unknown;

  constructor(
    readonly scenario: Scenario,
    readonly driver: AudioThread,
    readonly feed: CommandFeed,
  ) {
    this.specs = specsOf(scenario);
  }

  /** Ticks a second, under the spec in force. */
  get tickRate(): number {
    const { ticksPerTask, retracesPerTask } = this.driver.timing;
    return ticksPerTask / retracesPerTask / frameSeconds(this.scenario.tv);
  }

  /** The players that the spec runs. The driver would drop a command to any other. */
  get playerCount(): number {
    return Math.min(this.specs[this.driver.spec]?.players ?? 0, this.driver.players.length);
  }

  ticksIn(name: string, seconds: number, maxTicks: number = MAX_FADE_TICKS): number {
    return Math.round(checkNumber(name, seconds, 0, Math.floor(maxTicks / this.tickRate)) * this.tickRate);
  }

  checkSequence(id: number): number {
    const count = viewOf(this.scenario.tables.sequences).getInt16(0);
    return checkInteger("sequence", id, 0, Math.min(count - 1, 0xff));
  }

  send(command: GameCommand): void {
    this.requireReady();
    this.feed.queueDue();
    if (this.driver.queueIsFull) throw new RangeError(TOO_MANY_COMMANDS);
    this.feed.send(command);
  }

  schedule(command: GameCommand, frame: number): void {
    this.requireReady();
    const due = this.scheduled.get(frame) ?? [];
    if (due.length === MAX_COMMANDS) throw new RangeError(TOO_MANY_COMMANDS);
    this.scheduled.set(frame, [...due, command]);
  }

  requireIdle(): void {
    if (this.inFrame) throw new Error("A callback cannot do this: wait until the frame has run");
  }

  requireReady(): void {
    this.requireIdle();
    if (this.failure) throw this.failure;
  }

  runFrame<Result>(work: () => Result): Result {
    this.requireReady();
    const due = this.scheduled.get(this.feed.state.frame);
    if (due) this.feed.queueDue();
    this.inFrame = true;
    try {
      if (due) for (const command of due) this.feed.send(command);
      return work();
    } catch (error) {
      this.failure = this.explained(error);
      throw this.failure;
    } finally {
      this.inFrame = false;
    }
  }

  restore(work: () => void): void {
    this.requireIdle();
    work();
    this.restored = true;
    this.failure = undefined;
  }

  /** Not every value of a forged snapshot can be checked, and the driver may trip over one many frames later. */
  private explained(error: unknown): unknown {
    if (!this.restored || !(error instanceof TypeError || error instanceof RangeError)) return error;
    const message = `frame ${this.feed.state.frame}: cannot go on from the snapshot, which may be damaged`;
    return new InputError(`${message}: ${error.message}`, { cause: error });
  }
}
