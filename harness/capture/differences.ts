/** Puts the first difference between two records into words. Cycle counts are judged in cycle-check.ts. */

import { viewOf } from "../../common/bytes.js";
import { hex } from "../../common/text.js";
import { disassembleCommand } from "../../rsp/disassembler.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import type { AiAccess, FrameRecord, FrameTask, TaskCapture, TaskRecord, Transfer } from "./capture.js";

const LISTED_COMMANDS = 32;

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
  const place = (start: number): string =>
    capture.kind === "rsp"
      ? `result from byte ${start} (RDRAM ${hex(capture.result.address + start, 6)})`
      : `DMEM from ${hex(start, 3)}`;
  const mismatch =
    resultMismatch(place, expected.resultBytes, actual.resultBytes) ??
    valueMismatch("CRC of DMEM", expected.dmemCrc ?? 0, actual.dmemCrc ?? 0, describeWord) ??
    valueMismatch("CRC of the result", expected.resultCrc, actual.resultCrc, describeWord) ??
    (expected.commandCycles &&
      actual.commandCycles &&
      valueMismatch("commands with a cycle count", expected.commandCycles.length, actual.commandCycles.length));
  if (!mismatch || capture.kind !== "rsp") return mismatch;
  const list = capture.tasks[expected.task];
  return { ...mismatch, context: listing(list, 0, Math.min(list.length / COMMAND_BYTES, LISTED_COMMANDS)) };
}

export function describeCommand(list: Uint8Array, index: number): string {
  const offset = index * COMMAND_BYTES;
  if (offset >= list.length) return "the end of the list";
  const view = viewOf(list);
  const [w0, w1] = [view.getUint32(offset), view.getUint32(offset + 4)];
  return `${describeWord(w0).slice(2)} ${describeWord(w1).slice(2)}  ${disassembleCommand(w0, w1)}`;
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

function resultMismatch(
  place: (start: number) => string,
  expected?: Uint8Array,
  actual?: Uint8Array,
): Mismatch | undefined {
  const offset = firstDifference(expected, actual);
  if (!expected || !actual || offset < 0) return undefined;
  const start = offset & ~1;
  const excerpt = (bytes: Uint8Array): string =>
    Array.from(bytes.subarray(start, start + 16), (byte, i) => (i % 2 ? "" : " ") + hex(byte, 2).slice(2))
      .join("")
      .trim();
  return { subject: place(start), expected: excerpt(expected), actual: excerpt(actual) };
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
