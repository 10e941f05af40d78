/** Translates the scalar unit's arithmetic, branches and COP0. */

import { FIRST_RDP_REGISTER, RDRAM_ADDRESS_MASK, SP_ADDRESS_MASK, SpRegister, Status } from "../control.js";
import { Forms } from "../forms.js";
import type { Operation } from "../operation.js";
import { Control, PC_MASK } from "../state.js";
import { type Block, controlOffset, type Translator, type Translators } from "./block.js";
import { binary, int, loadWord, ORIGIN, type Value } from "./values.js";
import { Op } from "./wasm.js";

const ALWAYS = int(1);

function registers(code: number): Translator {
  return (block, op) => block.setScalar(op.rd, binary(code, block.scalar(op.rs), block.scalar(op.rt)));
}

function shift(code: number): Translator {
  return (block, op) => {
    const bits = op.instruction.form === Forms.shift ? int(op.vd) : block.scalar(op.rs);
    block.setScalar(op.rd, binary(code, block.scalar(op.rt), bits));
  };
}

function immediate(code: number): Translator {
  return (block, op) => {
    const value = op.instruction.form === Forms.signed ? op.immediate : op.immediate & 0xffff;
    block.setScalar(op.rt, binary(code, block.scalar(op.rs), int(value)));
  };
}

function jump(block: Block, op: Operation, taken: Value, target: Value, link: number): void {
  block.jump = { taken, target };
  block.setScalar(link, int(op.returnAddress));
}

function branch(code: number, link = 0): Translator {
  return (block, op) => {
    const other = op.instruction.form === Forms.compareTwo ? block.scalar(op.rt) : ORIGIN;
    jump(block, op, binary(code, block.scalar(op.rs), other), int(op.branchTarget), link);
  };
}

const registerTarget = (block: Block, op: Operation): Value => binary(Op.And, block.scalar(op.rs), int(PC_MASK));

/** The word behind each SP register, by its number. */
const READ_FROM = [
  Control.SpAddress,
  Control.RdramAddress,
  Control.Length,
  Control.Length,
  Control.Status,
  Control.Status,
  Control.Status,
  Control.Semaphore,
];

function readControl(block: Block, register: number): Value {
  const flag = register === SpRegister.DmaFull ? Status.DmaFull : register === SpRegister.DmaBusy ? Status.DmaBusy : 0;
  if (flag && !block.transferring) return ORIGIN;
  const word = block.now(loadWord(controlOffset(READ_FROM[register])));
  if (register === SpRegister.Semaphore) block.setControl(Control.Semaphore, ALWAYS);
  return flag ? binary(Op.Ne, binary(Op.And, word, int(flag)), ORIGIN) : word;
}

function callOutAndEnd(block: Block, op: Operation): void {
  block.callOut(op);
  block.mustEnd = true;
}

export const SCALAR_TRANSLATORS: Translators = {
  sll: shift(Op.Shl),
  srl: shift(Op.ShrU),
  sra: shift(Op.ShrS),
  sllv: shift(Op.Shl),
  srlv: shift(Op.ShrU),
  srav: shift(Op.ShrS),
  add: registers(Op.Add),
  addu: registers(Op.Add),
  sub: registers(Op.Sub),
  subu: registers(Op.Sub),
  and: registers(Op.And),
  or: registers(Op.Or),
  xor: registers(Op.Xor),
  nor: (block, op) => {
    block.setScalar(op.rd, binary(Op.Xor, binary(Op.Or, block.scalar(op.rs), block.scalar(op.rt)), int(-1)));
  },
  slt: registers(Op.LtS),
  sltu: registers(Op.LtU),
  addi: immediate(Op.Add),
  addiu: immediate(Op.Add),
  slti: immediate(Op.LtS),
  sltiu: immediate(Op.LtU),
  andi: immediate(Op.And),
  ori: immediate(Op.Or),
  xori: immediate(Op.Xor),
  lui: (block, op) => block.setScalar(op.rt, int(op.immediate << 16)),

  j: (block, op) => jump(block, op, ALWAYS, int(op.jumpTarget), 0),
  jal: (block, op) => jump(block, op, ALWAYS, int(op.jumpTarget), 31),
  jr: (block, op) => jump(block, op, ALWAYS, registerTarget(block, op), 0),
  jalr: (block, op) => jump(block, op, ALWAYS, registerTarget(block, op), op.rd),
  beq: branch(Op.Eq),
  bne: branch(Op.Ne),
  blez: branch(Op.LeS),
  bgtz: branch(Op.GtS),
  bltz: branch(Op.LtS),
  bgez: branch(Op.GeS),
  bltzal: branch(Op.LtS, 31),
  bgezal: branch(Op.GeS, 31),
  break: callOutAndEnd,

  mfc0: (block, op) => {
    const register = op.rd & 15;
    if (register >= FIRST_RDP_REGISTER) callOutAndEnd(block, op);
    else block.setScalar(op.rt, readControl(block, register));
  },
  mtc0: (block, op) => {
    const register = op.rd & 15;
    const masked = (mask: number): Value => binary(Op.And, block.scalar(op.rt), int(mask));
    if (register === SpRegister.MemAddr) block.setControl(Control.NextSpAddress, masked(SP_ADDRESS_MASK));
    else if (register === SpRegister.DramAddr) block.setControl(Control.NextRdramAddress, masked(RDRAM_ADDRESS_MASK));
    else if (register === SpRegister.Semaphore) block.setControl(Control.Semaphore, ORIGIN);
    else callOutAndEnd(block, op);
  },
};
