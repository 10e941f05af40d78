/** Holds a log's interrupts against the AI's own. No read shows them, so an emulator can pass every read and fail here. */
import type { AiState } from "../../../ai/state.js";
import type { LogEntry, LoggedInterrupt } from "./log.js";
import { loneAi, passTime } from "./timed.js";

/** An emulator may look for events only now and then. About 0.2 ms, in VI clocks. */
const TOLERANCE = 10_000;
/** A log with more interrupts than this within the tolerance is not a log of sound. */
const MOST_PENDING = 64;

/** An interrupt that only one side has. Ours has the line of the access that came before it. */
export interface WrongInterrupt {
  kind: "extra interrupt" | "missing interrupt";
  line: number;
  clock: number;
}

interface Start {
  line: number;
  clock: number;
  /** The queue was empty, so no buffer ended at the same time. */
  fromIdle: boolean;
}

/** For a log with clocks that begins at power-on. */
export class InterruptCheck {
  /** How many the log lists. Without any, it is taken not to list them. */
  logged = 0;
  private readonly ai = loneAi();
  private clock = 0;
  private line = 0;
  private readonly starts: Start[] = [];
  private readonly unmatched: LoggedInterrupt[] = [];
  /** Those from before the log's first interrupt, which count only if it has one. */
  private readonly held: WrongInterrupt[] = [];
  private readonly idleStarts = { raised: 0, missed: 0 };
  /** When the buffer that last started from idle ended, Infinity while it plays. Kept until the interrupt is cleared. */
  private unclearedEnd: number | undefined;
  /** How often that clear came before the end, and how often just at it. */
  private readonly clears = { early: 0, atEnd: 0 };

  constructor(
    state: AiState,
    private readonly report: (wrong: WrongInterrupt) => void,
  ) {
    this.ai.loadState(state);
  }

  /** The log has interrupts, but never for a buffer that starts on an empty queue. */
  get comesAtEnd(): boolean {
    return this.logged > 0 && this.idleStarts.missed > 0 && this.idleStarts.raised === 0;
  }

  /** The log has no interrupts, but the game clears them as if they came at the ends of buffers. */
  get clearedAtEnd(): boolean {
    return this.logged === 0 && this.clears.atEnd > 0 && this.clears.early === 0;
  }

  add(entry: LogEntry): void {
    this.advanceTo(entry.time?.clock ?? this.clock);
    this.line = entry.line;
    if (entry.kind === "interrupt") {
      this.logged++;
      for (const wrong of this.held.splice(0)) this.report(wrong);
      this.unmatched.push(entry);
    } else if (entry.kind === "write") {
      const wasIdle = this.queued === 0;
      this.ai.write(entry.register, entry.value);
      if (entry.register === "STATUS") this.noteClear();
      if (wasIdle && this.queued > 0) this.start(this.clock, true);
    }
    this.settle();
  }

  private get queued(): number {
    return this.ai.saveState().queued;
  }

  private advanceTo(clock: number): void {
    const from = this.clock;
    this.clock = Math.max(from, clock);
    passTime(this.ai, this.clock - from, (elapsed) => {
      if (this.unclearedEnd === Infinity) this.unclearedEnd = from + elapsed;
      if (this.queued > 0) this.start(from + elapsed, false);
    });
  }

  private start(clock: number, fromIdle: boolean): void {
    this.starts.push({ line: this.line, clock, fromIdle });
    if (fromIdle) this.unclearedEnd = Infinity;
  }

  private noteClear(): void {
    const { clears, unclearedEnd } = this;
    if (unclearedEnd === undefined) return;
    this.unclearedEnd = undefined;
    const untilEnd = unclearedEnd === Infinity ? this.ai.clocksUntilNextEvent() : unclearedEnd - this.clock;
    if (untilEnd > TOLERANCE) clears.early++;
    else if (untilEnd >= -TOLERANCE) clears.atEnd++;
  }

  /** Pairs the two sides in order, and gives up on one that has waited too long for its partner. */
  private settle(): void {
    const { starts, unmatched } = this;
    for (;;) {
      const [ours, theirs] = [starts[0]?.clock ?? Infinity, unmatched[0]?.time.clock ?? Infinity];
      if (Math.abs(ours - theirs) <= TOLERANCE) {
        if (starts.shift()?.fromIdle) this.idleStarts.raised++;
        unmatched.shift();
      } else if (Math.min(ours, theirs) + TOLERANCE >= this.clock && starts.length + unmatched.length <= MOST_PENDING) {
        return;
      } else if (ours < theirs) {
        const [{ line, fromIdle }] = starts.splice(0, 1);
        if (fromIdle) this.idleStarts.missed++;
        const wrong: WrongInterrupt = { kind: "missing interrupt", line, clock: ours };
        if (this.logged > 0) this.report(wrong);
        else if (this.held.length < MOST_PENDING) this.held.push(wrong);
      } else {
        const [{ line }] = unmatched.splice(0, 1);
        this.report({ kind: "extra interrupt", line, clock: theirs });
      }
    }
  }
}
