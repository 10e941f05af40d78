/** A console's memory as an emulator left it in a dump or a save state, and the audio tasks that stand in it. */
import type { AiRegister } from "../../ai/registers.js";
import type { TvType } from "../../ai/timing.js";
import { viewOf } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import { hex, plural } from "../../common/text.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import { hasSignature, MICROCODES, type Microcode } from "../../rsp/microcodes/index.js";
import { AUDIO_TASK_TYPE } from "../../rsp/module.js";
import { OS_TASK } from "../../rsp/processor/os-task.js";
import type { Rdram } from "../../rsp/rdram.js";
import { DMEM_BYTES } from "../../rsp/task.js";
import { beginsLikeSaveState, RDRAM_SIZES, readSaveState } from "../formats/save-state.js";

const OS_TASK_BYTES = DMEM_BYTES - OS_TASK;
/** The byte offsets of an OSTask's words. */
const Field = { Type: 0, Flags: 4, Boot: 8, Text: 0x10, Data: 0x18, DataBytes: 0x1c, List: 0x30, ListBytes: 0x34 };
/** Many times a real list, and a real game's two or three tasks. */
const [MOST_COMMANDS, MOST_TASKS] = [0x8000, 16];
/** The top bytes of a physical address, of KSEG0 and of KSEG1. */
const SEGMENTS = [0x00, 0x80, 0xa0];
/** `MTC0` to SP_DRAM_ADDR, without which no microcode can fetch its list. */
const SETS_DMA_ADDRESS = { mask: 0xffe0_ffff, word: 0x4080_0800 };

export interface AudioTask {
  /** Where the OSTask stands in RDRAM. Absent if it was taken from DMEM. */
  address?: number;
  osTask: Uint8Array;
  listAddress: number;
  commandCount: number;
  textAddress: number;
  dataAddress: number;
  /** The microcode whose signature its data has. The text may still be another build's. */
  signature?: Microcode;
  /** Whether RDRAM holds code for it to run. */
  hasText: boolean;
  /** libultra makes a copy with physical addresses of the task that it starts, so that one ran last. */
  isPhysical: boolean;
}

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
  if (beginsLikeSaveState(file)) return readSaveState(file).rdram;
  if (RDRAM_SIZES.includes(file.length)) return file;
  const sizes = RDRAM_SIZES.join(" or ");
  throw new InputError(
    `not a save state, nor a whole dump of RDRAM: it has ${plural(file.length, "byte")}, not ${sizes}`,
  );
}

export function wordsReversed(bytes: Uint8Array): Uint8Array {
  const reversed = new Uint8Array(bytes.length);
  const [from, to] = [viewOf(bytes), viewOf(reversed)];
  for (let at = 0; at + 4 <= bytes.length; at += 4) to.setInt32(at, from.getInt32(at, true));
  return reversed;
}

/** A save state may have no audio task. A dump must have one, since nothing else tells its byte order. */
export function openImage(file: Uint8Array, hints: TaskHints = {}): MemoryImage {
  if (beginsLikeSaveState(file)) {
    const { emulator, ai, isPal, ...state } = readSaveState(file);
    const rdram = wordsReversed(state.rdram);
    const tasks = hintedTasks(rdram, hints) ?? settledByDmem(rdram, wordsReversed(state.dmem)) ?? tasksIn(rdram);
    if (tasks.length === 0 && isHinted(hints)) throw noTask(hints);
    const tv = isPal ? "pal" : "ntsc";
    return { format: `${emulator} save state`, layout: "host-words", rdram, tasks, ai: { registers: ai, tv } };
  }
  const bytes = readMemory(file);
  const [found] = (["big-endian", "host-words"] as const)
    .map((layout) => {
      const rdram = layout === "big-endian" ? bytes : wordsReversed(bytes);
      return { format: "RDRAM dump", layout, rdram, tasks: hintedTasks(rdram, hints) ?? tasksIn(rdram) };
    })
    .filter(({ tasks }) => tasks.length > 0);
  if (!found) throw noTask(hints);
  return found;
}

export function severalTasks(tasks: AudioTask[]): string {
  const places = tasks.map(
    ({ address = 0, commandCount }) => `${hex(address, 6)} (${plural(commandCount, "command")})`,
  );
  return `it holds ${tasks.length} audio tasks, at ${places.join(", ")}: choose one with --task or --dmem`;
}

function isHinted({ dmem, task }: TaskHints): boolean {
  return dmem !== undefined || task !== undefined;
}

export function noTask({ dmem, task }: TaskHints = {}): InputError {
  const wanted = "an OSTask of type 2 whose microcode is in RDRAM";
  if (task !== undefined) return new InputError(`at ${hex(task, 6)}, expected ${wanted}`);
  if (dmem) return new InputError(`at ${hex(OS_TASK)} of the DMEM dump, expected ${wanted}`);
  return new InputError(`it holds no audio task: in neither byte order is there ${wanted}`);
}

function hintedTasks(rdram: Uint8Array, { dmem, task }: TaskHints): AudioTask[] | undefined {
  if (task !== undefined) {
    const address = task & 0x1fff_ffff;
    const found = readOsTask(rdram, rdram.subarray(address, address + OS_TASK_BYTES));
    return found ? [{ ...found, address }] : [];
  }
  if (!dmem) return undefined;
  if (dmem.length !== DMEM_BYTES && dmem.length !== 2 * DMEM_BYTES) {
    throw new InputError(`the DMEM dump has ${plural(dmem.length, "byte")}, not 4096, or 8192 with IMEM`);
  }
  return settledByDmem(rdram, dmem) ?? settledByDmem(rdram, wordsReversed(dmem)) ?? [];
}

/** A microcode's scratch area may have covered the start of the OSTask, but the list's address and size still tell. */
function settledByDmem(rdram: Uint8Array, dmem: Uint8Array): AudioTask[] | undefined {
  const osTask = dmem.subarray(OS_TASK, DMEM_BYTES);
  const whole = readOsTask(rdram, osTask);
  const [list, listBytes] = [Field.List, Field.ListBytes].map((field) => viewOf(osTask).getUint32(field));
  const same = tasksIn(rdram).find(
    ({ listAddress, commandCount }) => listAddress === (list & 0xff_ffff) && commandCount * COMMAND_BYTES === listBytes,
  );
  const task = whole ? { ...whole, address: same?.address } : same;
  return task && [task];
}

/** Copies of one task count once. */
function tasksIn(rdram: Uint8Array): AudioTask[] {
  const tasks = new Map<string, AudioTask>();
  const view = viewOf(rdram);
  // The type is the last byte of an OSTask's first word.
  const next = (from: number): number => rdram.indexOf(AUDIO_TASK_TYPE, from + 3) - 3;
  for (let address = next(0); address >= 0 && tasks.size < MOST_TASKS; address = next(address + 1)) {
    if (address % 4 !== 0 || view.getUint32(address) !== AUDIO_TASK_TYPE) continue;
    const task = readOsTask(rdram, rdram.subarray(address, address + OS_TASK_BYTES));
    if (!task) continue;
    const key = `${task.listAddress} ${task.commandCount} ${task.dataAddress}`;
    const copy = tasks.get(key);
    if (copy) copy.isPhysical ||= task.isPhysical;
    else tasks.set(key, { ...task, address });
  }
  // Other data can look like a task that names nothing but code, so those are a last resort.
  const whole = [...tasks.values()].filter((task) => task.listAddress && task.commandCount && task.dataAddress);
  return whole.length > 0 ? whole : [...tasks.values()];
}

/** Undefined unless it is an audio task that could run: one whose microcode is known, or is there. */
function readOsTask(rdram: Uint8Array, osTask: Uint8Array): AudioTask | undefined {
  if (osTask.length < OS_TASK_BYTES) return undefined;
  const word = (field: number): number => viewOf(osTask).getUint32(field);
  const pointer = (field: number): number =>
    SEGMENTS.includes(word(field) >>> 24) && (word(field) & 0xff_ffff) < rdram.length ? word(field) & 0xff_fff8 : 0;
  const [listAddress, dataAddress] = [pointer(Field.List), pointer(Field.Data)];
  const commandCount = Math.ceil(word(Field.ListBytes) / COMMAND_BYTES);
  const listFits = commandCount <= MOST_COMMANDS && listAddress + commandCount * COMMAND_BYTES <= rdram.length;
  if (word(Field.Type) !== AUDIO_TASK_TYPE || !listFits) return undefined;

  const memory = viewOf(rdram);
  const wordAt = (address: number): number => (address + 4 <= rdram.length ? memory.getUint32(address) : 0);
  const signature = Object.values<Microcode>(MICROCODES).find((microcode) =>
    hasSignature(microcode, (offset) => wordAt(dataAddress + offset)),
  );
  const textAddress = pointer(Field.Text) || pointer(Field.Boot);
  let hasText = false;
  if (textAddress && word(Field.Flags) < 0x100 && word(Field.DataBytes) <= DMEM_BYTES) {
    for (let at = textAddress; at < textAddress + DMEM_BYTES && !hasText; at += 4) {
      hasText = (wordAt(at) & SETS_DMA_ADDRESS.mask) === SETS_DMA_ADDRESS.word;
    }
  }
  // An unknown microcode may have no use for a list.
  if (signature ? !listAddress || !commandCount : !hasText) return undefined;
  const isPhysical = (word(Field.List) | word(Field.Text)) >>> 24 === 0;
  return { osTask, listAddress, commandCount, textAddress, dataAddress, signature, hasText, isPhysical };
}
