/** RSP instructions as text, in the syntax of armips. */

import { decode } from "./instructions.js";
import type { Operand, Operation } from "./operation.js";

export const SCALAR_NAMES: readonly string[] =
  "zero at v0 v1 a0 a1 a2 a3 t0 t1 t2 t3 t4 t5 t6 t7 s0 s1 s2 s3 s4 s5 s6 s7 t8 t9 k0 k1 gp sp fp ra".split(" ");

export const COP0_NAMES: readonly string[] = [
  ..."mem_addr dram_addr rd_len wr_len status dma_full dma_busy semaphore".split(" ").map((name) => `sp_${name}`),
  ..."start end current status clock bufbusy pipebusy tmem".split(" ").map((name) => `dpc_${name}`),
];

export const FLAG_NAMES: readonly string[] = ["$vco", "$vcc", "$vce", "$vce"];

/** By element. The chip treats 1 as 0. */
export const SELECTOR_NAMES: readonly string[] = [
  "",
  "",
  ..."0q 1q 0h 1h 2h 3h 0 1 2 3 4 5 6 7".split(" ").map((name) => `[${name}]`),
];

const number = (value: number): string =>
  Math.abs(value) < 10 ? String(value) : `${value < 0 ? "-" : ""}0x${Math.abs(value).toString(16)}`;
const address = (value: number): string => `0x${value.toString(16).padStart(3, "0")}`;
const based = (op: Operation): string => `${number(op.immediate)}(${SCALAR_NAMES[op.rs]})`;

const OPERANDS: Readonly<Record<Operand, (op: Operation) => string>> = {
  rd: (op) => SCALAR_NAMES[op.rd],
  rs: (op) => SCALAR_NAMES[op.rs],
  rt: (op) => SCALAR_NAMES[op.rt],
  shift: (op) => String(op.vd),
  signed: (op) => number(op.immediate),
  unsigned: (op) => number(op.immediate & 0xffff),
  "offset(rs)": based,
  "scaled(rs)": based,
  branch: (op) => address(op.branchTarget),
  jump: (op) => address(op.jumpTarget),
  cop0: (op) => COP0_NAMES[op.rd & 15],
  flags: (op) => FLAG_NAMES[op.rd & 3],
  vd: (op) => `$v${op.vd}`,
  vs: (op) => `$v${op.rd}`,
  "vt[e]": (op) => `$v${op.rt}${SELECTOR_NAMES[op.element]}`,
  "vd[lane]": (op) => `$v${op.vd}[${op.rd & 7}]`,
  "vs[byte]": (op) => `$v${op.rd}[${op.element}]`,
  "vt[byte]": (op) => `$v${op.rt}[${op.element}]`,
};

/** `pc` is the word's address in IMEM, from which a branch's target is counted. */
export function disassembleInstruction(word: number, pc = 0): string {
  if (word === 0) return "nop";
  const op = decode(word, pc);
  const { mnemonic, form } = op.instruction;
  if (mnemonic === ".word") return `.word 0x${(word >>> 0).toString(16).padStart(8, "0")}`;
  return `${mnemonic} ${form.operands.map((operand) => OPERANDS[operand](op)).join(", ")}`.trimEnd();
}
