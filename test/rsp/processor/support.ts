import { IMEM, Processor, type ProcessorOptions } from "../../../rsp/processor/processor.js";
import { assembleRsp } from "../../support/rsp-assembler.js";

/** Compiles whatever is reached, at once. */
export const EAGER = { heat: 0, blockCost: 0, instructionCost: 0 };

export const ENGINES = [
  ["the interpreter", false],
  ["compiled code", EAGER],
] as const;

export function newProcessor(recompile: ProcessorOptions["recompile"], options: Partial<ProcessorOptions> = {}) {
  return new Processor({ rdram: { bytes: new Uint8Array(0x20000), layout: "big-endian" }, recompile, ...options });
}

export function loaded(source: string, recompile: ProcessorOptions["recompile"], options?: Partial<ProcessorOptions>) {
  const processor = newProcessor(recompile, options);
  processor.writeMemory(IMEM, assembleRsp(source));
  return processor;
}

export const hexOf = (bytes: Uint8Array): string => Buffer.from(bytes).toString("hex");
