/**
 * The RSP, running an audio microcode command by command: a list in RDRAM goes in, and samples in RDRAM and a count of
 * cycles come out. Every task starts from cleared registers and DMEM, so there is no state besides RDRAM to save.
 *
 * Not emulated: yielding, the SP registers, RDRAM latency, and the crash that follows when a command overwrites the
 * microcode's own code or jump table. docs/rsp.md has the details.
 */

import { COMMAND_BYTES } from "./encoding.js";
import { Instance } from "./instance.js";
import { MICROCODE_NAMES, MICROCODES, type Microcode, type MicrocodeName } from "./microcodes/index.js";
import { AUDIO_TASK_TYPE, Holder, Report, TaskField, type Watcher } from "./module.js";
import { PagedMemory, type Rdram, wordAt } from "./rdram.js";
import { DMEM_BYTES, faultError, type Task } from "./task.js";

export type { Rdram } from "./rdram.js";

/** RSP cycles in a second. */
export const RSP_CLOCK = 62_500_000;

const BY_KERNELS = new Map<number, Microcode<MicrocodeName>>(
  MICROCODE_NAMES.map((name) => [MICROCODES[name].kernels, MICROCODES[name]]),
);

export interface InterpreterOptions {
  /** The microcode for `run`: `oot` unless given. */
  microcode?: MicrocodeName;
  /** The host's memory, which is used in place. Without it the RSP holds 8 MiB, big-endian, which is faster. */
  rdram?: Rdram;
}

function holderOf(rdram: Rdram | undefined): number {
  if (!rdram) return Holder.Module;
  // Another thread may be writing to a SharedArrayBuffer.
  return rdram.bytes.buffer instanceof ArrayBuffer ? Holder.Host : Holder.ConcurrentHost;
}

function cycleCounter(commandCycles: Uint32Array): Watcher {
  return {
    command(index, cycles) {
      commandCycles[index] = cycles;
    },
  };
}

export class CommandInterpreter {
  readonly microcode: Microcode<MicrocodeName>;
  /** The memory that tasks read and write. The view stays valid for as long as the interpreter lives. */
  readonly rdram: Rdram;

  private readonly instance: Instance;
  private readonly memory: PagedMemory;
  private readonly holder: number;

  constructor({ microcode = "oot", rdram }: InterpreterOptions = {}) {
    this.microcode = MICROCODES[microcode];
    this.instance = rdram ? Instance.forHost() : Instance.withOwnRdram();
    this.memory = rdram ? new PagedMemory(rdram.bytes) : this.instance.rdram;
    this.rdram = rdram ?? { bytes: this.memory.bytes, layout: "big-endian" };
    this.holder = holderOf(rdram);
  }

  /** The microcode with this text and data in RDRAM, if it has kernels. A text address of 0 leaves it to the signature. */
  identify(textAddress: number, dataAddress: number): Microcode<MicrocodeName> | undefined {
    const { instance } = this;
    instance.attach(this.memory, this.rdram.layout, this.holder);
    const kernels = instance.kernels.identify(textAddress, dataAddress);
    instance.release();
    return BY_KERNELS.get(kernels);
  }

  /** The audio task whose OSTask is in `dmem`, which is laid out as RDRAM is, or `undefined` for any other task. */
  readTask(dmem: Uint8Array): Task | undefined {
    if (!(dmem.length >= DMEM_BYTES)) throw new RangeError(`DMEM has ${DMEM_BYTES} bytes, not ${dmem.length}`);
    const { layout } = this.rdram;
    if (wordAt(dmem, layout, TaskField.Type) !== AUDIO_TASK_TYPE) return undefined;
    const text = wordAt(dmem, layout, TaskField.Microcode);
    const microcode = this.identify(text, wordAt(dmem, layout, TaskField.MicrocodeData));
    // The microcode runs a last command that is cut short.
    const commandCount = Math.ceil(wordAt(dmem, layout, TaskField.ListBytes) / COMMAND_BYTES);
    return microcode && { microcode, listAddress: wordAt(dmem, layout, TaskField.List), commandCount };
  }

  /**
   * Runs the commands at `listAddress` and returns the task's cycles. The top byte of that address is ignored.
   * `commandCycles`, if given, receives the cycles of each command, from its dispatch to the next one's.
   * @throws RspError at a command that the microcode could not run.
   */
  run(listAddress: number, commandCount: number, commandCycles?: Uint32Array): number {
    return this.runList(this.microcode, listAddress, commandCount, commandCycles && cycleCounter(commandCycles));
  }

  /** As `run`, on the task's own microcode. */
  runTask({ microcode, listAddress, commandCount }: Task, commandCycles?: Uint32Array): number {
    return this.runList(microcode, listAddress, commandCount, commandCycles && cycleCounter(commandCycles));
  }

  /** As `runTask`, but slower. The watcher must not run another task, and sees a host's memory as it was before the task. */
  watch({ microcode, listAddress, commandCount }: Task, watcher: Watcher): number {
    return this.runList(microcode, listAddress, commandCount, watcher);
  }

  private runList(microcode: Microcode, list: number, count: number, watcher: Watcher | undefined): number {
    const { instance } = this;
    const { kernels } = instance;
    instance.attach(this.memory, this.rdram.layout, this.holder);
    instance.watcher = watcher;
    const report = watcher?.transfer ? Report.Transfers : watcher ? Report.Commands : Report.Nothing;
    const cycles = kernels.run(microcode.kernels, list, count, report);
    instance.release();
    if (cycles >= 0) return cycles;
    throw faultError(-cycles, microcode, kernels.faultIndex.value, kernels.faultWord0.value, kernels.faultWord1.value);
  }
}
