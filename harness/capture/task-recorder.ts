import { crc32, viewOf } from "../../common/bytes.js";
import { COMMAND_BYTES, Opcode, opcodeOf } from "../../rsp/encoding.js";
import { formatOf, MICROCODES } from "../../rsp/microcodes/index.js";
import type { Rdram } from "../../rsp/rdram.js";
import type { Task } from "../../rsp/task.js";
import { readRdram } from "../rdram.js";
import { type CaptureRegion, RDRAM_BYTES, type RspCapture } from "./capture.js";
import { type CreateCaptureFile, RspCaptureWriter } from "./writer.js";

const ADDRESS_MASK = 0xff_fff8;
/** More than any state or set of taps. */
const STATE_BYTES = 64;
/** A transfer of 0 bytes moves 256 rows that lie far apart. */
const EVERYWHERE: Span = { start: 0, end: RDRAM_BYTES };
/** Spans this close share a file. */
const GAP_BYTES = 0x1000;
const READ_ONLY: readonly number[] = [Opcode.Load, Opcode.LoadCodeBook, Opcode.SetLoop];

interface Span {
  start: number;
  end: number;
}

/** The part of RDRAM that a command could read or write. */
function reachOf(w0: number, w1: number): Span | undefined {
  const fields = formatOf(MICROCODES.oot, w0)?.fields ?? [];
  if (!fields.some(({ kind }) => kind === "rdram")) return undefined;
  const size = fields.find(({ kind }) => kind === "count");
  const bytes = size ? ((w0 >>> size.shift) % 2 ** size.bits) * size.unit : STATE_BYTES;
  const start = w1 & ADDRESS_MASK;
  return bytes === 0 ? EVERYWHERE : { start, end: start + bytes + COMMAND_BYTES };
}

function merged(spans: Span[], limit: number): Span[] {
  const result: Span[] = [];
  for (const { start, end } of spans.filter((span) => span.start < limit).sort((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && start <= last.end + GAP_BYTES) last.end = Math.min(Math.max(last.end, end), limit);
    else result.push({ start, end: Math.min(end, limit) });
  }
  return result;
}

/** Where the list reaches: all of it, and the part that it may write. */
function spansOf(list: Uint8Array, listAddress: number, limit: number): { reached: Span[]; written: Span[] } {
  // A decoder that loops before any SETLOOP takes its state from address 0.
  const reached = [
    { start: 0, end: STATE_BYTES },
    { start: listAddress, end: listAddress + list.length },
  ];
  const written: Span[] = [];
  const view = viewOf(list);
  for (let at = 0; at < list.length; at += COMMAND_BYTES) {
    const span = reachOf(view.getInt32(at), view.getInt32(at + 4));
    if (!span) continue;
    reached.push(span);
    if (!READ_ONLY.includes(opcodeOf(view.getInt32(at)))) written.push(span);
  }
  return { reached: merged(reached, limit), written: merged(written, limit) };
}

function copyOf(rdram: Rdram, spans: Span[]): CaptureRegion[] {
  return spans.map(({ start, end }) => ({ address: start, bytes: readRdram(rdram, start, end - start) }));
}

/** What a replay will find there: it starts with only the memory that the task reaches, and zeros between. */
function resultOf(regions: CaptureRegion[], { address, size }: RspCapture["result"]): Uint8Array {
  const result = new Uint8Array(size);
  for (const region of regions) {
    const offset = region.address - address;
    const inside = region.bytes.subarray(Math.max(0, -offset), Math.max(0, size - offset));
    if (inside.length > 0) result.set(inside, Math.max(0, offset));
  }
  return result;
}

/**
 * Writes one of a host's tasks as a whole `rsp` capture, since such a capture has only one state of memory.
 * `run` runs the task, fills in each command's cycles, and gives the task's.
 */
export function recordTask(
  rdram: Rdram,
  { microcode, listAddress: pointer, commandCount }: Task,
  run: (commandCycles: Uint32Array) => number,
  create: CreateCaptureFile,
): number {
  const listAddress = pointer & ADDRESS_MASK;
  const limit = Math.min(rdram.bytes.length, RDRAM_BYTES);
  if (listAddress + commandCount * COMMAND_BYTES > limit) {
    throw new RangeError("A list that runs past the end of RDRAM, or past 8 MiB, cannot be recorded");
  }
  const list = readRdram(rdram, listAddress, commandCount * COMMAND_BYTES);
  const { reached, written } = spansOf(list, listAddress, limit);
  const memory = copyOf(rdram, reached);
  const commandCycles = new Uint32Array(commandCount);
  const cycles = run(commandCycles);

  const address = written[0]?.start ?? 0;
  const result = { address, size: (written.at(-1)?.end ?? 0) - address };
  const resultBytes = resultOf(copyOf(rdram, reached), result);
  const writer = new RspCaptureWriter(create);
  writer.add({ task: 0, resultCrc: crc32(resultBytes), cycles, commandCycles: [...commandCycles], resultBytes });
  writer.finish({
    kind: "rsp",
    about: "A task that a host ran",
    microcode: microcode.name as RspCapture["microcode"],
    memory,
    listAddress,
    result,
    tasks: [list],
  });
  return cycles;
}
