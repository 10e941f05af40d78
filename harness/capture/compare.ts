import { InputError } from "../../common/errors.js";
import type { Steps } from "../../common/steps.js";
import { plural } from "../../common/text.js";
import { Machine } from "../machine.js";
import type {
  AiAccess,
  Capture,
  DriverCapture,
  FrameRecord,
  ReadCaptureFile,
  TaskCapture,
  TaskRecord,
} from "./capture.js";
import { CycleCheck, type CycleError } from "./cycle-check.js";
import { frameMismatch, type Mismatch, taskMismatch } from "./differences.js";
import { FrameRecorder } from "./frame-recorder.js";
import { readCapture } from "./read-inputs.js";
import { readFrames, readTasks } from "./read-recording.js";
import { runTasks } from "./record.js";

export interface Difference extends Mismatch {
  /** Such as "frame 12" or "task 3". */
  where: string;
}

export interface Comparison {
  unit: "frame" | "task";
  /** Frames or tasks that agreed before the first difference in content. */
  agreed: number;
  /** The first difference in content, or else the first cycle count that is out of tolerance. */
  difference?: Difference;
  /** Absent if a recording has no cycle counts. */
  worstCycles?: CycleError;
}

/** What `verify` says of one thing: a line that sums it up, then any details. */
export interface Verdict {
  passed: boolean;
  lines: string[];
  worstCycles?: CycleError;
}

export interface VerifyOptions {
  /** Gives the driver the recorded AI reads, so that its buffer lengths follow those of the other emulator. */
  replayAi?: boolean;
}

/** Compares our behaviour with a capture's recording. */
export function verifyCapture(read: ReadCaptureFile, options: VerifyOptions = {}): Steps<Comparison> {
  const capture = readCapture(read);
  if (capture.kind !== "driver") return compareTasks(capture, readTasks(capture, read), inStepWith(runTasks(capture)));
  return compareFrames(capture, readFrames(capture, read), frameRunner(capture, options));
}

/** Compares the recordings of two captures. A task is run only to explain a difference. */
export function* compareCaptures(readExpected: ReadCaptureFile, readActual: ReadCaptureFile): Steps<Comparison> {
  const [a, b] = [readCapture(readExpected), readCapture(readActual)];
  if (a.kind !== "driver" && b.kind === a.kind) {
    const actual = readTasks(b, readActual);
    return withLengths(yield* compareTasks(a, readTasks(a, readExpected), inStepWith(actual)), a, b, actual);
  }
  if (a.kind === "driver" && b.kind === "driver") {
    const actual = readFrames(b, readActual);
    return withLengths(yield* compareFrames(a, readFrames(a, readExpected), inStepWith(actual)), a, b, actual);
  }
  throw new InputError(`a capture of kind ${a.kind} cannot be compared with one of kind ${b.kind}`);
}

/** Gives the other side's record for an expected one, or undefined when that side has ended. */
type Counterpart<Entry> = (expected: Entry) => Entry | undefined;

function inStepWith<Entry>(entries: Iterator<Entry, void>): Counterpart<Entry> {
  return () => entries.next().value ?? undefined;
}

function frameRunner(capture: DriverCapture, { replayAi }: VerifyOptions): Counterpart<FrameRecord> {
  const recorder = new FrameRecorder();
  let unanswered: AiAccess[] = [];
  const answerAiRead = (register: string): number | undefined =>
    unanswered[0]?.[1] === register ? unanswered.shift()?.[2] : undefined;
  const machine = new Machine(capture.scenario, { observers: [recorder], answerAiRead });
  return (expected) => {
    if (replayAi) unanswered = expected.ai.filter(([direction]) => direction === "r");
    return recorder.recordFrame(machine);
  };
}

function compareFrames(
  capture: DriverCapture,
  expected: Iterable<FrameRecord>,
  actual: Counterpart<FrameRecord>,
): Steps<Comparison> {
  return compare("frame", capture.frames, expected, actual, (a, b, cycles) => {
    const mismatch = frameMismatch(a, b);
    if (!mismatch) cycles.frame(a, b);
    return mismatch;
  });
}

function compareTasks(
  capture: TaskCapture,
  expected: Iterable<TaskRecord>,
  actual: Counterpart<TaskRecord>,
): Steps<Comparison> {
  return compare("task", capture.tasks.length, expected, actual, (a, b, cycles) => {
    const mismatch = taskMismatch(capture, a, b);
    if (!mismatch) cycles.task(capture, a, b);
    return mismatch;
  });
}

function* compare<Entry>(
  unit: Comparison["unit"],
  count: number,
  expected: Iterable<Entry>,
  counterpart: Counterpart<Entry>,
  check: (expected: Entry, actual: Entry, cycles: CycleCheck) => Mismatch | undefined,
): Steps<Comparison> {
  const cycles = new CycleCheck();
  let agreed = 0;
  for (const entry of expected) {
    const actual = counterpart(entry);
    if (!actual) break;
    const mismatch = check(entry, actual, cycles);
    if (mismatch) return { unit, agreed, difference: { where: `${unit} ${agreed}`, ...mismatch } };
    yield ++agreed / count;
  }
  return { unit, agreed, difference: cycles.firstFailure, worstCycles: cycles.worst };
}

/** Recordings that agree as far as both go still differ if one is longer. */
function withLengths(comparison: Comparison, a: Capture, b: Capture, rest: Iterator<unknown>): Comparison {
  if (comparison.difference) return comparison;
  const [expected, actual] = [a, b].map((side) => String(side.kind === "driver" ? side.frames : side.tasks.length));
  // Reading on makes the second recording check its own end.
  rest.next();
  if (expected === actual) return comparison;
  const { unit, agreed } = comparison;
  return { ...comparison, difference: { where: `${unit} ${agreed}`, subject: `${unit}s recorded`, expected, actual } };
}

export function verdictOf(comparison: Comparison): Verdict {
  return { passed: !comparison.difference, lines: describeComparison(comparison), worstCycles: comparison.worstCycles };
}

/** A comparison in words: one line that sums it up, then any details. */
export function describeComparison({ unit, agreed, difference, worstCycles }: Comparison): string[] {
  if (!difference) return [`${plural(agreed, unit)} identical, ${describeWorstCycles(worstCycles)}`];
  return [
    `${difference.where}, ${difference.subject}`,
    `  expected  ${difference.expected}`,
    `  actual    ${difference.actual}`,
    ...(difference.context ?? []).map((line) => `    ${line}`),
    ...(worstCycles ? [`  ${describeWorstCycles(worstCycles)}`] : []),
  ];
}

export function describeWorstCycles(worst: CycleError | undefined): string {
  if (!worst) return "no cycle counts to compare";
  const { where, subject, expected, actual } = worst;
  if (actual === expected) return "worst cycle error 0%";
  const percent = ((100 * Math.abs(actual - expected)) / Math.max(expected, 1)).toFixed(2);
  return `worst cycle error ${percent}% (${where}, ${subject}: ${actual} for ${expected})`;
}
