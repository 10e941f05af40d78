/** An audio task, and the error that ends a bad one. */

import { disassembleCommand } from "./disassembler.js";
import { opcodeOf } from "./encoding.js";
import type { Microcode, MicrocodeName } from "./microcodes/index.js";
import { Fault } from "./module.js";

export const DMEM_BYTES = 0x1000;

export interface Task {
  microcode: Microcode<MicrocodeName>;
  listAddress: number;
  commandCount: number;
}

/** A command list that the microcode could not run. What earlier commands wrote to RDRAM stays written. */
export class RspError extends Error {
  override readonly name = "RspError";

  constructor(
    message: string,
    /** The place in the list, from 0, of the command at fault. */
    readonly commandIndex: number,
  ) {
    super(message);
  }
}

export function faultError(fault: number, microcode: Microcode, index: number, w0: number, w1: number): RspError {
  const command = `RSP command ${index} (${disassembleCommand(w0, w1, microcode)})`;
  const opcode = opcodeOf(w0);
  switch (fault) {
    case Fault.UnknownOpcode:
      return new RspError(`RSP command ${index} has the unknown opcode ${opcode} (0x${opcode.toString(16)})`, index);
    case Fault.EmptyLoad:
      return new RspError(`${command} loads 0 bytes, which overwrites all of DMEM and crashes the microcode`, index);
    case Fault.Overrun:
      return new RspError(`${command} makes this microcode lose count of its commands and run past them`, index);
    default:
      return new RspError(`${command} takes the task past one second of RSP time`, index);
  }
}
