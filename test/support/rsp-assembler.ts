/**
 * A small RSP assembler for tests and the benchmark. It reads what the disassembler writes, and also labels, `;`
 * comments, `$0` to `$31`, `.word N`, `.org ADDRESS`, `nop`, `b LABEL`, `move` and `li` of 16 bits.
 */

import { COP0_NAMES, FLAG_NAMES, SCALAR_NAMES, SELECTOR_NAMES } from "../../rsp/processor/disassembler.js";
import { INSTRUCTIONS } from "../../rsp/processor/instructions.js";
import type { Operand } from "../../rsp/processor/operation.js";

interface Place {
  pc: number;
  /** The unit of a vector load's or store's offset. */
  bytes: number;
  value(text: string): number;
}

function indexIn(names: readonly string[], name: string): number {
  if (!names.includes(name)) throw new Error(`"${name}" is not one of ${names.join(" ")}`);
  return names.indexOf(name);
}

function parts(pattern: RegExp, text: string): string[] {
  const match = pattern.exec(text);
  if (!match) throw new Error(`cannot read "${text}"`);
  return match.slice(1);
}

const scalar = (text: string): number => (/^\$\d+$/.test(text) ? Number(text.slice(1)) : indexIn(SCALAR_NAMES, text));

/** A vector register at bit `at`, and the number in its brackets at bit `indexAt`. */
function vector(text: string, at: number, indexAt = 0): number {
  const [register, index] = parts(/^\$v(\d+)(?:\[(\d+)\])?$/, text);
  return (Number(register) << at) | (Number(index ?? 0) << indexAt);
}

function based(text: string, { value }: Place, unit: number, bits: number): number {
  const [offset, base] = parts(/^(.*)\((.+)\)$/, text);
  const steps = value(offset || "0") / unit;
  if (!Number.isInteger(steps) || steps >> (bits - 1) !== steps >> 31) throw new Error(`${offset} does not fit`);
  return (scalar(base) << 21) | (steps & ((1 << bits) - 1));
}

const OPERANDS: Record<Operand, (text: string, place: Place) => number> = {
  rd: (text) => scalar(text) << 11,
  rs: (text) => scalar(text) << 21,
  rt: (text) => scalar(text) << 16,
  shift: (text, { value }) => value(text) << 6,
  signed: (text, { value }) => value(text) & 0xffff,
  unsigned: (text, { value }) => value(text) & 0xffff,
  "offset(rs)": (text, place) => based(text, place, 1, 16),
  "scaled(rs)": (text, place) => based(text, place, place.bytes, 7),
  branch: (text, { value, pc }) => ((value(text) - pc - 4) >> 2) & 0xffff,
  jump: (text, { value }) => value(text) >> 2,
  cop0: (text) => indexIn(COP0_NAMES, text) << 11,
  flags: (text) => indexIn(FLAG_NAMES, text) << 11,
  vd: (text) => vector(text, 6),
  vs: (text) => vector(text, 11),
  "vt[e]": (text) => {
    const [register, selector] = parts(/^([^[]+)(.*)$/, text);
    return vector(register, 16) | (indexIn(SELECTOR_NAMES, selector) << 21);
  },
  "vd[lane]": (text) => vector(text, 6, 11),
  "vs[byte]": (text) => vector(text, 11, 7),
  "vt[byte]": (text) => vector(text, 16, 7),
};

function expand(line: string): string {
  return line
    .replace(/^nop$/, "sll zero, zero, 0")
    .replace(/^b\s/, "beq zero, zero, ")
    .replace(/^move\s(.+)/, "or $1, zero")
    .replace(/^li\s([^,]+),\s*-/, "addi $1, zero, -")
    .replace(/^li\s([^,]+),/, "ori $1, zero,");
}

function encode(line: string, pc: number, value: Place["value"]): number {
  const [mnemonic, rest] = parts(/^(\S+)\s*(.*)$/, expand(line));
  if (mnemonic === ".word") return value(rest);
  const instruction = INSTRUCTIONS.find((row) => row.mnemonic === mnemonic);
  const texts = rest ? rest.split(",").map((text) => text.trim()) : [];
  if (texts.length !== instruction?.form.operands.length) throw new Error(`cannot assemble "${line}"`);
  const place = { pc, bytes: instruction.bytes, value };
  return instruction.form.operands.reduce(
    (word, kind, i) => word | OPERANDS[kind](texts[i], place),
    instruction.encoding,
  );
}

/** Big-endian code for IMEM from `origin` on, and the addresses of its labels. */
export function assembleWithLabels(source: string, origin = 0): { code: Uint8Array; labels: Map<string, number> } {
  const labels = new Map<string, number>();
  const lines = new Map<number, string>();
  let pc = origin;
  for (const raw of source.split("\n")) {
    const [label, line] = parts(/^\s*(?:(\w+):)?\s*([^;]*?)\s*(?:;.*)?$/, raw);
    if (label) labels.set(label, pc);
    if (line.startsWith(".org")) pc = Number(line.slice(4));
    else if (line) {
      lines.set(pc, line);
      pc += 4;
    }
  }
  const value = (text: string): number => {
    const found = labels.get(text) ?? (text.startsWith("-") ? -Number(text.slice(1)) : Number(text));
    if (Number.isNaN(found)) throw new Error(`"${text}" is neither a label nor a number`);
    return found;
  };
  const view = new DataView(new ArrayBuffer(pc - origin));
  for (const [at, line] of lines) view.setInt32(at - origin, encode(line, at, value));
  return { code: new Uint8Array(view.buffer), labels };
}

export function assembleRsp(source: string, origin = 0): Uint8Array {
  return assembleWithLabels(source, origin).code;
}
