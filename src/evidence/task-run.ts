/** Runs a task from a dump or save state: on kernels where its microcode has them, and otherwise on the microcode itself. */
import { viewOf } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import { hex } from "../../common/text.js";
import type { TaskCapture } from "../../harness/capture/capture.js";
import { Footprint, listCapture } from "../../harness/capture/task-recorder.js";
import { CommandWatcher, MAX_TASK_CYCLES } from "../../harness/microcode.js";
import { type WatchedTask, watchTask } from "../../rsp/accesses.js";
import type { Microcode } from "../../rsp/microcodes/index.js";
import { TaskField } from "../../rsp/module.js";
import { loadDmem, OS_TASK, runOsTask } from "../../rsp/processor/os-task.js";
import { DMEM, IMEM, Processor } from "../../rsp/processor/processor.js";
import type { Rdram } from "../../rsp/rdram.js";
import { CommandInterpreter } from "../../rsp/rsp.js";
import { DMEM_BYTES, RspError } from "../../rsp/task.js";
import type { AudioTask } from "./os-tasks.js";

export interface TaskRun extends WatchedTask {
  path: "kernels" | "instructions";
  /** What its commands are disassembled as, if anything. */
  microcode?: Microcode;
  /** RDRAM afterwards. */
  after: Uint8Array;
  footprint: Footprint;
  /** The task as a capture that stands alone. */
  capture(about: string): TaskCapture;
}

/** The kernels that can run a task, if any. */
export function kernelsFor(rdram: Uint8Array, task: AudioTask): Microcode | undefined {
  return new CommandInterpreter({ rdram: bigEndian(rdram) }).readTask(dmemForKernels(task))?.microcode;
}

/** Leaves `before` as it is. @throws InputError if the task cannot be run. */
export function runTask(before: Uint8Array, task: AudioTask): TaskRun {
  const rdram = bigEndian(new Uint8Array(before));
  const footprint = new Footprint(rdram);
  const interpreter = new CommandInterpreter({ rdram });
  const known = interpreter.readTask(dmemForKernels(task));
  if (!known) return runMicrocode(rdram, task, footprint);
  try {
    const watched = watchTask(interpreter, known, footprint.note);
    const capture = (about: string): TaskCapture => listCapture(footprint, known, about);
    return { ...watched, path: "kernels", microcode: known.microcode, after: rdram.bytes, footprint, capture };
  } catch (error) {
    if (!(error instanceof RspError)) throw error;
    throw new InputError(`the list at ${hex(task.listAddress, 6)} cannot be run: ${error.message}`);
  }
}

function runMicrocode(rdram: Rdram, task: AudioTask, footprint: Footprint): TaskRun {
  if (!task.hasText) {
    throw new InputError(
      `the task's microcode cannot be run: its data at ${hex(task.dataAddress, 6)} has no signature that we know, ` +
        `and there is no code at ${hex(task.textAddress, 6)}`,
    );
  }
  const processor = new Processor({ rdram });
  const watcher = new CommandWatcher(rdram, task, footprint.note);
  let booted: { imem: Uint8Array; dmem: Uint8Array } | undefined;
  processor.observe({
    onInstruction(pc, word, cycle) {
      booted ??= { imem: withEntry(processor.readMemory(IMEM), pc), dmem: processor.readMemory(DMEM) };
      watcher.onInstruction(pc, word, cycle);
    },
    onAccess: watcher.onAccess.bind(watcher),
    onTransfer: watcher.onTransfer.bind(watcher),
  });
  loadDmem(processor, dmemOf(task));
  const watched = watcher.finish(runOsTask(processor, MAX_TASK_CYCLES));
  const capture = (about: string): TaskCapture => {
    const tasks = booted ? [{ about: "The game's own microcode", ...booted }] : [];
    return { kind: "rsp-program", about, ...footprint.inputs(), tasks };
  };
  return { ...watched, path: "instructions", microcode: task.signature, after: rdram.bytes, footprint, capture };
}

/** A capture's programs start at 0, so a text that starts higher gets the boot microcode's last two steps before it. */
function withEntry(imem: Uint8Array, pc: number): Uint8Array {
  const [jump, setRegister1] = [0x0800_0000, 0x3401_0000];
  if (pc > 0) viewOf(imem).setBigUint64(0, (BigInt(jump | (pc >> 2)) << 32n) | BigInt(setRegister1 | OS_TASK));
  return imem;
}

function bigEndian(bytes: Uint8Array): Rdram {
  return { bytes, layout: "big-endian" };
}

/** Text that is no code cannot be another build's, so the kernels are left to go by the signature alone. */
function dmemForKernels(task: AudioTask): Uint8Array {
  const dmem = dmemOf(task);
  return task.hasText ? dmem : dmem.fill(0, TaskField.Microcode, TaskField.Microcode + 4);
}

function dmemOf({ osTask }: AudioTask): Uint8Array {
  const dmem = new Uint8Array(DMEM_BYTES);
  dmem.set(osTask, OS_TASK);
  return dmem;
}
