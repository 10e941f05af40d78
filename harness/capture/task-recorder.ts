/** Makes a capture of a task that runs in someone else's memory. */
import { crc32 } from "../../common/bytes.js";
import { type Span, watchTask } from "../../rsp/accesses.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import type { CommandInterpreter, Rdram } from "../../rsp/rsp.js";
import type { Task } from "../../rsp/task.js";
import { RDRAM_BYTES, readRdram, runsOf } from "../rdram.js";
import type { CaptureRegion, Range, RspCapture } from "./capture.js";
import { type CreateCaptureFile, RspCaptureWriter } from "./writer.js";

const ADDRESS_MASK = 0xff_fff8;
/** The DMA engine moves nothing smaller. */
const UNIT_BYTES = 8;
/** Parts of memory this close share a file. */
const GAP_BYTES = 0x1000;
const [READ, WRITTEN] = [1, 2];

/** The parts of RDRAM that a task reads and writes, and what they held before it. Make one before the task runs. */
export class Footprint {
  readonly before: Rdram;
  private readonly units: Uint8Array;

  constructor({ bytes, layout }: Rdram) {
    this.before = { bytes: new Uint8Array(bytes.subarray(0, RDRAM_BYTES)), layout };
    this.units = new Uint8Array(this.before.bytes.length / UNIT_BYTES);
  }

  readonly note = ({ start, end }: Pick<Span, "start" | "end">, writes: boolean): void => {
    const last = Math.min(end / UNIT_BYTES, this.units.length);
    for (let unit = start / UNIT_BYTES; unit < last; unit++) this.units[unit] |= writes ? WRITTEN : READ;
  };

  written(): Range[] {
    return this.ranges(WRITTEN);
  }

  /**
   * A capture has one result, from the first byte written to the last. All of that is in its memory too, so what lies
   * between the buffers comes out as the host had it.
   */
  inputs(): { memory: CaptureRegion[]; result: Range } {
    const [result = { address: 0, size: 0 }] = joined(this.written(), Infinity);
    const parts = joined([...this.ranges(READ), result], GAP_BYTES);
    return {
      memory: parts.map(({ address, size }) => ({ address, bytes: readRdram(this.before, address, size) })),
      result,
    };
  }

  private ranges(bits: number): Range[] {
    return runsOf(this.units, bits).map(([start, end]) => ({
      address: start * UNIT_BYTES,
      size: (end - start) * UNIT_BYTES,
    }));
  }
}

function joined(ranges: Range[], gap: number): Range[] {
  const result: Range[] = [];
  for (const { address, size } of ranges.toSorted((a, b) => a.address - b.address)) {
    const last = result.at(-1);
    if (last && address <= last.address + last.size + gap)
      last.size = Math.max(last.size, address + size - last.address);
    else if (size > 0) result.push({ address, size });
  }
  return result;
}

/** The inputs of a task that has run. */
export function listCapture(footprint: Footprint, task: Task, about: string): RspCapture {
  const listAddress = task.listAddress & ADDRESS_MASK;
  const tasks = [readRdram(footprint.before, listAddress, task.commandCount * COMMAND_BYTES)];
  const { memory, result } = footprint.inputs();
  return { kind: "rsp", about, microcode: task.microcode.name, memory, listAddress, result, tasks };
}

/** Runs one of a host's tasks and returns its cycles. It is a capture of its own, since one has only one state of memory. */
export function recordTask(
  interpreter: CommandInterpreter,
  task: Task,
  create: CreateCaptureFile,
  commandCycles?: Uint32Array,
): number {
  const footprint = new Footprint(interpreter.rdram);
  if ((task.listAddress & ADDRESS_MASK) + task.commandCount * COMMAND_BYTES > footprint.before.bytes.length) {
    throw new RangeError("A list that runs past the end of RDRAM, or past 8 MiB, cannot be recorded");
  }
  const { cycles, commands } = watchTask(interpreter, task, footprint.note);
  const eachCommand = commands.map((command) => command.cycles);
  commandCycles?.set(eachCommand);
  const capture = listCapture(footprint, task, "A task that a host ran");
  const resultBytes = readRdram(interpreter.rdram, capture.result.address, capture.result.size);
  const writer = new RspCaptureWriter(create);
  writer.add({ task: 0, resultCrc: crc32(resultBytes), cycles, commandCycles: eachCommand, resultBytes });
  writer.finish(capture);
  return cycles;
}
