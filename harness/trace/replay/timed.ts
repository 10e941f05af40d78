import { Ai } from "../../../ai/audio-interface.js";
import { FRAME_BYTES } from "../../../ai/registers.js";
import type { AiState } from "../../../ai/state.js";
import type { LoggedAccess } from "./log.js";

/** Only a rate that rises hundreds of times over, before any read has shown the DAC's phase, leaves this many. */
const MOST_CANDIDATES = 256;

/** Feeds accesses to an AI. For a read, gives what the AI has instead, or undefined if the log is right. */
export interface Replayer {
  apply(access: LoggedAccess): number | undefined;
}

/** A state that the AI may be in. Its next tick may come up to `slack` clocks later than the state says. */
export interface Candidate {
  state: AiState;
  slack: number;
}

/** No register depends on what is played or on the TV type, since time is in VI clocks. */
export function loneAi(): Ai {
  return new Ai({ memory: { bytes: new Uint8Array(0), layout: "big-endian" }, underrunFill: "zero" });
}

/** As `ai.advance`, but quick for any length of time. `onEnd` hears how far into that time each buffer ends. */
export function passTime(ai: Ai, clocks: number, onEnd?: (elapsed: number) => void): void {
  let left = clocks;
  for (let step = ai.clocksUntilNextEvent(); step <= left; step = ai.clocksUntilNextEvent()) {
    ai.advance(step);
    left -= step;
    onEnd?.(clocks - left);
  }
  if (ai.clocksUntilNextEvent() === Infinity) {
    // Only the DAC's phase matters while it is idle.
    const { clocksToTick, dacRate } = ai.saveState();
    if (left > clocksToTick) left = clocksToTick + ((left - clocksToTick) % (dacRate + 1));
  }
  ai.advance(left);
}

/**
 * Replays a log that has a clock on every access. From power-on there is one candidate, and each read has one right
 * value. A log that began under way leaves the queue and the DAC's phase open, until its reads have narrowed them down.
 */
export class TimedReplayer implements Replayer {
  private readonly ai = loneAi();

  constructor(
    private candidates: Candidate[],
    private clock: number,
  ) {}

  apply({ kind, register, value, time }: LoggedAccess): number | undefined {
    const { ai } = this;
    const elapsed = (time?.clock ?? this.clock) - this.clock;
    this.clock += elapsed;
    const answers: number[] = [];
    const all = this.candidates.flatMap((candidate) => splitAtTicks(candidate, elapsed)).slice(0, MOST_CANDIDATES);
    const next = all.map(({ state, slack }) => {
      ai.loadState(state);
      passTime(ai, elapsed);
      if (kind === "write") ai.write(register, value);
      answers.push(kind === "read" ? ai.read(register) : value);
      return { state: ai.saveState(), slack };
    });
    const fitting = next.filter((_, index) => answers[index] === value);
    this.candidates = joined(fitting.length > 0 ? fitting : next);
    return fitting.length > 0 ? undefined : answers[0];
  }

  /** The AI to within a tick, once the log has left no more than that open. */
  knownState(): AiState | undefined {
    const [{ state: first }] = this.candidates;
    const isAlike = ({ state }: Candidate): boolean =>
      state.queued === first.queued &&
      state.dmaEnabled === first.dmaEnabled &&
      Math.abs(state.length - first.length) <= FRAME_BYTES;
    return this.candidates.every(isAlike) ? first : undefined;
  }
}

/** Cuts a range of phases into those that have the same number of ticks within `elapsed` clocks. */
function splitAtTicks(candidate: Candidate, elapsed: number): Candidate[] {
  const parts: Candidate[] = [];
  let { state, slack } = candidate;
  while (state.clocksToTick <= elapsed && parts.length < MOST_CANDIDATES) {
    const sinceTick = (elapsed - state.clocksToTick) % (state.dacRate + 1);
    if (slack <= sinceTick) break;
    parts.push({ state, slack: sinceTick });
    state = { ...state, clocksToTick: state.clocksToTick + sinceTick + 1 };
    slack -= sinceTick + 1;
  }
  return [...parts, { state, slack }];
}

/** Puts together neighbouring ranges of phase that have the same queue. */
function joined(candidates: Candidate[]): Candidate[] {
  const queue = (state: AiState): string => `${state.queued} ${state.length} ${state.nextLength} ${state.dmaEnabled}`;
  const result: Candidate[] = [];
  for (const { state, slack } of candidates) {
    const last = result.at(-1);
    const follows = last && last.state.clocksToTick + last.slack + 1 === state.clocksToTick;
    if (follows && queue(last.state) === queue(state)) last.slack += slack + 1;
    else result.push({ state, slack });
  }
  return result;
}
