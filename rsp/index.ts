export { disassembleCommand, disassembleList } from "./disassembler.js";
export { type Microcode, type Rdram, RSP_CLOCK, Rsp, RspError, type RspOptions } from "./rsp.js";
