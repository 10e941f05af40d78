/**
 * The RSP, running the Zelda64 audio microcode: a command list in RDRAM goes in, and samples in RDRAM and a count of
 * cycles come out. Every task starts from cleared registers and DMEM, so there is no state besides RDRAM to save.
 *
 * Not emulated: other microcodes, yielding, the SP registers, RDRAM latency, and the crash that follows when a command
 * overwrites the microcode's own code or jump table. docs/rsp.md has the details.
 */

import { type Kernels, startKernels } from "./instance.js";
import type { Rdram } from "./rdram.js";
import { type Microcode, SIGNATURES } from "./task.js";

export { RspError } from "./faults.js";
export type { Rdram } from "./rdram.js";
export type { Microcode } from "./task.js";

/** RSP cycles in a second. */
export const RSP_CLOCK = 62_500_000;

export interface RspOptions {
  /** The microcode for `run`: `oot` unless given. */
  microcode?: Microcode;
  /** The host's memory, which is used in place. Without it the RSP holds 8 MiB, big-endian, which is faster. */
  rdram?: Rdram;
}

function checkOptions(microcode: Microcode, rdram: Rdram | undefined): void {
  if (!Object.hasOwn(SIGNATURES, microcode)) {
    throw new TypeError(`The microcode must be "oot" or "mm-us", not ${JSON.stringify(microcode)}`);
  }
  if (rdram && rdram.bytes?.BYTES_PER_ELEMENT !== 1) throw new TypeError("rdram.bytes must be a Uint8Array");
  if (rdram && rdram.layout !== "big-endian" && rdram.layout !== "host-words") {
    throw new TypeError(`rdram.layout must be "big-endian" or "host-words", not ${JSON.stringify(rdram.layout)}`);
  }
}

export class Rsp {
  readonly microcode: Microcode;
  /** The memory that tasks read and write. The view stays valid for as long as the RSP lives. */
  readonly rdram: Rdram;

  private readonly kernels: Kernels;
  private commandCycles: Uint32Array | undefined;

  constructor({ microcode = "oot", rdram }: RspOptions = {}) {
    checkOptions(microcode, rdram);
    this.microcode = microcode;
    this.kernels = startKernels(rdram, (index, cycles) => {
      if (this.commandCycles) this.commandCycles[index] = cycles;
    });
    this.rdram = this.kernels.rdram;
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

  /** As `run`, on either microcode and with no check of the arguments. */
  runList(microcode: Microcode, list: number, count: number, commandCycles: Uint32Array | undefined): number {
    if (count === 0) return 0;
    this.commandCycles = commandCycles;
    return this.kernels.run(list, count, microcode === "mm-us", commandCycles !== undefined);
  }
}
