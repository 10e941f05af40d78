import { viewOf } from "../common/bytes.js";
import { COMMAND_BYTES } from "./encoding.js";
import { type Field, formatOf, type Microcode, operandOf } from "./microcodes/microcode.js";
import { OOT } from "./microcodes/zelda.js";

const MNEMONIC_WIDTH = 12;

function hex(value: number, digits: number): string {
  return `0x${(value >>> 0).toString(16).padStart(digits, "0")}`;
}

/** The names of the set bits, then any bits that have no name. */
function describeFlags(value: number, names: [string, number][]): string {
  const set = names.filter(([, bit]) => value & bit);
  const unnamed = set.reduce((rest, [, bit]) => rest & ~bit, value);
  const parts = set.map(([name]) => name);
  if (unnamed !== 0) parts.push(hex(unnamed, 2));
  return parts.join("|") || "none";
}

function describeField(field: Field, value: number): string {
  const names = Object.entries(field.names ?? {});
  switch (field.kind) {
    case "dmem":
      return hex(value, 3);
    case "rdram":
    case "number":
      return hex(value, field.bits / 4);
    case "count":
      return String(value);
    case "flags":
      return describeFlags(value, names);
    case "choice":
      return names.find(([, choice]) => choice === value)?.[0] ?? String(value);
  }
}

/** One command as text, such as `SETBUFF in=0x580 out=0x3c0 bytes=352`. Counts are decimal and the rest is hex. */
export function disassembleCommand(w0: number, w1: number, microcode: Microcode = OOT): string {
  const format = formatOf(microcode, w0);
  if (!format) return `UNKNOWN ${hex(w0, 8)} ${hex(w1, 8)}`;
  const operands = format.fields.map((field) => `${field.name}=${describeField(field, operandOf(field, w0, w1))}`);
  return [format.mnemonic, ...operands].join(" ");
}

/** A big-endian command list as text, one numbered line for each command. */
export function disassembleList(list: Uint8Array, microcode: Microcode = OOT): string {
  const view = viewOf(list);
  const count = Math.floor(list.length / COMMAND_BYTES);
  const number = (index: number): string => String(index).padStart(String(count).length);
  const lines = Array.from({ length: count }, (_, index) => {
    const at = index * COMMAND_BYTES;
    const text = disassembleCommand(view.getUint32(at), view.getUint32(at + 4), microcode);
    return `${number(index)}  ${text.replace(/^\w+/, (mnemonic) => mnemonic.padEnd(MNEMONIC_WIDTH))}`;
  });
  const spare = list.length % COMMAND_BYTES;
  if (spare > 0) lines.push(`${number(count)}  TRUNCATED after ${spare} of ${COMMAND_BYTES} bytes`);
  return lines.join("\n");
}
