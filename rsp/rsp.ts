/**
 * The RSP, running an audio microcode command by command: a list in RDRAM goes in, and samples in RDRAM and a count of
 * cycles come out. Every task starts from cleared registers and DMEM, so there is no state besides RDRAM to save.
 *
 * Not emulated: yielding, the SP registers, RDRAM latency, and the crash that follows when a command overwrites the
 * microcode's own code or jump table. docs/rsp.md has the details.
 */

import { COMMAND_BYTES } from "./encoding.js";
import { KERNELS_BASE64 } from "./kernels.generated.js";
import { MICROCODE_NAMES, MICROCODES, type Microcode, type MicrocodeName } from "./microcodes/index.js";
import { AUDIO_TASK_TYPE, Holder, type KernelExports, Report, TaskField, type Watcher } from "./module.js";
import { copier, type Rdram, wordAt } from "./rdram.js";
import { DMEM_BYTES, faultError, type Task } from "./task.js";

export type { Rdram } from "./rdram.js";
export { RspError } from "./task.js";

/** RSP cycles in a second. */
export const RSP_CLOCK = 62_500_000;

const OWN_RDRAM_BYTES = 8 << 20;
const ADDRESSABLE_BYTES = 16 << 20;

const BY_KERNELS = new Map<number, Microcode<MicrocodeName>>(
  MICROCODE_NAMES.map((name) => [MICROCODES[name].kernels, MICROCODES[name]]),
);

export interface InterpreterOptions {
  /** The microcode for `run`: `oot` unless given. */
  microcode?: MicrocodeName;
  /** The host's memory, which is used in place. Without it the RSP holds 8 MiB, big-endian, which is faster. */
  rdram?: Rdram;
}

/** Code only, with no state. Sharing it lets each new RSP start with what the engine has already optimised. */
let compiled: WebAssembly.Module | undefined;

function compile(): WebAssembly.Module {
  const text = atob(KERNELS_BASE64);
  const binary = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
  return new WebAssembly.Module(binary);
}

function holderOf(rdram: Rdram | undefined): number {
  if (!rdram) return Holder.Module;
  // Another thread may be writing to a SharedArrayBuffer.
  return rdram.bytes.buffer instanceof ArrayBuffer ? Holder.Host : Holder.ConcurrentHost;
}

export class CommandInterpreter {
  readonly microcode: Microcode<MicrocodeName>;
  /** The memory that tasks read and write. The view stays valid for as long as the interpreter lives. */
  readonly rdram: Rdram;

  private readonly kernels: KernelExports;
  private commandCycles: Uint32Array | undefined;
  private watcher: Watcher | undefined;

  constructor({ microcode = "oot", rdram }: InterpreterOptions = {}) {
    this.microcode = MICROCODES[microcode];
    let readRdram: ReturnType<typeof copier>;
    let writeRdram: ReturnType<typeof copier>;
    const host = {
      readRdram: (address: number, bytes: number) => readRdram(address, bytes),
      writeRdram: (address: number, bytes: number) => writeRdram(address, bytes),
      commandDone: (index: number, cycles: number, w0: number, w1: number) => {
        if (this.commandCycles) this.commandCycles[index] = cycles;
        this.watcher?.command(index, cycles, w0, w1);
      },
      transfer: (toRdram: number, dmem: number, address: number, bytes: number) =>
        this.watcher?.transfer(toRdram !== 0, dmem, address, bytes),
    };
    compiled ??= compile();
    this.kernels = new WebAssembly.Instance(compiled, { host }).exports as unknown as KernelExports;
    const size = Math.min(rdram?.bytes.length ?? OWN_RDRAM_BYTES, ADDRESSABLE_BYTES);
    const offset = this.kernels.attachRdram(size, rdram?.layout === "host-words", holderOf(rdram));
    if (offset === 0) throw new RangeError("There is not enough memory for the RSP");
    const own = new Uint8Array(this.kernels.memory.buffer, offset, size & ~7);
    this.rdram = rdram ?? { bytes: own, layout: "big-endian" };
    if (rdram) [readRdram, writeRdram] = [copier(rdram.bytes, own), copier(own, rdram.bytes)];
  }

  /** The microcode with this text and data in RDRAM, if it has kernels. A text address of 0 leaves it to the signature. */
  identify(textAddress: number, dataAddress: number): Microcode<MicrocodeName> | undefined {
    return BY_KERNELS.get(this.kernels.identify(textAddress, dataAddress));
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
    return this.runList(this.microcode, listAddress, commandCount, commandCycles, undefined);
  }

  /** As `run`, on the task's own microcode. */
  runTask({ microcode, listAddress, commandCount }: Task, commandCycles?: Uint32Array): number {
    return this.runList(microcode, listAddress, commandCount, commandCycles, undefined);
  }

  /** As `runTask`, but slower. The watcher must not throw, and sees a host's memory as it was before the task. */
  watch({ microcode, listAddress, commandCount }: Task, watcher: Watcher): number {
    return this.runList(microcode, listAddress, commandCount, undefined, watcher);
  }

  private runList(
    microcode: Microcode,
    list: number,
    count: number,
    commandCycles: Uint32Array | undefined,
    watcher: Watcher | undefined,
  ): number {
    const { kernels } = this;
    this.commandCycles = commandCycles;
    this.watcher = watcher;
    const report = watcher ? Report.Transfers : commandCycles ? Report.Commands : Report.Nothing;
    const cycles = kernels.run(microcode.kernels, list, count, report);
    if (cycles >= 0) return cycles;
    throw faultError(-cycles, microcode, kernels.faultIndex.value, kernels.faultWord0.value, kernels.faultWord1.value);
  }
}

export { CommandInterpreter as Rsp };
