import { decodeAccess, WRITE_MASK } from "../../../ai/registers.js";
import { AiState } from "../../../ai/state.js";
import { plural } from "../../../common/text.js";
import { describeAccess } from "../describe.js";
import { CauseFinder } from "./causes.js";
import { InterruptCheck, type WrongInterrupt } from "./interrupts.js";
import type { LogEntry, LoggedAccess } from "./log.js";
import { type Candidate, type Replayer, TimedReplayer } from "./timed.js";
import { UntimedReplayer } from "./untimed.js";

/** How far ahead to look for the accesses with which a game sets up its sound. */
const OPENING_ENTRIES = 10_000;
const ENTRIES_PER_STEP = 256;
const LONGEST_PERIOD = WRITE_MASK.DACRATE + 1;

export interface WrongRead extends LoggedAccess {
  /** What the AI gives. Without timing, what it gives if no more time passes. */
  ours: number;
  timed: boolean;
}

export type Fault = WrongRead | WrongInterrupt;

export interface ReplaySummary {
  reads: number;
  writes: number;
  wrongReads: number;
  wrongInterrupts: number;
  hasClocks: boolean;
  setsRate: boolean;
  /** The line from which reads were checked to the tick: 0 for the whole log, and absent if none was. */
  timedFrom?: number;
  /** What is wrong with the emulator that wrote the log, in sentences. */
  causes: string[];
}

/** Plays a log into an AI of its own, and hands on each read and interrupt that differs. Pauses now and then. */
export function* replayLog(log: Iterable<LogEntry>, report: (fault: Fault) => void): Generator<void, ReplaySummary> {
  const source = log[Symbol.iterator]();
  const opening = takeOpening(source);
  const accesses = opening.filter((entry) => entry.kind !== "interrupt");
  const hasClocks = accesses[0]?.time !== undefined;
  const first = opening.find((entry) => entry.kind === "interrupt" || writes(entry, "LEN") || writes(entry, "DACRATE"));
  // An interrupt that comes before those writes is of a buffer from before the log.
  const start = first?.kind === "interrupt" ? undefined : stateAtStart(accesses);
  const replayer = new LogReplayer(start, accesses);
  const summary = { reads: 0, writes: 0, wrongReads: 0, wrongInterrupts: 0, hasClocks, setsRate: false };
  const reportInterrupt = (wrong: WrongInterrupt): void => {
    summary.wrongInterrupts++;
    report(wrong);
  };
  const interrupts = hasClocks ? new InterruptCheck(start, reportInterrupt) : undefined;
  const finder = new CauseFinder(start !== undefined);
  let entries = 0;
  for (const part of [opening, { [Symbol.iterator]: () => source }]) {
    for (const entry of part) {
      if (++entries % ENTRIES_PER_STEP === 0) yield;
      interrupts?.add(entry, summary.wrongReads === 0);
      if (entry.kind === "interrupt") continue;
      summary[entry.kind === "read" ? "reads" : "writes"]++;
      summary.setsRate ||= writes(entry, "DACRATE");
      const timed = replayer.timedFrom !== undefined;
      const ours = replayer.apply(entry);
      finder.add(entry, ours);
      const state = interrupts?.isFollowing ? undefined : replayer.knownState();
      if (state) interrupts?.follow(state);
      if (ours === undefined) continue;
      summary.wrongReads++;
      report({ ...entry, ours, timed });
    }
  }
  const causes = [...finder.causes(), ...(interrupts?.finish() ?? [])];
  return { ...summary, timedFrom: replayer.timedFrom, causes };
}

/** Replays without timing until the log has given the DAC's rate and shown what the queue holds, and with it after. */
class LogReplayer implements Replayer {
  timedFrom: number | undefined;
  private current: Replayer;
  private rate: { value: number; clock: number } | undefined;

  constructor(start: AiState | undefined, opening: LoggedAccess[]) {
    const time = opening[0]?.time;
    if (!start || !time) {
      this.current = new UntimedReplayer(start !== undefined);
      return;
    }
    // After frame 0, the log's first write to DACRATE may not be the game's first, and the DAC may be running already.
    const rate = time.frame > 0 ? opening.find((access) => writes(access, "DACRATE")) : undefined;
    const running = rate ? [inAnyPhase(start, rate.value)] : [];
    this.current = new TimedReplayer([{ state: start, slack: 0 }, ...running], 0);
    this.timedFrom = 0;
  }

  knownState(): AiState | undefined {
    return this.current instanceof TimedReplayer ? this.current.knownState() : undefined;
  }

  apply(access: LoggedAccess): number | undefined {
    const { current } = this;
    const ours = current.apply(access);
    if (!(current instanceof UntimedReplayer && access.time)) return ours;
    const { clock } = access.time;
    if (writes(access, "DACRATE")) this.rate = { value: access.value, clock };
    // A tick that was due at the old rate keeps its time.
    if (!this.rate || clock < this.rate.clock + LONGEST_PERIOD) return ours;
    const { value } = this.rate;
    const queues = current.knownQueues(access);
    if (!queues) return ours;
    this.current = new TimedReplayer(
      queues.map((queue) => inAnyPhase(queue, value)),
      clock,
    );
    this.timedFrom = access.line;
    return ours;
  }
}

function inAnyPhase(state: AiState, writtenRate: number): Candidate {
  const dacRate = writtenRate & WRITE_MASK.DACRATE;
  return { state: { ...state, dacRate, clocksToTick: 1 }, slack: dacRate };
}

/** Reads until the log has set the rate, queued a buffer and shown whether DMA is enabled. */
function takeOpening(source: Iterator<LogEntry>): LogEntry[] {
  const opening: LogEntry[] = [];
  let awaited = [(entry: LogEntry) => writes(entry, "DACRATE"), (entry: LogEntry) => writes(entry, "LEN"), showsDma];
  while (awaited.length > 0 && opening.length < OPENING_ENTRIES) {
    const { done, value } = source.next();
    if (done) break;
    opening.push(value);
    awaited = awaited.filter((isAwaited) => !isAwaited(value));
  }
  return opening;
}

/**
 * The AI before a log that begins with the game's sound, or undefined for one that begins under way. Games set the rate
 * again when they change spec, but by then they have queued buffers and are reading LEN.
 */
function stateAtStart(opening: LoggedAccess[]): AiState | undefined {
  const rateAt = opening.findIndex((access) => writes(access, "DACRATE"));
  if (rateAt < 0) return undefined;
  const beforeRate = opening.slice(0, rateAt);
  const [{ time }] = opening;
  const earlySound = beforeRate.find(showsSound);
  if (time?.frame === 0 && earlySound?.kind !== "read") return new AiState();
  if (earlySound) return undefined;
  if (!time) return new AiState();
  const readsLength = beforeRate.some(({ kind, register }) => kind === "read" && register === "LEN");
  if (readsLength || opening.find(showsSound)?.kind === "read") return undefined;
  // A write to CONTROL may have come before the log began.
  const dma = opening.find(showsDma);
  const dmaEnabled = !dma || (dma.kind === "read" && decode(dma).dmaEnabled === true);
  return { ...new AiState(), dmaEnabled };
}

function writes(entry: LogEntry, register: LoggedAccess["register"]): boolean {
  return entry.kind === "write" && entry.register === register;
}

function showsDma(entry: LogEntry): boolean {
  return entry.kind !== "interrupt" && "dmaEnabled" in decode(entry);
}

function showsSound(access: LoggedAccess): boolean {
  const { bytes, busy } = decode(access);
  return Boolean(bytes || busy);
}

function decode({ kind, register, value }: Omit<LoggedAccess, "line">): ReturnType<typeof decodeAccess> {
  return decodeAccess(kind, register, value, "ntsc");
}

const INTERRUPT_FAULTS: Record<WrongInterrupt["kind"], string> = {
  "extra interrupt": "an interrupt, but no buffer starts then",
  "missing interrupt": "a buffer starts, but the log has no interrupt then",
  "late clear": "the game clears an interrupt as a buffer ends, but the AI raises it only as one starts",
};

export function describeFault(fault: Fault): string {
  if (!("ours" in fault)) {
    const { kind, line, clock } = fault;
    return `${kind === "missing interrupt" ? "after " : ""}line ${line}, clock ${clock}: ${INTERRUPT_FAULTS[kind]}`;
  }
  const { line, time, register, value, ours, timed } = fault;
  const [logged, given] = [value, ours].map((word) =>
    describeAccess(register, word, decode({ ...fault, value: word })),
  );
  const where = `line ${line}${time ? `, frame ${time.frame}, clock ${time.clock}` : ""}`;
  if (timed) return `${where}: read ${logged}, but the AI gives ${given}`;
  return `${where}: read ${logged}, which no passing of time reaches from ${given}`;
}

export function describeReplay(summary: ReplaySummary): string[] {
  const { reads, wrongReads, wrongInterrupts, causes } = summary;
  const counts = `${wrongReads} of ${plural(reads, "read")} ${wrongReads === 1 ? "differs" : "differ"}`;
  const interrupts = wrongInterrupts > 0 ? `; ${plural(wrongInterrupts, "interrupt")} at the wrong time` : "";
  return [`${counts}, after ${plural(summary.writes, "write")}${interrupts}`, ...describeTiming(summary), ...causes];
}

function describeTiming({ timedFrom, hasClocks, setsRate }: ReplaySummary): string[] {
  if (timedFrom === 0) return [];
  if (timedFrom !== undefined)
    return [`The log begins with sound under way, so timing was checked from line ${timedFrom}.`];
  const unknown = setsRate ? "never shows what the queue holds" : "has no write to DACRATE";
  const reason = `The log ${hasClocks ? unknown : "has no clocks"}`;
  return [`${reason}, so timing was not checked: a read passes if any amount of time explains it.`];
}
