/** Holds a log's interrupts against the AI's own. No read shows them, so an emulator can pass every read and fail here. */
import type { Ai } from "../../../ai/audio-interface.js";
import { decodeAccess } from "../../../ai/registers.js";
import type { AiState } from "../../../ai/state.js";
import type { LogEntry, LoggedAccess } from "./log.js";
import { loneAi, passTime } from "./timed.js";

/** An emulator may look for events only now and then. About 0.2 ms, in VI clocks. */
const TOLERANCE = 10_000;
/** A log with more interrupts than this within the tolerance is not a log of sound. */
const MOST_PENDING = 64;

const COMES_AT_END = "The interrupt comes at the end of a buffer. It should come when one starts.";
const MAY_COME_AT_END =
  "The interrupt may come at the end of a buffer, not at its start: that is when the game clears it. " +
  "Log ai.interrupt events to be sure.";

/** A missing interrupt has the line of the access that came before it. */
export interface WrongInterrupt {
  kind: "extra interrupt" | "missing interrupt" | "late clear";
  line: number;
  clock: number;
}

/** An interrupt of either side, until it is paired with one of the other. */
interface Interrupt {
  line: number;
  clock: number;
  /** Of ours: the queue was empty, so no buffer ended at the same time. */
  fromIdle?: boolean;
}

/**
 * While buffers follow on, each one's start is the last one's end. So an interrupt at the end shows only where a buffer
 * starts on an empty queue, or ends with none waiting. A log that lists no interrupts shows it in when the game clears them.
 */
export class InterruptCheck {
  /** Absent until the log has shown what the queue holds, and how fast it drains. */
  private ai: Ai | undefined;
  /** Interrupts up to this clock may be of buffers that started before that. */
  private blindUntil = Infinity;
  private clock = 0;
  private line = 0;
  private lastRead = -Infinity;
  private lastEnd = -Infinity;
  /** The log itself has shown the queue to be empty, which holds even if its DAC has the wrong speed. */
  private isShownIdle: boolean;
  private listsInterrupts = false;
  private readonly ours: Interrupt[] = [];
  private readonly theirs: Interrupt[] = [];
  /** Those from before the log's first interrupt, which count only if it has one. */
  private readonly held: WrongInterrupt[] = [];
  private readonly interrupts = { atStart: 0, atEnd: 0 };
  private readonly clears = { atStart: 0, onBoundary: 0 };
  private firstLateClear: WrongInterrupt | undefined;
  private hasUnclearedStart = false;

  /** `start` is the AI before a log that begins in silence. */
  constructor(
    start: AiState | undefined,
    private readonly report: (wrong: WrongInterrupt) => void,
  ) {
    this.isShownIdle = start !== undefined;
    if (start) this.follow(start, -Infinity);
  }

  get isFollowing(): boolean {
    return this.ai !== undefined;
  }

  /** Takes up the AI's state as of the latest entry. */
  follow(state: AiState, blindUntil = this.clock + TOLERANCE): void {
    this.ai = loneAi();
    this.ai.loadState(state);
    this.blindUntil = blindUntil;
  }

  /** Once a read has been wrong, `isInStep` is false: our queue then says nothing of theirs. */
  add(entry: LogEntry, isInStep: boolean): void {
    this.advanceTo(entry.time?.clock ?? this.clock);
    this.line = entry.line;
    if (entry.kind === "interrupt") {
      this.listsInterrupts = true;
      for (const wrong of this.held.splice(0)) this.report(wrong);
      this.theirs.push({ line: entry.line, clock: entry.time.clock });
      if (this.ours.length === 0) this.catchUp(1);
      if (isInStep && this.hasJustRunDry && this.ours.length === 0) this.interrupts.atEnd++;
    } else if (entry.kind === "read") {
      this.lastRead = this.clock;
      const { full, busy } = decodeAccess("read", entry.register, entry.value, "ntsc");
      if (full === false) this.catchUp(busy ? 1 : 0);
      this.isShownIdle ||= busy === false;
    } else this.write(entry, isInStep);
    this.pairUp();
  }

  /** At the end of the log: what it shows to be wrong, if anything. */
  finish(): string[] {
    const { interrupts, clears, firstLateClear } = this;
    if (this.listsInterrupts) return interrupts.atEnd > interrupts.atStart ? [COMES_AT_END] : [];
    if (!firstLateClear || clears.atStart > 0) return [];
    // A single clear can fall on the end of a buffer by chance.
    if (clears.onBoundary === 1) return [MAY_COME_AT_END];
    this.report(firstLateClear);
    return [COMES_AT_END];
  }

  private get isIdle(): boolean {
    return this.ai?.saveState().queued === 0;
  }

  private get hasJustRunDry(): boolean {
    return this.isIdle && this.clock - this.lastEnd <= TOLERANCE;
  }

  private advanceTo(clock: number): void {
    const { ai, clock: from } = this;
    this.clock = Math.max(from, clock);
    if (ai) passTime(ai, this.clock - from, (elapsed) => this.noteEnd(from + elapsed));
  }

  /** The log shows at most so many buffers. Its DAC may have another phase, and end each up to a tick before ours. */
  private catchUp(buffers: number): void {
    const { ai } = this;
    if (!ai) return;
    const { queued, dacRate } = ai.saveState();
    const clocks = ai.clocksUntilNextEvent();
    if (queued > buffers && clocks <= dacRate + 1) passTime(ai, clocks, () => this.noteEnd(this.clock));
  }

  private noteEnd(clock: number): void {
    this.lastEnd = clock;
    if (!this.isIdle) this.ours.push({ line: this.line, clock });
  }

  private write({ register, value }: LoggedAccess, isInStep: boolean): void {
    const { line, clock, isShownIdle, isIdle } = this;
    if (register === "STATUS" && isInStep) this.noteClear();
    this.ai?.write(register, value);
    if (register !== "LEN") return;
    const fromIdle = isShownIdle || (isIdle && isInStep);
    if (fromIdle || isIdle) this.ours.push({ line, clock, fromIdle });
    this.hasUnclearedStart ||= fromIdle;
    this.isShownIdle = false;
  }

  private noteClear(): void {
    const { ai, line, clock, hasUnclearedStart } = this;
    this.hasUnclearedStart = false;
    if (!ai) return;
    const isAtEnd = Math.min(clock - this.lastEnd, ai.clocksUntilNextEvent()) <= TOLERANCE;
    const isAtStart = this.ours.some(({ fromIdle, clock: start }) => fromIdle && clock - start <= TOLERANCE);
    if (hasUnclearedStart && (isAtStart || !isAtEnd)) this.clears.atStart++;
    // A game that polls learns of a buffer's end from a read. With none, only an interrupt can have told it.
    else if (isAtEnd && clock - this.lastRead > TOLERANCE) {
      this.clears.onBoundary++;
      const isLate = hasUnclearedStart || (this.hasJustRunDry && !ai.interruptPending);
      if (isLate) this.firstLateClear ??= { kind: "late clear", line, clock };
    }
  }

  /** Pairs the two sides in order, and gives up on one that has waited too long for its partner. */
  private pairUp(): void {
    const { ours, theirs } = this;
    for (;;) {
      const [our, their] = [ours[0]?.clock ?? Infinity, theirs[0]?.clock ?? Infinity];
      // An interrupt cannot come before the write that causes it.
      if (their - our <= TOLERANCE && our - their <= (ours[0]?.fromIdle ? 0 : TOLERANCE)) {
        if (ours.shift()?.fromIdle) this.interrupts.atStart++;
        theirs.shift();
      } else if (Math.min(our, their) + TOLERANCE >= this.clock && ours.length + theirs.length <= MOST_PENDING) {
        return;
      } else if (our < their) {
        const [{ line, fromIdle }] = ours.splice(0, 1);
        if (fromIdle) this.interrupts.atEnd++;
        const wrong: WrongInterrupt = { kind: "missing interrupt", line, clock: our };
        if (this.listsInterrupts) this.report(wrong);
        else if (this.held.length < MOST_PENDING) this.held.push(wrong);
      } else {
        const [{ line }] = theirs.splice(0, 1);
        if (their > this.blindUntil) this.report({ kind: "extra interrupt", line, clock: their });
      }
    }
  }
}
