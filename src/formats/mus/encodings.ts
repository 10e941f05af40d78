import type { Dialect, Encoding, ScriptLevel } from "../../../driver/index.js";

/** The four ways in which a byte of script can be read. */
export type CodeKind = keyof Dialect;

/** Indexed by the first byte. */
export type EncodingSet = readonly (Encoding | undefined)[];
export type Encodings = Readonly<Record<CodeKind, EncodingSet>>;

export function levelOf(kind: CodeKind): ScriptLevel {
  return kind === "largeLayer" || kind === "shortLayer" ? "layer" : kind;
}

/** Each instruction of a level once, in order of opcode. A layer's long and short notes are both there. */
export function instructionsOf(encodings: Encodings, level: ScriptLevel): Encoding[] {
  const rows = level === "layer" ? [...encodings.largeLayer, ...encodings.shortLayer] : encodings[level];
  return [...new Set(rows)].filter((row) => row !== undefined).sort((a, b) => a.opcode - b.opcode);
}

/** Which operand is an offset in the sequence, or -1. No instruction has two. */
export function pointerIndex({ operands }: Encoding): number {
  return operands.findIndex(({ target }) => target !== undefined);
}

/** Whether its pointer counts from the end of the instruction. */
export function isRelative({ operands }: Encoding): boolean {
  return operands.some(({ target, type }) => target !== undefined && type !== "u16");
}

export function isWait({ mnemonic }: Encoding): boolean {
  return mnemonic === "delay" || mnemonic === "delay1" || mnemonic === "cdelay";
}
