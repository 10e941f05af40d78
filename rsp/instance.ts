/** Starts the WebAssembly module that rsp/kernels compiles to. */

import { faultError } from "./faults.js";
import { KERNELS_BASE64 } from "./kernels.generated.js";
import { hostTransfers, type Rdram } from "./rdram.js";

const OWN_RDRAM_BYTES = 8 << 20;
const ADDRESSABLE_BYTES = 16 << 20;

/** The kernels keep their own data in the first page, and any RDRAM after it. */
const PAGE_BYTES = 0x10000;

interface KernelExports {
  attachRdram(bytes: number, heldByHost: boolean): void;
  run(list: number, count: number, majora: boolean, reportCommands: boolean): number;
}

export interface Kernels extends Pick<KernelExports, "run"> {
  readonly rdram: Rdram;
}

/** Code only, with no state. Sharing it lets each new RSP start with what the engine has already optimised. */
let compiled: WebAssembly.Module | undefined;

function compile(): WebAssembly.Module {
  const text = atob(KERNELS_BASE64);
  const binary = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
  return new WebAssembly.Module(binary);
}

/** `commandDone` hears each command's cycles in runs that ask for that. */
export function startKernels(
  hostRdram: Rdram | undefined,
  commandDone: (index: number, cycles: number) => void,
): Kernels {
  const pages = hostRdram ? 1 : 1 + OWN_RDRAM_BYTES / PAGE_BYTES;
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const rdram = hostRdram ?? { bytes: new Uint8Array(memory.buffer, PAGE_BYTES), layout: "big-endian" };
  const fail = (fault: number, index: number, w0: number, w1: number): never => {
    throw faultError(fault, index, w0, w1);
  };
  compiled ??= compile();
  const imports = { env: { memory }, host: { ...hostTransfers(rdram, memory), commandDone, fail } };
  const { attachRdram, run } = new WebAssembly.Instance(compiled, imports).exports as unknown as KernelExports;
  attachRdram(Math.min(rdram.bytes.length, ADDRESSABLE_BYTES), hostRdram !== undefined);
  return { rdram, run };
}
