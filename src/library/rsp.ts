/** The entry `n64-audio/rsp`. See docs/rsp.md and docs/embedding.md. */

import { InputError } from "../../common/errors.js";
import { MemoryFiles } from "../../common/sink.js";
import { recordTask } from "../../harness/capture/task-recorder.js";
import { readSnapshot, writeSnapshot } from "../../harness/snapshot/container.js";
import { packMemory, prepareMemory, type SnapshotOptions } from "../../harness/snapshot/memory.js";
import * as disassembler from "../../rsp/disassembler.js";
import { MICROCODE_NAMES, MICROCODES, type MicrocodeName, type ZeldaMicrocode } from "../../rsp/microcodes/index.js";
import type { Rdram } from "../../rsp/rdram.js";
import { CommandInterpreter } from "../../rsp/rsp.js";
import { RspError, type Task } from "../../rsp/task.js";
import { checkBytes, checkChoice, checkInteger, checkRdram } from "./arguments.js";

export { RSP_CLOCK } from "../../rsp/rsp.js";
export type { MicrocodeName, Rdram, SnapshotOptions, ZeldaMicrocode as Microcode };
export { InputError };

export interface RspOptions {
  /** The host's memory, which is used in place. Without it the RSP holds 8 MiB, big-endian, which is faster. */
  rdram?: Rdram;
  /** For `run`. Default `oot`. `runTask` goes by the task's own signature. */
  microcode?: MicrocodeName;
}

/** Anything but a string is the default, so that these functions can be given to `map`. */
function recordOf(microcode: MicrocodeName | undefined): Task["microcode"] {
  return MICROCODES[typeof microcode === "string" ? checkChoice("microcode", microcode, MICROCODE_NAMES) : "oot"];
}

/** One command as text, such as `SETBUFF in=0x580 out=0x3c0 bytes=352`. The microcode is `oot` unless given. */
export function disassembleCommand(w0: number, w1: number, microcode?: MicrocodeName): string {
  return disassembler.disassembleCommand(w0, w1, recordOf(microcode));
}

/** A big-endian command list as text, one numbered line for each command. */
export function disassembleList(list: Uint8Array, microcode?: MicrocodeName): string {
  return disassembler.disassembleList(list, recordOf(microcode));
}

interface Recording {
  files: MemoryFiles;
  tasks: number;
}

/** Runs the command lists of the audio microcodes. It keeps nothing between tasks but RDRAM. */
export class Rsp {
  /** The memory that tasks read and write. */
  readonly rdram: Rdram;
  readonly #interpreter: CommandInterpreter;
  #recording: Recording | undefined;

  constructor({ rdram, microcode = "oot" }: RspOptions = {}) {
    checkChoice("microcode", microcode, MICROCODE_NAMES);
    this.#interpreter = new CommandInterpreter({ rdram: rdram && checkRdram(rdram), microcode });
    this.rdram = this.#interpreter.rdram;
  }

  /**
   * Runs the commands at `listAddress` and returns the task's cycles. `commandCycles` receives those of each command.
   * @throws InputError at a command that the microcode could not run. What earlier ones wrote stays written.
   */
  run(listAddress: number, commandCount: number, commandCycles?: Uint32Array): number {
    checkInteger("listAddress", listAddress, -(2 ** 31), 2 ** 32 - 1);
    checkInteger("commandCount", commandCount, 0, commandCycles?.length ?? 2 ** 29);
    return this.#run({ microcode: this.#interpreter.microcode, listAddress, commandCount }, commandCycles);
  }

  /**
   * Runs the OSTask at 0xFC0 in `dmem`, which is laid out as RDRAM is, and returns its cycles. A task for any other
   * microcode gives `undefined` and leaves memory untouched, so that the host can run it some other way.
   * @throws InputError as `run` does.
   */
  runTask(dmem: Uint8Array): number | undefined {
    const task = this.#interpreter.readTask(checkBytes("dmem", dmem));
    return task && this.#run(task);
  }

  snapshot(options?: SnapshotOptions): Uint8Array {
    return writeSnapshot("the RSP", { state: {}, memory: packMemory(this.rdram, options) });
  }

  /** @throws InputError, with nothing changed, unless it is a valid snapshot of an RSP with this much memory. */
  restore(snapshot: Uint8Array): void {
    const { memory } = readSnapshot("the RSP", checkBytes("A snapshot", snapshot));
    prepareMemory(this.rdram, memory)();
  }

  /** From here on, keeps each task as a capture. */
  startRecording(): void {
    if (this.#recording) throw new Error("A recording is already running");
    this.#recording = { files: new MemoryFiles(), tasks: 0 };
  }

  /** Gives the files by path, in a folder for each task: `task-000000/capture.json` and so on. */
  stopRecording(): Map<string, Uint8Array> {
    if (!this.#recording) throw new Error("No recording is running");
    const { files } = this.#recording;
    this.#recording = undefined;
    return files.contents();
  }

  #run(task: Task, commandCycles?: Uint32Array): number {
    try {
      const recording = task.commandCount > 0 ? this.#recording : undefined;
      return recording ? this.#record(recording, task, commandCycles) : this.#interpreter.runTask(task, commandCycles);
    } catch (error) {
      throw error instanceof RspError ? new InputError(error.message, { cause: error }) : error;
    }
  }

  #record(recording: Recording, task: Task, commandCycles?: Uint32Array): number {
    const folder = `task-${String(recording.tasks).padStart(6, "0")}`;
    const cycles = recordTask(
      this.#interpreter,
      task,
      (name) => recording.files.create(`${folder}/${name}`),
      commandCycles,
    );
    recording.tasks++;
    return cycles;
  }
}
