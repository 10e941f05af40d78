import * as v from "valibot";
import { FRAME_BYTES } from "../../ai/registers.js";
import { InputError } from "../../common/errors.js";
import { GzipReader } from "../../common/gzip-reader.js";
import { readWav } from "../../common/wav/read.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import { DMEM_BYTES } from "../../rsp/task.js";
import { RDRAM_BYTES } from "../rdram.js";
import {
  CAPTURE_FILES,
  type DriverCapture,
  type FrameRecord,
  type ReadCaptureFile,
  type TaskCapture,
  type TaskRecord,
} from "./capture.js";
import { integer, parseJson, u32, validate } from "./json.js";

const frameSchema = v.object({
  frame: u32,
  ai: v.array(v.strictTuple([v.picklist(["r", "w"]), v.string(), u32])),
  dma: v.array(v.strictTuple([u32, u32, u32])),
  notes: u32,
  players: u32,
  task: v.nullable(
    v.object({
      commands: integer(0, RDRAM_BYTES / COMMAND_BYTES),
      commandsCrc: u32,
      samples: integer(0, RDRAM_BYTES / FRAME_BYTES),
      samplesCrc: u32,
      cycles: v.optional(u32),
    }),
  ),
});

const taskSchema = v.object({
  task: u32,
  resultCrc: u32,
  cycles: v.optional(u32),
  commandCycles: v.optional(v.array(u32)),
});

const programSchema = v.object({ task: u32, dmemCrc: u32, resultCrc: v.optional(u32, 0), cycles: v.optional(u32) });

/** The frames of a recording, one at a time. Throws when a file is damaged, cut short or too long. */
export function* readFrames(capture: DriverCapture, read: ReadCaptureFile): Generator<FrameRecord, void> {
  const commands = packedPayload(CAPTURE_FILES.commands, read);
  const samples = wavPayload(CAPTURE_FILES.samples, read);
  for (const record of readLines(CAPTURE_FILES.frames, read, frameSchema, "frame", capture.frames)) {
    const { task, frame } = record;
    const commandBytes = task ? commands?.take(task.commands * COMMAND_BYTES, `frame ${frame}`) : undefined;
    const sampleBytes = task ? samples?.take(task.samples * FRAME_BYTES, `frame ${frame}`) : undefined;
    yield { ...record, commandBytes, sampleBytes };
  }
  commands?.expectEnd();
  samples?.expectEnd();
}

/** As `readFrames`, for the tasks of an RSP capture. */
export function* readTasks(capture: TaskCapture, read: ReadCaptureFile): Generator<TaskRecord, void> {
  const results = packedPayload(CAPTURE_FILES.results, read);
  const [schema, size] = capture.kind === "rsp" ? [taskSchema, capture.result.size] : [programSchema, DMEM_BYTES];
  for (const record of readLines<"task", TaskRecord>(CAPTURE_FILES.tasks, read, schema, "task", capture.tasks.length)) {
    yield { ...record, resultBytes: results?.take(size, `task ${record.task}`) };
  }
  results?.expectEnd();
}

/** Exactly `count` records, each of which has its index under the key `unit`. */
function* readLines<Unit extends string, Line extends Record<Unit, number>>(
  name: string,
  read: ReadCaptureFile,
  schema: v.GenericSchema<unknown, Line>,
  unit: Unit,
  count: number,
): Generator<Line, void> {
  const bytes = read(name);
  if (!bytes) throw new InputError(`there is no recording to compare with: ${name} is missing`);
  const reader = new GzipReader(bytes, name);
  for (let index = 0; index < count; index++) {
    const text = reader.line();
    if (text === undefined) throw new InputError(`${name} ends after ${index} of the capture's ${count} ${unit}s`);
    const where = `${name}, line ${index + 1}`;
    const line = validate(schema, parseJson(text, where), where);
    if (line[unit] !== index) throw new InputError(`${where}: ${unit} is ${line[unit]}, expected ${index}`);
    yield line;
  }
  // An editor may leave a blank line at the end.
  if (reader.line()?.trim() || reader.line() !== undefined) {
    throw new InputError(`${name} goes on after the capture's ${count} ${unit}s`);
  }
}

/** An optional file that holds the bytes of every task in order. */
class Payload {
  constructor(
    private readonly name: string,
    private readonly next: (size: number) => Uint8Array,
  ) {}

  take(size: number, owner: string): Uint8Array {
    const bytes = this.next(size);
    if (bytes.length < size) throw new InputError(`${this.name} ends too soon, within ${owner}`);
    return bytes;
  }

  expectEnd(): void {
    if (this.next(1).length > 0) throw new InputError(`${this.name} goes on after the last task`);
  }
}

function packedPayload(name: string, read: ReadCaptureFile): Payload | undefined {
  const bytes = read(name);
  if (!bytes) return undefined;
  const reader = new GzipReader(bytes, name);
  return new Payload(name, (size) => reader.take(size));
}

function wavPayload(name: string, read: ReadCaptureFile): Payload | undefined {
  const bytes = read(name);
  if (!bytes) return undefined;
  const { data, channels, encoding } = readWav(bytes);
  if (channels !== 2 || encoding !== "16-bit") throw new InputError(`${name} is not 16-bit stereo`);
  let unread = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  return new Payload(name, (size) => {
    const taken = unread.subarray(0, size);
    unread = unread.subarray(size);
    return taken;
  });
}
