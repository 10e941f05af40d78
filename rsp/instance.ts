/** Instances of the WebAssembly module, and the copying between one and a host's memory. */

import { fromBase64 } from "../common/bytes.js";
import { KERNELS_BASE64 } from "./kernels.generated.js";
import { Holder, type KernelExports, type Watcher } from "./module.js";
import { PagedMemory, type Rdram } from "./rdram.js";

const OWN_RDRAM_BYTES = 8 << 20;
const ADDRESSABLE_BYTES = 16 << 20;

/** Code only, with no state. Sharing it lets each new instance start with what the engine has already optimised. */
let compiled: WebAssembly.Module | undefined;

export class Instance {
  /** Nothing outlasts a task but RDRAM, so one instance serves every host. */
  private static forHosts: Instance | undefined;

  readonly kernels: KernelExports;
  /** The module's RDRAM: the only one, or a cache of the host's. */
  readonly rdram: PagedMemory;
  /** These two are set for the length of a call. */
  watcher: Watcher | undefined;
  private hostRdram: PagedMemory;

  private constructor(bytes: number) {
    const host = {
      readRdram: (address: number, count: number) => this.hostRdram.copyTo(this.rdram, address, count),
      writeRdram: (address: number, count: number) => this.rdram.copyTo(this.hostRdram, address, count),
      commandDone: (index: number, cycles: number, w0: number, w1: number) =>
        this.watcher?.command(index, cycles, w0, w1),
      transfer: (toRdram: number, dmem: number, address: number, count: number) =>
        this.watcher?.transfer?.(toRdram !== 0, dmem, address, count),
    };
    compiled ??= new WebAssembly.Module(fromBase64(KERNELS_BASE64));
    this.kernels = new WebAssembly.Instance(compiled, { host }).exports as unknown as KernelExports;
    const offset = this.kernels.attachRdram(bytes, false, Holder.Module);
    if (offset === 0) throw new RangeError("There is not enough memory for the RSP");
    this.rdram = new PagedMemory(new Uint8Array(this.kernels.memory.buffer, offset, bytes));
    this.hostRdram = this.rdram;
  }

  static withOwnRdram(): Instance {
    return new Instance(OWN_RDRAM_BYTES);
  }

  static forHost(): Instance {
    Instance.forHosts ??= new Instance(ADDRESSABLE_BYTES);
    return Instance.forHosts;
  }

  /** Points the instance at a memory, its own or a host's, until `release`. */
  attach(memory: PagedMemory, layout: Rdram["layout"], holder: number): void {
    if (memory.isDetached) throw new TypeError("The buffer of rdram.bytes was replaced, so a new Rsp is needed");
    this.hostRdram = memory;
    this.kernels.attachRdram(Math.min(memory.bytes.length, ADDRESSABLE_BYTES), layout === "host-words", holder);
  }

  release(): void {
    this.hostRdram = this.rdram;
    this.watcher = undefined;
  }
}
