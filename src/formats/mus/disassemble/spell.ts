// The text of single items.

import { viewOf } from "../../../../common/bytes.js";
import { hex } from "../../../../common/text.js";
import { FILTER_TAPS } from "../../../../driver/index.js";
import { pointerIndex } from "../dialects.js";
import { instrumentName, keyName } from "../names.js";
import { ALIASES, ENVELOPE_WORDS, fieldsOf, LONG_FORM } from "../syntax.js";
import type { Instruction } from "./decode.js";
import type { Data, Item } from "./layout.js";

const BYTES_PER_LINE = 16;
const MNEMONIC_WIDTH = 11;

/** Operands that are patterns of bits. */
const IN_HEX = /^(mask|flags|muteFlags|mode|ratio|shift)$/;

export function statement(mnemonic: string, ...operands: readonly (string | number)[]): string {
  return operands.length === 0 ? mnemonic : `${mnemonic.padEnd(MNEMONIC_WIDTH)} ${operands.join(", ")}`;
}

function mnemonicOf({ encoding, longForm }: Instruction): string {
  if (!longForm) return encoding.mnemonic;
  const spelled = encoding.mnemonic + LONG_FORM;
  return [...ALIASES].find(([, meaning]) => meaning === spelled)?.[0] ?? spelled;
}

/** The operand as its fields, if it has any and they hold all its bits. */
function splitFields({ encoding, values: [value] }: Instruction): number[] | undefined {
  const fields = fieldsOf(encoding);
  if (!fields) return undefined;
  const parts = fields.map(({ shift, bits }) => (value >> shift) & ((1 << bits) - 1));
  return fields.reduce((whole, { shift }, index) => whole | (parts[index] << shift), 0) === value ? parts : undefined;
}

function spellOperand({ encoding, values }: Instruction, index: number): string | number {
  const { name, type } = encoding.operands[index];
  const value = values[index];
  if (name === "key") return keyName(value) ?? value;
  if (name === "instrument") return instrumentName(value) ?? value;
  return IN_HEX.test(name) ? hex(value, type === "u16" ? 4 : 2) : value;
}

function spellInstruction(instruction: Instruction, pointer: string): string {
  const pointerAt = pointerIndex(instruction.encoding);
  const operands = instruction.values.map((_, index) =>
    index === pointerAt ? pointer : spellOperand(instruction, index),
  );
  return statement(mnemonicOf(instruction), ...(splitFields(instruction) ?? operands));
}

function spellPoint(time: number, level: number): string {
  const word = [...ENVELOPE_WORDS].find(([, command]) => command === time)?.[0];
  if (word === "goto") return statement(word, level);
  return word && level === 0 ? word : statement("point", time, level);
}

function spellBytes(bytes: Uint8Array): string[] {
  if (bytes.length > 1 && bytes.every((byte) => byte === 0)) return [statement(".fill", bytes.length)];
  return Array.from({ length: Math.ceil(bytes.length / BYTES_PER_LINE) }, (_, line) => {
    const row = bytes.subarray(line * BYTES_PER_LINE, (line + 1) * BYTES_PER_LINE);
    return statement(".byte", ...Array.from(row, (byte) => hex(byte, 2)));
  });
}

function spellData({ type }: Data, bytes: Uint8Array, pointer: string): string[] {
  const half = (index: number): number => viewOf(bytes).getInt16(2 * index);
  switch (type) {
    case "entry":
      return [statement("entry", pointer)];
    case "point":
      return [spellPoint(half(0), half(1))];
    case "taps":
      return [statement("filter", ...Array.from({ length: FILTER_TAPS }, (_, index) => half(index)))];
    default:
      return spellBytes(bytes);
  }
}

/** The statements that assemble to the item, with `pointer` as the text of its pointer if it has one. */
export function spell(item: Item, bytes: Uint8Array, pointer: string): string[] {
  if (item.type === "instruction") return [spellInstruction(item, pointer)];
  return spellData(item, bytes.subarray(item.offset, item.offset + item.size), pointer);
}
