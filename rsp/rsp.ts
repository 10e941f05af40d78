/**
 * The RSP, running the Zelda64 audio microcode: a command list in RDRAM goes in, and samples in RDRAM and a count of
 * cycles come out. Every task starts from cleared registers and DMEM, so there is no state besides RDRAM to save.
 *
 * Not emulated: other microcodes, yielding, the SP registers, RDRAM latency, and the crash that follows when a command
 * overwrites the microcode's own code or jump table. docs/rsp.md has the details.
 */

import { faultError } from "./faults.js";
import { KERNELS_BASE64 } from "./kernels.generated.js";
import { type Rdram, WordAccess } from "./rdram.js";
import { commandCountOf, identifyMicrocode, type Microcode, SIGNATURES, TaskField } from "./task.js";

export { RspError } from "./faults.js";
export type { Rdram } from "./rdram.js";
export type { Microcode } from "./task.js";

/** RSP cycles in a second. */
export const RSP_CLOCK = 62_500_000;

const OWN_RDRAM_BYTES = 8 << 20;
const ADDRESSABLE_BYTES = 16 << 20;
const PAGE_BYTES = 0x10000;

export interface RspOptions {
  /** The microcode for `run`: `oot` unless given. `runTask` goes by the task's own signature. */
  microcode?: Microcode;
  /** The host's memory, which is used in place. Without it the RSP holds 8 MiB, big-endian, which is faster. */
  rdram?: Rdram;
}

interface Kernels {
  OWN_RDRAM: WebAssembly.Global;
  attachRdram(bytes: number, heldByHost: boolean): void;
  run(list: number, count: number, majora: boolean, reportCommands: boolean): number;
}

function compileKernels(): WebAssembly.Module {
  const text = atob(KERNELS_BASE64);
  const binary = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
  return new WebAssembly.Module(binary);
}

export class Rsp {
  readonly microcode: Microcode;
  /** The memory that tasks read and write. The view stays valid for as long as the RSP lives. */
  readonly rdram: Rdram;

  private readonly kernels: Kernels;
  private readonly rdramWords: WordAccess;
  private commandCycles: Uint32Array | undefined;
  private taskDmem: { bytes: Uint8Array; words: WordAccess } | undefined;

  constructor({ microcode = "oot", rdram }: RspOptions = {}) {
    if (!Object.hasOwn(SIGNATURES, microcode)) {
      throw new TypeError(`The microcode must be "oot" or "mm-us", not ${JSON.stringify(microcode)}`);
    }
    const pages = 1 + (rdram ? 0 : OWN_RDRAM_BYTES / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.microcode = microcode;
    this.kernels = this.instantiate(memory);
    this.rdram = rdram ?? { bytes: new Uint8Array(memory.buffer, this.kernels.OWN_RDRAM.value), layout: "big-endian" };
    this.rdramWords = new WordAccess(this.rdram);
    this.kernels.attachRdram(Math.min(this.rdram.bytes.length, ADDRESSABLE_BYTES), rdram !== undefined);
  }

  /**
   * Runs the commands at `listAddress` and returns the task's cycles. The top byte of every address is ignored.
   * `commandCycles`, if given, receives the cycles of each command, from its dispatch to the next one's.
   * @throws RspError at a command that the microcode could not run.
   */
  run(listAddress: number, commandCount: number, commandCycles?: Uint32Array): number {
    if (commandCount !== commandCount >>> 0) throw new RangeError(`A list cannot have ${commandCount} commands`);
    if (commandCycles && commandCycles.length < commandCount) {
      throw new RangeError(`commandCycles has room for ${commandCycles.length} of ${commandCount} commands`);
    }
    return this.runList(this.microcode, listAddress, commandCount, commandCycles);
  }

  /**
   * Runs the OSTask at 0xFC0 in `dmem`, which is laid out as RDRAM is, and returns its cycles. A task for any other
   * microcode gives `undefined` and leaves memory untouched, so that the host can run it some other way.
   * @throws RspError at a command that the microcode could not run.
   */
  runTask(dmem: Uint8Array): number | undefined {
    // A host passes the same array every time, so this allocates once.
    if (this.taskDmem?.bytes !== dmem) {
      this.taskDmem = { bytes: dmem, words: new WordAccess({ bytes: dmem, layout: this.rdram.layout }) };
    }
    const task = this.taskDmem.words;
    const microcode = identifyMicrocode(task, this.rdramWords);
    return microcode && this.runList(microcode, task.word(TaskField.List), commandCountOf(task), undefined);
  }

  private runList(microcode: Microcode, list: number, count: number, commandCycles: Uint32Array | undefined): number {
    if (count === 0) return 0;
    this.commandCycles = commandCycles;
    return this.kernels.run(list, count, microcode === "mm-us", commandCycles !== undefined);
  }

  private instantiate(memory: WebAssembly.Memory): Kernels {
    const words = new Int32Array(memory.buffer);
    const host = {
      readRdram: (place: number, address: number, bytes: number): void =>
        this.rdramWords.readReversed(words, place >> 2, address, bytes),
      writeRdram: (place: number, address: number, bytes: number): void =>
        this.rdramWords.writeReversed(words, place >> 2, address, bytes),
      commandDone: (index: number, cycles: number): void => {
        if (this.commandCycles) this.commandCycles[index] = cycles;
      },
      fail: (fault: number, index: number, w0: number, w1: number): never => {
        throw faultError(fault, index, w0, w1);
      },
    };
    return new WebAssembly.Instance(compileKernels(), { env: { memory }, host }).exports as unknown as Kernels;
  }
}
