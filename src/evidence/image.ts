/** A console's memory as an emulator left it in a dump or a save state, and which of its audio tasks is meant. */
import type { AiRegister } from "../../ai/registers.js";
import type { TvType } from "../../ai/timing.js";
import { viewOf } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import { hex, plural } from "../../common/text.js";
import { OS_TASK } from "../../rsp/processor/os-task.js";
import type { Rdram } from "../../rsp/rdram.js";
import { DMEM_BYTES } from "../../rsp/task.js";
import { isSaveState, RDRAM_SIZES, readSaveState, unpacked } from "../formats/save-state.js";
import { type AudioTask, Certainty, certaintyOf, findTasks, taskAt, taskInDmem } from "./os-tasks.js";

export interface MemoryImage {
  /** Such as "RDRAM dump" or "Project64 save state". */
  format: string;
  /** How the file has it. `rdram` is big-endian. */
  layout: Rdram["layout"];
  rdram: Uint8Array;
  /** The tasks that may be meant: one, unless nothing settles it. */
  tasks: AudioTask[];
  ai?: { registers: Record<AiRegister, number>; tv: TvType };
}

/** What the user has said of which task is meant. */
export interface TaskHints {
  /** A dump of DMEM, in either byte order, which IMEM may follow. */
  dmem?: Uint8Array;
  /** Of the OSTask in RDRAM. */
  task?: number;
}

/** The memory in a file, with a dump's byte order left open. */
export function readMemory(file: Uint8Array): Uint8Array {
  const bytes = unpacked(file);
  if (isSaveState(bytes)) return readSaveState(bytes).rdram;
  if (RDRAM_SIZES.includes(bytes.length)) return bytes;
  const size = plural(bytes.length, "byte");
  throw new InputError(`not a save state, nor a whole dump of RDRAM: it has ${size}, not ${RDRAM_SIZES.join(" or ")}`);
}

export function wordsReversed(bytes: Uint8Array): Uint8Array {
  const reversed = new Uint8Array(bytes.length);
  const [from, to] = [viewOf(bytes), viewOf(reversed)];
  for (let at = 0; at + 4 <= bytes.length; at += 4) to.setInt32(at, from.getInt32(at, true));
  return reversed;
}

/** A save state may have no audio task. A dump must have one, since nothing else tells its byte order. */
export function openImage(file: Uint8Array, hints: TaskHints = {}): MemoryImage {
  const bytes = unpacked(file);
  const image = isSaveState(bytes) ? openState(bytes, hints) : openDump(readMemory(bytes), hints);
  if (image.tasks.length === 0 && (!image.ai || hints.dmem || hints.task !== undefined)) throw noTask(hints);
  return image;
}

function openState(bytes: Uint8Array, hints: TaskHints): MemoryImage {
  const { emulator, ai, isPal, ...state } = readSaveState(bytes);
  const rdram = wordsReversed(state.rdram);
  const last = taskInDmem(rdram, wordsReversed(state.dmem));
  const tasks = hintedTasks(rdram, hints) ?? (last ? [last] : findTasks(rdram));
  const tv = isPal ? "pal" : "ntsc";
  return { format: `${emulator} save state`, layout: "host-words", rdram, tasks, ai: { registers: ai, tv } };
}

function openDump(bytes: Uint8Array, hints: TaskHints): MemoryImage {
  const open = (layout: Rdram["layout"], rdram: Uint8Array): MemoryImage => ({
    format: "RDRAM dump",
    layout,
    rdram,
    tasks: hintedTasks(rdram, hints) ?? findTasks(rdram),
  });
  const asItIs = open("big-endian", bytes);
  if (certaintyOf(asItIs.tasks) === Certainty.Both) return asItIs;
  const reversed = open("host-words", wordsReversed(bytes));
  return certaintyOf(reversed.tasks) > certaintyOf(asItIs.tasks) ? reversed : asItIs;
}

export function severalTasks(tasks: AudioTask[]): string {
  const places = tasks.map(
    ({ address = 0, commandCount }) => `${hex(address, 6)} (${plural(commandCount, "command")})`,
  );
  return `it holds ${tasks.length} audio tasks, at ${places.join(", ")}: choose one with --task or --dmem`;
}

export function noTask({ dmem, task }: TaskHints = {}): InputError {
  const wanted = "an OSTask of type 2 that points to a microcode and a list";
  if (task !== undefined) return new InputError(`at ${hex(task, 6)}, expected ${wanted}`);
  if (dmem) return new InputError(`at ${hex(OS_TASK)} of the DMEM dump, expected ${wanted}`);
  return new InputError(`it holds no audio task: in neither byte order is there ${wanted}`);
}

/** Undefined if there is no hint. */
function hintedTasks(rdram: Uint8Array, { dmem, task }: TaskHints): AudioTask[] | undefined {
  const listed = (found?: AudioTask): AudioTask[] => (found ? [found] : []);
  if (task !== undefined) return listed(taskAt(rdram, task & 0x1fff_ffff));
  if (!dmem) return undefined;
  if (dmem.length !== DMEM_BYTES && dmem.length !== 2 * DMEM_BYTES) {
    throw new InputError(`the DMEM dump has ${plural(dmem.length, "byte")}, not 4096, or 8192 with IMEM`);
  }
  return listed(taskInDmem(rdram, dmem) ?? taskInDmem(rdram, wordsReversed(dmem)));
}
