import { disassembleCommand } from "./disassembler.js";
import { opcodeOf } from "./encoding.js";

/** Why the interpreter gave up on a task. */
export const Fault = {
  UnknownOpcode: 0,
  EmptyLoad: 1,
  TooLong: 2,
} as const;

/** One second. A real task has one video frame. */
export const MAX_TASK_CYCLES = 62_500_000;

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

export function faultError(fault: number, index: number, w0: number, w1: number): RspError {
  const command = `RSP command ${index} (${disassembleCommand(w0, w1)})`;
  switch (fault) {
    case Fault.UnknownOpcode:
      return new RspError(`RSP command ${index} has the unknown opcode ${describeOpcode(opcodeOf(w0))}`, index);
    case Fault.EmptyLoad:
      return new RspError(`${command} loads 0 bytes, which overwrites all of DMEM and crashes the microcode`, index);
    default:
      return new RspError(`${command} takes the task past one second of RSP time`, index);
  }
}

function describeOpcode(opcode: number): string {
  return `${opcode} (0x${opcode.toString(16)})`;
}
