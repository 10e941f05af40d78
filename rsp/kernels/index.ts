/** The WebAssembly module's exports, which docs/native.md describes. */

import { reportTransfers } from "./dma";
import { Fault, Kernels, Report } from "./encoding.generated";
import { interpret, reportCommands } from "./interpreter";
import { releaseRdram } from "./rdram";
import { recognise } from "./recognition";
import type { Abi1 } from "./sdk/abi1";
import type { Naudio } from "./sdk/naudio";
import type { MmUs, Oot } from "./zelda/commands";

export { faultIndex, faultWord0, faultWord1 } from "./interpreter";
export { attachRdram } from "./rdram";

export function identify(textAddress: u32, dataAddress: u32): i32 {
  const microcode = recognise(textAddress, dataAddress);
  releaseRdram();
  return microcode;
}

function runList(microcode: Kernels, list: u32, count: u32): i32 {
  switch (microcode) {
    case Kernels.Oot:
      return interpret<Oot>(list, count);
    case Kernels.MmUs:
      return interpret<MmUs>(list, count);
    case Kernels.Abi1:
      return interpret<Abi1>(list, count);
    case Kernels.Naudio:
      return interpret<Naudio>(list, count);
    default:
      return -Fault.Declined;
  }
}

export function run(microcode: Kernels, list: u32, count: u32, report: Report): i32 {
  reportCommands(report >= Report.Commands);
  reportTransfers(report >= Report.Transfers);
  const cycles = runList(microcode, list, count);
  releaseRdram();
  return cycles;
}
