/** Puts the first difference between two records into words. Cycle counts are judged in cycle-check.ts. */

import { viewOf } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import { hex } from "../../common/text.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import { MICROCODES, type Microcode } from "../../rsp/microcodes/index.js";
import { RspError } from "../../rsp/task.js";
import { DEFAULT_MICROCODE } from "../scenario.js";
import {
  type AiAccess,
  CAPTURE_FILES,
  type FrameRecord,
  type FrameTask,
  type TaskCapture,
  type TaskRecord,
  type Transfer,
} from "./capture.js";
import { describeCulprit, describeError, describeWords, LastStore } from "./culprit.js";
import { ListRunner, ProgramRunner } from "./task-runners.js";

export interface Mismatch {
  /** Such as "transfer 2" or "sample 17, left". */
  subject: string;
  expected: string;
  actual: string;
  /** Lines that help to find the cause. */
  context?: string[];
}

export function frameMismatch(expected: FrameRecord, actual: FrameRecord): Mismatch | undefined {
  return (
    listMismatch("AI access", expected.ai.map(describeAccess), actual.ai.map(describeAccess)) ??
    listMismatch("cartridge transfer", expected.dma.map(describeTransfer), actual.dma.map(describeTransfer)) ??
    commandMismatch(expected.commandBytes, actual.commandBytes) ??
    valueMismatch("voices enabled", expected.notes, actual.notes) ??
    valueMismatch("players enabled", expected.players, actual.players, describePlayers) ??
    frameTaskMismatch(expected, actual)
  );
}

export function taskMismatch(capture: TaskCapture, expected: TaskRecord, actual: TaskRecord): Mismatch | undefined {
  return (
    resultMismatch(capture, expected, actual) ??
    checksumMismatch("DMEM", expected.dmemCrc ?? 0, actual.dmemCrc ?? 0, expected) ??
    checksumMismatch("the result", expected.resultCrc, actual.resultCrc, expected) ??
    (expected.commandCycles &&
      actual.commandCycles &&
      valueMismatch("commands with a cycle count", expected.commandCycles.length, actual.commandCycles.length))
  );
}

export function describeCommand(
  list: Uint8Array,
  index: number,
  microcode: Microcode = MICROCODES[DEFAULT_MICROCODE],
): string {
  const offset = index * COMMAND_BYTES;
  if (offset >= list.length) return "the end of the list";
  return describeWords([viewOf(list).getUint32(offset), viewOf(list).getUint32(offset + 4)], microcode);
}

/** Eight halfwords of each, from the first that differs. Undefined if none does. */
export function excerpts(
  expected: Uint8Array,
  actual: Uint8Array,
): { offset: number; expected: string; actual: string } | undefined {
  const offset = firstDifference(expected, actual) & ~1;
  if (offset < 0) return undefined;
  const excerpt = (bytes: Uint8Array): string =>
    Array.from(bytes.subarray(offset, offset + 16), (byte, i) => (i % 2 ? "" : " ") + hex(byte, 2).slice(2))
      .join("")
      .trim();
  return { offset, expected: excerpt(expected), actual: excerpt(actual) };
}

function frameTaskMismatch(expected: FrameRecord, actual: FrameRecord): Mismatch | undefined {
  const [wanted, got] = [expected.task, actual.task];
  if (!wanted || !got) return valueMismatch("task", describeTask(wanted), describeTask(got));
  return (
    valueMismatch("commands in the list", wanted.commands, got.commands) ??
    valueMismatch("CRC of the command list", wanted.commandsCrc, got.commandsCrc, describeWord) ??
    valueMismatch("samples in the buffer", wanted.samples, got.samples) ??
    sampleMismatch(expected.sampleBytes, actual.sampleBytes) ??
    valueMismatch("CRC of the samples", wanted.samplesCrc, got.samplesCrc, describeWord)
  );
}

function commandMismatch(expected?: Uint8Array, actual?: Uint8Array): Mismatch | undefined {
  const offset = firstDifference(expected, actual);
  if (!expected || !actual || offset < 0) return undefined;
  const index = Math.floor(offset / COMMAND_BYTES);
  return {
    subject: `command ${index}`,
    expected: describeCommand(expected, index),
    actual: describeCommand(actual, index),
    context: listing(expected, Math.max(0, index - 4), index),
  };
}

function sampleMismatch(expected?: Uint8Array, actual?: Uint8Array): Mismatch | undefined {
  const offset = firstDifference(expected, actual);
  if (!expected || !actual || offset < 0) return undefined;
  const at = offset & ~1;
  const subject = `sample ${at >> 2}, ${at & 2 ? "right" : "left"}`;
  return valueMismatch(subject, viewOf(expected).getInt16(at, true), viewOf(actual).getInt16(at, true));
}

function resultMismatch(capture: TaskCapture, expected: TaskRecord, actual: TaskRecord): Mismatch | undefined {
  const [theirs, ours] = [expected.resultBytes, actual.resultBytes];
  const found = theirs && ours && excerpts(theirs, ours);
  if (!found) return undefined;
  const { offset, ...shown } = found;
  const subject =
    capture.kind === "rsp"
      ? `result from byte ${offset} (RDRAM ${hex(capture.result.address + offset, 6)})`
      : `DMEM from ${hex(offset, 3)}`;
  return { subject, ...shown, context: [describeError(theirs, ours), ...blame(capture, expected.task, theirs, ours)] };
}

/** Runs the task again, to see what wrote the wrong bytes. Two recordings can differ in a task that we cannot run. */
function blame(capture: TaskCapture, task: number, theirs: Uint8Array, ours: Uint8Array): string[] {
  try {
    if (capture.kind === "rsp-program") {
      const finder = new LastStore(firstDifference(theirs, ours));
      new ProgramRunner(capture).run(task, finder);
      return [finder.description];
    }
    const { commands } = new ListRunner(capture).watch(task);
    return describeCulprit(commands, MICROCODES[capture.microcode], { address: capture.result.address, theirs, ours });
  } catch (error) {
    if (error instanceof RspError || error instanceof InputError) return [];
    throw error;
  }
}

function checksumMismatch(what: string, expected: number, actual: number, record: TaskRecord): Mismatch | undefined {
  const mismatch = valueMismatch(`CRC of ${what}`, expected, actual, describeWord);
  if (!mismatch || record.resultBytes) return mismatch;
  return {
    ...mismatch,
    context: [`without ${CAPTURE_FILES.results}, neither the wrong byte nor its cause can be named`],
  };
}

/** The first index at which two lists part, or -1 if they are equal or one was not recorded. */
function firstDifference<T>(a: ArrayLike<T> | undefined, b: ArrayLike<T> | undefined): number {
  if (!a || !b) return -1;
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) if (a[i] !== b[i]) return i;
  return a.length === b.length ? -1 : shared;
}

function listMismatch(item: string, expected: string[], actual: string[]): Mismatch | undefined {
  const index = firstDifference(expected, actual);
  if (index < 0) return undefined;
  return { subject: `${item} ${index}`, expected: expected[index] ?? "no more", actual: actual[index] ?? "no more" };
}

function valueMismatch<T>(
  subject: string,
  expected: T,
  actual: T,
  describe: (value: T) => string = String,
): Mismatch | undefined {
  return expected === actual ? undefined : { subject, expected: describe(expected), actual: describe(actual) };
}

function listing(list: Uint8Array, from: number, to: number): string[] {
  return Array.from({ length: to - from }, (_, i) => `command ${from + i}: ${describeCommand(list, from + i)}`);
}

function describeAccess([direction, register, value]: AiAccess): string {
  return `${direction === "r" ? "read" : "write"} ${register} = ${value} (${hex(value)})`;
}

function describeTransfer([cartAddress, ramAddress, size]: Transfer): string {
  return `${size} bytes from cartridge ${hex(cartAddress, 6)} to RDRAM ${hex(ramAddress, 6)}`;
}

function describePlayers(mask: number): string {
  const players = Array.from({ length: 32 }, (_, player) => player).filter((player) => (mask >>> player) & 1);
  return players.join(", ") || "none";
}

function describeTask(task: FrameTask | null): string {
  return task ? `${task.commands} commands for ${task.samples} samples` : "none";
}

function describeWord(word: number): string {
  return hex(word, 8);
}
