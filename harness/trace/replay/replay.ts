import { decodeAccess } from "../../../ai/registers.js";
import { plural } from "../../../common/text.js";
import { describeAccess } from "../describe.js";
import type { LoggedAccess } from "./log.js";
import { TimedReplayer } from "./timed.js";
import { UntimedReplayer } from "./untimed.js";

/** A game sets the DAC's rate within this many accesses of power-on. */
const OPENING_ACCESSES = 256;
const ACCESSES_PER_STEP = 256;

export interface WrongRead extends LoggedAccess {
  /** What the AI gives. Without timing, what it gives if no more time passes. */
  ours: number;
  timed: boolean;
}

export interface ReplaySummary {
  reads: number;
  writes: number;
  wrongReads: number;
  /** The log has clocks and begins at power-on, so that every read was checked to the tick. */
  timed: boolean;
  fromPowerOn: boolean;
}

/** Plays accesses into an AI of their own, and hands on each read that the AI would not have given. Pauses now and then. */
export function* replayAccesses(
  accesses: Iterable<LoggedAccess>,
  report: (read: WrongRead) => void,
): Generator<void, ReplaySummary, void> {
  const source = accesses[Symbol.iterator]();
  const opening = takeOpening(source);
  const fromPowerOn = beginsAtPowerOn(opening);
  const timed = fromPowerOn && opening[0].time !== undefined;
  const replayer = timed ? new TimedReplayer() : new UntimedReplayer(fromPowerOn);
  const summary = { reads: 0, writes: 0, wrongReads: 0, timed, fromPowerOn };
  for (const part of [opening, { [Symbol.iterator]: () => source }]) {
    for (const access of part) {
      summary[access.kind === "read" ? "reads" : "writes"]++;
      if ((summary.reads + summary.writes) % ACCESSES_PER_STEP === 0) yield;
      const ours = replayer.apply(access);
      if (ours === undefined) continue;
      summary.wrongReads++;
      report({ ...access, ours, timed });
    }
  }
  return summary;
}

export function describeWrongRead({ line, time, register, value, ours, timed }: WrongRead): string {
  const [logged, given] = [value, ours].map((word) =>
    describeAccess(register, word, decodeAccess("read", register, word, "ntsc")),
  );
  const where = `line ${line}${time ? `, frame ${time.frame}, clock ${time.clock}` : ""}`;
  if (timed) return `${where}: read ${logged}, but the AI gives ${given}`;
  return `${where}: read ${logged}, which no passing of time reaches from ${given}`;
}

export function describeReplay({ reads, writes, wrongReads, timed, fromPowerOn }: ReplaySummary): string[] {
  const counts = `${wrongReads} of ${plural(reads, "read")} ${wrongReads === 1 ? "differs" : "differ"}`;
  const result = `${counts}, after ${plural(writes, "write")}`;
  if (timed) return [result];
  const reason = fromPowerOn ? "The log has no clocks" : "The log does not begin at power-on";
  return [result, `${reason}, so timing was not checked: a read passes if any amount of time explains it.`];
}

/** Up to the first write to DACRATE. */
function takeOpening(source: Iterator<LoggedAccess>): LoggedAccess[] {
  const opening: LoggedAccess[] = [];
  for (let next = source.next(); !next.done; next = source.next()) {
    opening.push(next.value);
    if (setsRate(next.value) || opening.length === OPENING_ACCESSES) break;
  }
  return opening;
}

/** Games set the rate again when they change spec, but by then there is sound under way. */
function beginsAtPowerOn(opening: LoggedAccess[]): boolean {
  if (!opening.some(setsRate)) return false;
  const { time } = opening[0];
  // Our own traces begin at frame 0, unless a filter cut that off.
  return time ? time.frame === 0 : !opening.some(showsSound);
}

function setsRate({ kind, register }: LoggedAccess): boolean {
  return kind === "write" && register === "DACRATE";
}

function showsSound({ kind, register, value }: LoggedAccess): boolean {
  const { bytes, busy } = decodeAccess(kind, register, value, "ntsc");
  return Boolean(bytes || busy);
}
