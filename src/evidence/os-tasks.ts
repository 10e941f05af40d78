/** Finds audio OSTasks in big-endian RDRAM, of which nothing else is known. */
import { viewOf } from "../../common/bytes.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import { hasSignature, MICROCODES, type Microcode } from "../../rsp/microcodes/index.js";
import { AUDIO_TASK_TYPE, TaskField } from "../../rsp/module.js";
import { OS_TASK } from "../../rsp/processor/os-task.js";
import { DMEM_BYTES } from "../../rsp/task.js";

const OS_TASK_BYTES = DMEM_BYTES - OS_TASK;
/** Many times a real list, and a real game's two or three tasks. */
const [MOST_COMMANDS, MOST_TASKS] = [0x8000, 16];
/** The top bytes of a physical address, of KSEG0 and of KSEG1. */
const SEGMENTS = [0x00, 0x80, 0xa0];
/** `MTC0` to SP_DRAM_ADDR, without which no microcode can fetch its list. */
const SETS_DMA_ADDRESS = { mask: 0xffe0_ffff, word: 0x4080_0800 };

/** How sure it is that some 64 bytes are an audio task. Other data can pass for the lower kinds. */
export const Certainty = { None: 0, ListOnly: 1, MicrocodeOnly: 2, Both: 3 } as const;

export interface AudioTask {
  /** Where the OSTask stands in RDRAM. Absent if it is only in DMEM. */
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
  certainty: number;
}

export function certaintyOf(tasks: readonly AudioTask[]): number {
  return tasks[0]?.certainty ?? Certainty.None;
}

/** The most certain ones. Copies of one task count once. */
export function findTasks(rdram: Uint8Array): AudioTask[] {
  let tasks: AudioTask[] = [];
  const view = viewOf(rdram);
  // The type is the last byte of an OSTask's first word.
  const next = (from: number): number => rdram.indexOf(AUDIO_TASK_TYPE, from + 3) - 3;
  for (let address = next(0); address >= 0; address = next(address + 1)) {
    if (address % 4 !== 0 || view.getUint32(address) !== AUDIO_TASK_TYPE) continue;
    const task = taskAt(rdram, address);
    if (!task || task.certainty < certaintyOf(tasks)) continue;
    if (task.certainty > certaintyOf(tasks)) tasks = [];
    const copy = tasks.find((other) => hasSameList(other, task) && other.dataAddress === task.dataAddress);
    if (copy) copy.isPhysical ||= task.isPhysical;
    else if (tasks.length < MOST_TASKS) tasks.push(task);
  }
  return tasks;
}

export function taskAt(rdram: Uint8Array, address: number): AudioTask | undefined {
  const task = readOsTask(rdram, rdram.subarray(address, address + OS_TASK_BYTES));
  return task && { ...task, address };
}

/** A microcode's scratch area may have covered the start of the OSTask, but the list's address and size still tell. */
export function taskInDmem(rdram: Uint8Array, dmem: Uint8Array): AudioTask | undefined {
  const osTask = dmem.subarray(OS_TASK, DMEM_BYTES);
  const inDmem = readOsTask(rdram, osTask);
  const inRdram = findTasks(rdram).find((task) => hasSameList(task, listOf(rdram, osTask)));
  return inDmem && inDmem.certainty >= (inRdram?.certainty ?? 0) ? { ...inDmem, address: inRdram?.address } : inRdram;
}

type List = Pick<AudioTask, "listAddress" | "commandCount">;

function hasSameList(a: List, b: List): boolean {
  return a.listAddress === b.listAddress && a.commandCount === b.commandCount;
}

function wordOf(osTask: Uint8Array, field: number): number {
  return viewOf(osTask).getUint32(field - OS_TASK);
}

/** 0 unless it points into RDRAM. */
function pointerOf(rdram: Uint8Array, osTask: Uint8Array, field: number): number {
  const word = wordOf(osTask, field);
  return SEGMENTS.includes(word >>> 24) && (word & 0xff_ffff) < rdram.length ? word & 0xff_fff8 : 0;
}

function listOf(rdram: Uint8Array, osTask: Uint8Array): List {
  const commandCount = Math.ceil(wordOf(osTask, TaskField.ListBytes) / COMMAND_BYTES);
  return { listAddress: pointerOf(rdram, osTask, TaskField.List), commandCount };
}

function readOsTask(rdram: Uint8Array, osTask: Uint8Array): AudioTask | undefined {
  if (osTask.length < OS_TASK_BYTES) return undefined;
  const word = (field: number): number => wordOf(osTask, field);
  const pointer = (field: number): number => pointerOf(rdram, osTask, field);
  const { listAddress, commandCount } = listOf(rdram, osTask);
  const listFits = commandCount <= MOST_COMMANDS && listAddress + commandCount * COMMAND_BYTES <= rdram.length;
  if (word(TaskField.Type) !== AUDIO_TASK_TYPE || !listFits) return undefined;

  const memory = viewOf(rdram);
  const wordAt = (address: number): number => (address + 4 <= rdram.length ? memory.getUint32(address) : 0);
  const dataAddress = pointer(TaskField.MicrocodeData);
  const textAddress = pointer(TaskField.Microcode) || pointer(TaskField.Boot);
  const signature = Object.values<Microcode>(MICROCODES).find((microcode) =>
    hasSignature(microcode, (offset) => wordAt(dataAddress + offset)),
  );
  const hasList = listAddress > 0 && commandCount > 0;
  const isWellFormed = word(TaskField.Flags) < 0x100 && word(TaskField.MicrocodeDataBytes) <= DMEM_BYTES;
  // An unknown microcode may have no use for a list.
  if (signature ? !hasList : !isWellFormed) return undefined;

  let hasText = false;
  for (let at = textAddress; textAddress > 0 && at < textAddress + DMEM_BYTES && !hasText; at += 4) {
    hasText = (wordAt(at) & SETS_DMA_ADDRESS.mask) === SETS_DMA_ADDRESS.word;
  }
  // Tables of small numbers abound, so with no microcode to go by, the addresses must be virtual ones.
  const isLikely = [TaskField.List, TaskField.MicrocodeData].every((field) => word(field) >>> 31 === 1);
  const isComplete = hasList && dataAddress > 0;
  let certainty: number = isComplete && isLikely ? Certainty.ListOnly : Certainty.None;
  if (signature || hasText) certainty = isComplete ? Certainty.Both : Certainty.MicrocodeOnly;
  if (certainty === Certainty.None) return undefined;
  const isPhysical = (word(TaskField.List) | word(TaskField.Microcode)) >>> 24 === 0;
  return { osTask, listAddress, commandCount, textAddress, dataAddress, signature, hasText, isPhysical, certainty };
}
