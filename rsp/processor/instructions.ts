/** The RSP's instruction set: one table, which the interpreter, recompiler, disassembler and tracer all read. */

import { divide, exchangeHighHalves, inverseSquareRoot, reciprocal } from "./divide-unit.js";
import { Forms } from "./forms.js";
import { type Execute, type Form, type Instruction, Kind, Operation } from "./operation.js";
import { PC_MASK, type State } from "./state.js";
import * as memory from "./vector-memory.js";
import * as unit from "./vector-unit.js";

const Major = { Special: 0, Regimm: 1, Cop0: 0x10, Cop2: 0x12, Lwc2: 0x32, Swc2: 0x3a } as const;
const COMPUTES = 1 << 25;

const major = (code: number): number => code << 26;
const regimm = (code: number): number => major(Major.Regimm) | (code << 16);
const move = (coprocessor: number, code: number): number => major(coprocessor) | (code << 21);
const cop2 = (code: number): number => major(Major.Cop2) | COMPUTES | code;
const lwc2 = (code: number): number => major(Major.Lwc2) | (code << 11);
const swc2 = (code: number): number => major(Major.Swc2) | (code << 11);

function row(mnemonic: string, encoding: number, form: Form, execute: Execute, bytes = 0): Instruction {
  return { mnemonic, encoding, form, execute, bytes };
}

type Arithmetic = (a: number, b: number) => number;

function registers(mnemonic: string, code: number, result: Arithmetic, form = Forms.registers): Instruction {
  return row(mnemonic, code, form, ({ scalars }, op) => {
    scalars[op.rd] = result(scalars[op.rs], scalars[op.rt]);
  });
}

function shift(mnemonic: string, code: number, result: Arithmetic): Instruction {
  return row(mnemonic, code, Forms.shift, ({ scalars }, op) => {
    scalars[op.rd] = result(scalars[op.rt], op.vd);
  });
}

function immediate(mnemonic: string, code: number, form: Form, result: Arithmetic): Instruction {
  const mask = form === Forms.signed ? -1 : 0xffff;
  return row(mnemonic, major(code), form, ({ scalars }, op) => {
    scalars[op.rt] = result(scalars[op.rs], op.immediate & mask);
  });
}

function load(mnemonic: string, code: number, bytes: number, signed: boolean): Instruction {
  const spare = signed ? 32 - 8 * bytes : 0;
  const execute: Execute = (state, op) => {
    state.scalars[op.rt] = (state.load(state.scalars[op.rs] + op.immediate, bytes) << spare) >> spare;
  };
  return row(mnemonic, major(code), Forms.load, execute, bytes);
}

function store(mnemonic: string, code: number, bytes: number): Instruction {
  const execute: Execute = (state, op) => state.store(state.scalars[op.rs] + op.immediate, bytes, state.scalars[op.rt]);
  return row(mnemonic, major(code), Forms.store, execute, bytes);
}

/** Register 0 takes the return address of a branch that does not link. */
function jump(state: State, op: Operation, target: number, link: number): void {
  state.jumpTarget = target & PC_MASK;
  state.scalars[link] = op.returnAddress;
}

function branch(
  name: string,
  code: number,
  form: Form,
  taken: (a: number, b: number) => boolean,
  link = 0,
): Instruction {
  return row(name, code, form, (state, op) => {
    if (taken(state.scalars[op.rs], state.scalars[op.rt])) state.jumpTarget = op.branchTarget;
    state.scalars[link] = op.returnAddress;
  });
}

function logic(mnemonic: string, code: number, result: Arithmetic): Instruction {
  return row(mnemonic, cop2(code), Forms.vector, unit.eachLaneToLow(result));
}

function compare(mnemonic: string, code: number, holds: Parameters<typeof unit.compare>[0]): Instruction {
  return row(mnemonic, cop2(code), Forms.select, unit.compare(holds));
}

export const MULTIPLIES: readonly (unit.Multiply & { mnemonic: string; code: number })[] = [
  { mnemonic: "vmulf", code: 0x00, product: "fraction", clamp: "signed", accumulates: false },
  { mnemonic: "vmulu", code: 0x01, product: "fraction", clamp: "unsigned", accumulates: false },
  { mnemonic: "vmudl", code: 0x04, product: "low", clamp: "low", accumulates: false },
  { mnemonic: "vmudm", code: 0x05, product: "signedByUnsigned", clamp: "signed", accumulates: false },
  { mnemonic: "vmudn", code: 0x06, product: "unsignedBySigned", clamp: "low", accumulates: false },
  { mnemonic: "vmudh", code: 0x07, product: "high", clamp: "signed", accumulates: false },
  { mnemonic: "vmacf", code: 0x08, product: "fraction", clamp: "signed", accumulates: true },
  { mnemonic: "vmacu", code: 0x09, product: "fraction", clamp: "unsigned", accumulates: true },
  { mnemonic: "vmadl", code: 0x0c, product: "low", clamp: "low", accumulates: true },
  { mnemonic: "vmadm", code: 0x0d, product: "signedByUnsigned", clamp: "signed", accumulates: true },
  { mnemonic: "vmadn", code: 0x0e, product: "unsignedBySigned", clamp: "low", accumulates: true },
  { mnemonic: "vmadh", code: 0x0f, product: "high", clamp: "signed", accumulates: true },
];

const nothing: Execute = () => {};
const lessUnsigned: Arithmetic = (a, b) => (a >>> 0 < b >>> 0 ? 1 : 0);

/** The RSP has no exceptions, so `add` is `addu`, and so on. */
export const INSTRUCTIONS: readonly Instruction[] = [
  shift("sll", 0x00, (value, by) => value << by),
  shift("srl", 0x02, (value, by) => (value >>> by) | 0),
  shift("sra", 0x03, (value, by) => value >> by),
  registers("sllv", 0x04, (by, value) => value << by, Forms.variableShift),
  registers("srlv", 0x06, (by, value) => (value >>> by) | 0, Forms.variableShift),
  registers("srav", 0x07, (by, value) => value >> by, Forms.variableShift),
  registers("add", 0x20, (a, b) => (a + b) | 0),
  registers("addu", 0x21, (a, b) => (a + b) | 0),
  registers("sub", 0x22, (a, b) => (a - b) | 0),
  registers("subu", 0x23, (a, b) => (a - b) | 0),
  registers("and", 0x24, (a, b) => a & b),
  registers("or", 0x25, (a, b) => a | b),
  registers("xor", 0x26, (a, b) => a ^ b),
  registers("nor", 0x27, (a, b) => ~(a | b)),
  registers("slt", 0x2a, (a, b) => (a < b ? 1 : 0)),
  registers("sltu", 0x2b, lessUnsigned),
  immediate("addi", 0x08, Forms.signed, (a, b) => (a + b) | 0),
  immediate("addiu", 0x09, Forms.signed, (a, b) => (a + b) | 0),
  immediate("slti", 0x0a, Forms.signed, (a, b) => (a < b ? 1 : 0)),
  immediate("sltiu", 0x0b, Forms.signed, lessUnsigned),
  immediate("andi", 0x0c, Forms.unsigned, (a, b) => a & b),
  immediate("ori", 0x0d, Forms.unsigned, (a, b) => a | b),
  immediate("xori", 0x0e, Forms.unsigned, (a, b) => a ^ b),
  immediate("lui", 0x0f, Forms.upper, (_, b) => b << 16),

  load("lb", 0x20, 1, true),
  load("lh", 0x21, 2, true),
  load("lw", 0x23, 4, true),
  load("lbu", 0x24, 1, false),
  load("lhu", 0x25, 2, false),
  load("lwu", 0x27, 4, false),
  store("sb", 0x28, 1),
  store("sh", 0x29, 2),
  store("sw", 0x2b, 4),

  row("j", major(0x02), Forms.jump, (state, op) => jump(state, op, op.jumpTarget, 0)),
  row("jal", major(0x03), Forms.jump, (state, op) => jump(state, op, op.jumpTarget, 31)),
  row("jr", 0x08, Forms.jumpRegister, (state, op) => jump(state, op, state.scalars[op.rs], 0)),
  row("jalr", 0x09, Forms.callRegister, (state, op) => jump(state, op, state.scalars[op.rs], op.rd)),
  branch("beq", major(0x04), Forms.compareTwo, (a, b) => a === b),
  branch("bne", major(0x05), Forms.compareTwo, (a, b) => a !== b),
  branch("blez", major(0x06), Forms.compareOne, (a) => a <= 0),
  branch("bgtz", major(0x07), Forms.compareOne, (a) => a > 0),
  branch("bltz", regimm(0x00), Forms.compareOne, (a) => a < 0),
  branch("bgez", regimm(0x01), Forms.compareOne, (a) => a >= 0),
  branch("bltzal", regimm(0x10), Forms.compareOne, (a) => a < 0, 31),
  branch("bgezal", regimm(0x11), Forms.compareOne, (a) => a >= 0, 31),
  row("break", 0x0d, Forms.break, (_state, _op, control) => control.break()),

  row("mfc0", move(Major.Cop0, 0), Forms.fromCop0, ({ scalars }, op, control) => {
    scalars[op.rt] = control.read(op.rd & 15);
  }),
  row("mtc0", move(Major.Cop0, 4), Forms.toCop0, (state, op, control) =>
    control.write(op.rd & 15, state.scalars[op.rt]),
  ),
  row("mfc2", move(Major.Cop2, 0), Forms.fromVector, (state, op) => {
    state.scalars[op.rt] = ((state.byte(op.rd, op.element) << 24) >> 16) | state.byte(op.rd, op.element + 1);
  }),
  row("mtc2", move(Major.Cop2, 4), Forms.toVector, (state, op) => {
    state.setByte(op.rd, op.element, state.scalars[op.rt] >> 8);
    if (op.element < 15) state.setByte(op.rd, op.element + 1, state.scalars[op.rt]);
  }),
  row("cfc2", move(Major.Cop2, 2), Forms.fromFlags, (state, op) => {
    state.scalars[op.rt] = (state.flagRegister(op.rd) << 16) >> 16;
  }),
  row("ctc2", move(Major.Cop2, 6), Forms.toFlags, (state, op) => state.setFlagRegister(op.rd, state.scalars[op.rt])),

  row("lbv", lwc2(0), Forms.vectorLoad, memory.loadPart, 1),
  row("lsv", lwc2(1), Forms.vectorLoad, memory.loadPart, 2),
  row("llv", lwc2(2), Forms.vectorLoad, memory.loadPart, 4),
  row("ldv", lwc2(3), Forms.vectorLoad, memory.loadPart, 8),
  row("lqv", lwc2(4), Forms.vectorLoad, memory.loadQuad, 16),
  row("lrv", lwc2(5), Forms.vectorLoad, memory.loadRest, 16),
  row("lpv", lwc2(6), Forms.vectorLoad, memory.loadPacked(1, 8), 8),
  row("luv", lwc2(7), Forms.vectorLoad, memory.loadPacked(1, 7), 8),
  row("lhv", lwc2(8), Forms.vectorLoad, memory.loadPacked(2, 7), 16),
  row("lfv", lwc2(9), Forms.vectorLoad, memory.loadFourths, 16),
  row("ltv", lwc2(11), Forms.groupLoad, memory.loadTransposed, 16),
  row("sbv", swc2(0), Forms.vectorStore, memory.storePart, 1),
  row("ssv", swc2(1), Forms.vectorStore, memory.storePart, 2),
  row("slv", swc2(2), Forms.vectorStore, memory.storePart, 4),
  row("sdv", swc2(3), Forms.vectorStore, memory.storePart, 8),
  row("sqv", swc2(4), Forms.vectorStore, memory.storeQuad, 16),
  row("srv", swc2(5), Forms.vectorStore, memory.storeRest, 16),
  row("spv", swc2(6), Forms.vectorStore, memory.storePacked(8), 8),
  row("suv", swc2(7), Forms.vectorStore, memory.storePacked(7), 8),
  row("shv", swc2(8), Forms.vectorStore, memory.storeHalves, 16),
  row("sfv", swc2(9), Forms.vectorStore, memory.storeFourths, 16),
  row("swv", swc2(10), Forms.vectorStore, memory.storeWrapped, 16),
  row("stv", swc2(11), Forms.groupStore, memory.storeTransposed, 16),

  ...MULTIPLIES.map((multiply) => row(multiply.mnemonic, cop2(multiply.code), Forms.vector, unit.multiply(multiply))),
  row("vrndp", cop2(0x02), Forms.round, unit.round(false)),
  row("vrndn", cop2(0x0a), Forms.round, unit.round(true)),
  row("vmulq", cop2(0x03), Forms.vector, unit.multiplyQuantized),
  row("vmacq", cop2(0x0b), Forms.accumulator, unit.oddify),
  row("vadd", cop2(0x10), Forms.carry, unit.addWithCarry(1)),
  row("vsub", cop2(0x11), Forms.carry, unit.addWithCarry(-1)),
  row("vabs", cop2(0x13), Forms.carry, unit.applySign),
  row("vaddc", cop2(0x14), Forms.carry, unit.addSettingCarry(1)),
  row("vsubc", cop2(0x15), Forms.carry, unit.addSettingCarry(-1)),
  row("vsar", cop2(0x1d), Forms.accumulator, unit.readAccumulator),
  compare("vlt", 0x20, (s, t, carry, notEqual) => s < t || (s === t && carry && notEqual)),
  compare("veq", 0x21, (s, t, _carry, notEqual) => s === t && !notEqual),
  compare("vne", 0x22, (s, t, _carry, notEqual) => s !== t || notEqual),
  compare("vge", 0x23, (s, t, carry, notEqual) => s > t || (s === t && !(carry && notEqual))),
  row("vcl", cop2(0x24), Forms.clip, unit.clipLow),
  row("vch", cop2(0x25), Forms.clip, unit.clipHigh),
  row("vcr", cop2(0x26), Forms.clip, unit.clipOnesComplement),
  row("vmrg", cop2(0x27), Forms.select, unit.merge),
  logic("vand", 0x28, (s, t) => s & t),
  logic("vnand", 0x29, (s, t) => ~(s & t)),
  logic("vor", 0x2a, (s, t) => s | t),
  logic("vnor", 0x2b, (s, t) => ~(s | t)),
  logic("vxor", 0x2c, (s, t) => s ^ t),
  logic("vnxor", 0x2d, (s, t) => ~(s ^ t)),
  row("vrcp", cop2(0x30), Forms.oneLane, divide(reciprocal, false)),
  row("vrcpl", cop2(0x31), Forms.oneLane, divide(reciprocal, true)),
  row("vrcph", cop2(0x32), Forms.oneLane, exchangeHighHalves),
  row("vmov", cop2(0x33), Forms.oneLane, unit.moveLane),
  row("vrsq", cop2(0x34), Forms.oneLane, divide(inverseSquareRoot, false)),
  row("vrsql", cop2(0x35), Forms.oneLane, divide(inverseSquareRoot, true)),
  row("vrsqh", cop2(0x36), Forms.oneLane, exchangeHighHalves),
  row("vnop", cop2(0x37), Forms.vectorNop, nothing),
  row("vnull", cop2(0x3f), Forms.vectorNull, nothing),
];

/** What the codes that are not in the table do. */
const RESERVED = row(".word", 0, Forms.reserved, nothing);
const RESERVED_SPECIAL = registers(".word", 0, (rs) => (rs >>> rs) | 0, Forms.reserved);
const RESERVED_VECTOR = row(".word", 0, Forms.vectorReserved, unit.reservedSum);

/** The major opcode, and under it the field that tells its instructions apart. */
function indexOf(word: number): number {
  const code = word >>> 26;
  let minor = 0;
  if (code === Major.Special) minor = word & 63;
  else if (code === Major.Regimm) minor = (word >> 16) & 31;
  else if (code === Major.Cop2 && word & COMPUTES) minor = 64 | (word & 63);
  else if (code === Major.Cop0 || code === Major.Cop2) minor = (word >> 21) & 31;
  else if (code === Major.Lwc2 || code === Major.Swc2) minor = (word >> 11) & 31;
  return (code << 7) | minor;
}

const BY_INDEX = new Map(INSTRUCTIONS.map((instruction) => [indexOf(instruction.encoding), instruction]));

function instructionOf(word: number): Instruction {
  const listed = BY_INDEX.get(indexOf(word));
  if (listed) return listed;
  if (word >>> 26 === Major.Special) return RESERVED_SPECIAL;
  return word >>> 26 === Major.Cop2 && word & COMPUTES ? RESERVED_VECTOR : RESERVED;
}

export function decodeInto(op: Operation, word: number): Operation {
  const instruction = instructionOf(word);
  const { form } = instruction;
  op.word = word;
  op.instruction = instruction;
  op.kind = form.kind;
  op.rs = (word >> 21) & 31;
  op.rt = (word >> 16) & 31;
  op.rd = (word >> 11) & 31;
  op.vd = (word >> 6) & 31;
  op.element = (word >> (form.kind === Kind.Vector ? 21 : 7)) & 15;
  op.immediate = form.operands[1] === "scaled(rs)" ? ((word << 25) >> 25) * instruction.bytes : (word << 16) >> 16;
  op.readsScalars = op.loadsScalars = op.readsVectors = op.writesVectors = op.usesFlags = op.seemsToRead = 0;
  form.hazards(op);
  return op;
}

export function decode(word: number, address: number): Operation {
  return decodeInto(new Operation(address, RESERVED), word | 0);
}
