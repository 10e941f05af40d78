/** The WebAssembly module that rsp/kernels compiles to, as JavaScript sees it. The build gives it these numbers too. */

/** Why the interpreter gave up on a task. */
export const Fault = { UnknownOpcode: 1, EmptyLoad: 2, TooLong: 3, Overrun: 4, Declined: 5 } as const;

/** What a task tells the host as it runs. */
export const Report = { Nothing: 0, Commands: 1, Transfers: 2 } as const;

/** Where the words of the OSTask structure lie in DMEM. */
export const TaskField = {
  Type: 0xfc0,
  Flags: 0xfc4,
  Boot: 0xfc8,
  Microcode: 0xfd0,
  MicrocodeBytes: 0xfd4,
  MicrocodeData: 0xfd8,
  MicrocodeDataBytes: 0xfdc,
  List: 0xff0,
  ListBytes: 0xff4,
} as const;

export const AUDIO_TASK_TYPE = 2;

/** Who holds RDRAM. A host that may write to it during a task is given back only the bytes that the task wrote. */
export const Holder = { Module: 0, Host: 1, ConcurrentHost: 2 } as const;

/** One second. A real task has one video frame. */
export const MAX_TASK_CYCLES = 62_500_000;

/** Where RDRAM starts in the module's memory. */
export const RDRAM_OFFSET = 0x7_0000;

/** The module asks for a host's RDRAM in pages of this size. */
export const PAGE_BYTES = 2048;

/** Hears what a task does. */
export interface Watcher {
  /** After a command. */
  command(index: number, cycles: number, w0: number, w1: number): void;
  /** Before each row of a command's DMA. */
  transfer?(toRdram: boolean, dmem: number, rdram: number, bytes: number): void;
}

export interface KernelExports {
  memory: WebAssembly.Memory;
  attachRdram(bytes: number, hostWords: boolean, holder: number): number;
  identify(textAddress: number, dataAddress: number): number;
  /** The task's cycles, or a negated `Fault`. */
  run(kernels: number, list: number, count: number, report: number): number;
  faultIndex: WebAssembly.Global;
  faultWord0: WebAssembly.Global;
  faultWord1: WebAssembly.Global;
}
