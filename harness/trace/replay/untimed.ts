/**
 * Replays a log that has no time. A read is right if some amount of time since the access before would make the AI give
 * it. Time only ever drains the queue, so it is enough to keep the AI at the earliest moment that fits the log so far.
 */
import { type AiRegister, decodeAccess, FRAME_BYTES, WRITE_MASK } from "../../../ai/registers.js";
import { AiState } from "../../../ai/state.js";
import type { LoggedAccess } from "./log.js";
import { loneAi, type Replayer } from "./timed.js";

/** Only a run of writes to a full queue, with no read between them, leaves this many. */
const MOST_CANDIDATES = 32;

/** With DACRATE at 0, a clock is a tick. */
function queueOf(queued: number, length: number, nextLength: number): AiState {
  return { ...new AiState(), clocksToTick: 1, queued, length, nextLength };
}

/** Any queue at all is one of these after some time. An empty buffer is no stage of a long one: it reads as 0 but busy. */
function unknownQueues(): AiState[] {
  const lengths = [WRITE_MASK.LEN, 0];
  return lengths.flatMap((length) => lengths.map((nextLength) => queueOf(2, length, nextLength)));
}

export class UntimedReplayer implements Replayer {
  private readonly ai = loneAi();
  /** The states that the AI may be in, each at its earliest. */
  private candidates: AiState[];
  /** Unknown until the log shows it. */
  private enabled: boolean | undefined;
  /** DMA is off, and the log has shown where it stopped. Until then, the time before it stopped is still open. */
  private frozen = false;

  constructor(fromPowerOn: boolean) {
    this.candidates = fromPowerOn ? [queueOf(0, 0, 0)] : unknownQueues();
  }

  apply({ kind, register, value }: LoggedAccess): number | undefined {
    if (kind === "read") return this.read(register, value);
    if (register === "LEN") this.enqueue(value);
    if (register === "CONTROL") this.setEnabled((value & WRITE_MASK.CONTROL) !== 0);
    return undefined;
  }

  /** Every queue that the AI may hold at the time of `access`, which was just applied, if the log has shown enough. */
  knownQueues({ kind, register, value }: LoggedAccess): AiState[] | undefined {
    const { candidates, enabled } = this;
    const isIdle = candidates.every(({ queued }) => queued === 0);
    const showsPosition = kind === "read" && register !== "STATUS" && value > 0;
    const hasUnknownBuffer = candidates.some(({ queued, nextLength }) => queued === 2 && nextLength === WRITE_MASK.LEN);
    if (!isIdle && (!showsPosition || hasUnknownBuffer)) return undefined;
    // The same count of bytes may be left of the next buffer.
    const later = candidates.filter(({ queued, length, nextLength }) => queued === 2 && nextLength >= length);
    const queues = [...candidates, ...later.map(({ length }) => queueOf(1, length, 0))];
    const settings = enabled === undefined ? [true, false] : [enabled];
    return settings.flatMap((dmaEnabled) => queues.map((queue) => ({ ...queue, dmaEnabled })));
  }

  private setEnabled(enabled: boolean): void {
    this.enabled = enabled;
    this.frozen = !enabled && (this.frozen || this.candidates.every(({ queued }) => queued === 0));
  }

  /** A full queue ignores the write, unless its first buffer ended just before. Later reads tell which. */
  private enqueue(length: number): void {
    const { ai } = this;
    const outcomes = this.candidates.flatMap((state) => {
      this.load(state);
      const isFull = state.queued === 2;
      if (isFull && !this.finishBuffer()) return [state];
      ai.write("LEN", length);
      return isFull ? [state, ai.saveState()] : [ai.saveState()];
    });
    this.keep(outcomes);
  }

  private keep(states: AiState[]): void {
    const distinct = new Map(states.map((state) => [`${state.queued} ${state.length} ${state.nextLength}`, state]));
    this.candidates = [...distinct.values()];
    if (distinct.size > MOST_CANDIDATES) this.forgetQueue();
  }

  private read(register: AiRegister, value: number): number | undefined {
    if (register === "STATUS" && this.enabled === undefined) {
      this.setEnabled(decodeAccess("read", register, value, this.ai.tv).dmaEnabled === true);
    }
    const fitting = this.candidates.flatMap((state) => this.fit(state, register, value));
    if (fitting.length > 0) {
      if (register !== "STATUS" && this.enabled === false) this.frozen = true;
      this.keep(fitting);
      return undefined;
    }
    this.load(this.candidates[0]);
    const ours = this.peek(register);
    // Either side may be wrong, so starting afresh is the only way to report one fault once.
    this.forgetQueue();
    return ours;
  }

  private forgetQueue(): void {
    this.candidates = unknownQueues();
    this.frozen = false;
  }

  /** The earliest state from `state` on in which the register reads as `value`, or none. */
  private fit(state: AiState, register: AiRegister, value: number): AiState[] {
    const { ai } = this;
    this.load(state);
    while (this.peek(register) !== value) {
      const ticks = (ai.playing.bytes - value) / FRAME_BYTES;
      const liesAhead = register !== "STATUS" && value > 0 && ticks > 0 && Number.isInteger(ticks);
      if (liesAhead && !this.frozen) ai.advance(ticks);
      else if (!this.finishBuffer()) return [];
    }
    const earliest = ai.saveState();
    // Time is about to stand still, so a later moment that fits could no longer be reached from the earliest.
    const freezes = register !== "STATUS" && this.enabled === false && !this.frozen;
    return [earliest, ...(freezes && this.finishBuffer() ? this.fit(ai.saveState(), register, value) : [])];
  }

  private load(state: AiState): void {
    this.ai.loadState({ ...state, dmaEnabled: !this.frozen });
  }

  private peek(register: AiRegister): number {
    const { ai } = this;
    ai.write("CONTROL", this.enabled === false ? 0 : 1);
    const value = ai.read(register);
    ai.write("CONTROL", this.frozen ? 0 : 1);
    return value;
  }

  /** False if the playing buffer can never end, or there is none. */
  private finishBuffer(): boolean {
    const clocks = this.ai.clocksUntilNextEvent();
    if (clocks !== Infinity) this.ai.advance(clocks);
    return clocks !== Infinity;
  }
}
