import { hex } from "../../common/text.js";
import { s8, s16 } from "../cpu.js";
import { type Encoding, type OperandType, opcodeSpan } from "./instruction.js";

export const MAX_OPERANDS = 8;

export interface ByteSource {
  nextByte(): number;
}

function resolve(type: OperandType, firstOperand: number): OperandType {
  if (type !== "portamentoTime") return type;
  return firstOperand & 0x80 ? "u8" : "var";
}

// Original: AudioSeq_ScriptReadS16 (MM: AudioScript_ScriptReadS16)
// Original: AudioSeq_ScriptReadCompressedU16 (MM: AudioScript_ScriptReadCompressedU16)
function readOperand(type: OperandType, source: ByteSource): number {
  const first = source.nextByte();
  if (type === "s8") return s8(first);
  if (type === "u8" || (type === "var" && first < 0x80)) return first;
  const half = (first << 8) | source.nextByte();
  return type === "s16" ? s16(half) : type === "var" ? half & 0x7fff : half;
}

const isEmbedded = (type: OperandType): boolean => type === "low3" || type === "low4" || type === "low6";

// Original: AudioSeq_GetScriptControlFlowArgument (MM: AudioScript_GetScriptControlFlowArgument)
/** Reads the operands of the instruction that began with `firstByte` into `values`. */
export function readOperands(encoding: Encoding, firstByte: number, source: ByteSource, values: Int32Array): void {
  const { operands } = encoding;
  for (let i = 0; i < operands.length; i++) {
    const type = resolve(operands[i].type, values[0]);
    values[i] = isEmbedded(type) ? firstByte - encoding.opcode : readOperand(type, source);
  }
}

const RANGES: Partial<Record<OperandType, readonly [number, number]>> = {
  u8: [0, 0xff],
  s8: [-0x80, 0x7f],
  u16: [0, 0xffff],
  s16: [-0x8000, 0x7fff],
  var: [0, 0x7fff],
};

/**
 * The bytes of an instruction, or a `RangeError` that names the operand which does not fit. `longForm` spends two bytes
 * on a variable-length operand even where one would do.
 */
export function encodeInstruction(encoding: Encoding, values: readonly number[], longForm = false): number[] {
  const { mnemonic, operands } = encoding;
  if (values.length !== operands.length) {
    throw new RangeError(`${mnemonic} takes ${operands.length} operands, not ${values.length}`);
  }
  const bytes = [encoding.opcode];
  for (const [i, value] of values.entries()) {
    const type = resolve(operands[i].type, values[0]);
    const [min, max] = RANGES[type] ?? [0, opcodeSpan(encoding) - 1];
    if (!Number.isInteger(value) || value < min || value > max) {
      throw new RangeError(`the ${operands[i].name} of ${mnemonic} must be from ${min} to ${max}, not ${value}`);
    }
    if (isEmbedded(type)) bytes[0] += value;
    else if (type === "u16" || type === "s16") bytes.push((value >> 8) & 0xff, value & 0xff);
    else if (type === "var" && (longForm || value >= 0x80)) bytes.push(0x80 | (value >> 8), value & 0xff);
    else bytes.push(value & 0xff);
  }
  return bytes;
}

/** One line of a trace, such as `ldlayer 0, 0x0042`. */
export function formatInstruction({ mnemonic, operands }: Encoding, values: ArrayLike<number>): string {
  const texts = operands.map(({ type, target }, i) => (target && type === "u16" ? hex(values[i], 4) : `${values[i]}`));
  return texts.length === 0 ? mnemonic : `${mnemonic} ${texts.join(", ")}`;
}
