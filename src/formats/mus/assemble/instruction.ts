import { type Encoding, encodeInstruction, type Operand, s8, s16 } from "../../../../driver/index.js";
import { isRelative } from "../dialects.js";
import { type Field, fieldsOf, LONG_FORM } from "../syntax.js";
import { type Expression, isBitPattern } from "./expression.js";
import type { Command } from "./parse.js";
import { bytewise, failOperandCount, type Piece, type Site, valueWithin } from "./piece.js";
import { fail } from "./tokens.js";

/** An instruction as its mnemonic asks for it. */
export interface Form {
  readonly encoding: Encoding;
  readonly longForm: boolean;
}

/** Operands that people write with or without a sign, for the same bits. */
const EITHER_SIGN = /^(value|addend|mask|range|base|ratio|gain|index)$/;

const isVariable = ({ type }: Operand): boolean => type === "var" || type === "portamentoTime";

/** Gives the value the sign that its operand has, where that loses nothing that the writer meant. */
function withSignOf({ name, type }: Operand, expression: Expression, value: number, anySign: boolean): number {
  const bits = type === "u8" || type === "s8" ? 8 : type === "u16" || type === "s16" ? 16 : 0;
  if (bits === 0 || value < -(2 ** (bits - 1)) || value >= 2 ** bits) return value;
  const isEither = anySign || EITHER_SIGN.test(name);
  if (type.startsWith("u")) return isEither || name === "semitones" ? value & (2 ** bits - 1) : value;
  return isEither || isBitPattern(expression) ? (bits === 8 ? s8 : s16)(value) : value;
}

function operandValue(operand: Operand, expression: Expression, site: Site, base: number): number {
  const value = site.symbols.valueOf(expression, site.offset, operand.name === "key");
  return operand.target ? value - base : withSignOf(operand, expression, value, site.notation.anySign);
}

function encodes({ encoding }: Form, values: readonly number[]): boolean {
  try {
    return encodeInstruction(encoding, values).length > 0;
  } catch {
    return false;
  }
}

/** Blames the first operand that does not fit. */
function encode(form: Form, values: readonly number[], { operands }: Command): number[] {
  try {
    return encodeInstruction(form.encoding, values, form.longForm);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const upTo = (last: number): number[] => values.map((value, index) => (index <= last ? value : 0));
    const culprit = values.findIndex((_, index) => !encodes(form, upTo(index)));
    const isKey = form.encoding.operands[culprit].type === "low6";
    return fail(operands[culprit].start, error.message + (isKey ? ": transpose reaches the keys beyond A0 to C6" : ""));
  }
}

function packFields(fields: readonly Field[], { word, operands }: Command, site: Site): number {
  return fields.reduce((whole, { name, shift, bits }, index) => {
    return whole | (valueWithin(operands[index], site, [0, 2 ** bits - 1], `the ${name} of ${word}`) << shift);
  }, 0);
}

/** Only lengths, and the mode of a portamento, can change the size. */
function sizeOf(form: Form, command: Command, site: Site): number {
  const { operands } = form.encoding;
  const hasMode = operands.some(({ type }) => type === "portamentoTime");
  const values = operands.map((operand, index) =>
    isVariable(operand) || (hasMode && index === 0) ? operandValue(operand, command.operands[index], site, 0) : 0,
  );
  return encode(form, values, command).length;
}

/** The instruction with the operands that the notation's own tool gives it. */
function asWritten(form: Form, { token }: Command, { notation }: Site): Form {
  const { encoding } = form;
  const operands = notation.layouts[token.text.toLowerCase()]?.map((type, at) => ({ ...encoding.operands[at], type }));
  return operands ? { ...form, encoding: { ...encoding, operands } } : form;
}

export function assembleInstruction(named: Form, command: Command, site: Site): Piece {
  const form = asWritten(named, command, site);
  const { encoding, longForm } = form;
  const { operands } = encoding;
  const fields = fieldsOf(encoding);
  const isPacked = fields?.length === command.operands.length;
  if (command.operands.length === 0 && operands.length > 0 && operands.every(({ name }) => name === "unused")) {
    const bytes = encodeInstruction(encoding, Array(operands.length).fill(0));
    return { size: bytes.length, bytes: () => bytes };
  }
  const names = (fields ?? operands).map(({ name }) => name);
  if (!isPacked && command.operands.length !== operands.length) failOperandCount(command, names);
  if (longForm && !operands.some(isVariable)) {
    fail(command.token, `${encoding.mnemonic} has no length for ${LONG_FORM} to widen`);
  }

  const size = sizeOf(form, command, site);
  const base = isRelative(encoding) ? site.offset + size : 0;
  const values = (at: Site): number[] =>
    isPacked
      ? [packFields(fields, command, at)]
      : operands.map((operand, index) => operandValue(operand, command.operands[index], at, base));
  return { size, bytes: () => bytewise(site, command.operands, (at) => encode(form, values(at), command)) };
}
