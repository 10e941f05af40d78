/** What a microcode's record holds, and the pieces that its command table is written with. */

import { opcodeOf } from "../encoding.js";

/** The numbers by which the WebAssembly module knows each microcode's kernels and costs. Native hosts see them too. */
export const Kernels = { Oot: 0, MmUs: 1, Abi1: 2, Naudio: 3 } as const;

export interface Microcode<Name extends string = string> {
  readonly name: Name;
  /** The words of its data that it is known by, each with its byte offset. */
  readonly signature: readonly (readonly [offset: number, word: number])[];
  /** The one build that the kernels were checked against, where other builds may share its signature. */
  readonly build?: { readonly text: Checksum; readonly data: Checksum };
  /** Where its text is loaded in IMEM. */
  readonly textAddress: number;
  /** By opcode. A function picks among the forms of a command by its flags. */
  readonly commands: Readonly<Record<number, CommandFormat | ((flags: number) => CommandFormat) | undefined>>;
  readonly kernels: (typeof Kernels)[keyof typeof Kernels];
}

interface Checksum {
  readonly bytes: number;
  readonly crc: number;
}

export interface CommandFormat {
  /** The name that the Nintendo 64 community knows the command by. */
  readonly mnemonic: string;
  readonly fields: readonly Field[];
  readonly effect?: Effect;
}

/** One operand: `bits` bits of word `word` from bit `shift` up, counting units of `unit`. */
export interface Field {
  readonly name: string;
  readonly word: 0 | 1;
  readonly shift: number;
  readonly bits: number;
  readonly unit: number;
  readonly kind: "dmem" | "rdram" | "count" | "number" | "flags" | "choice";
  /** The names of the bits of a `flags` field, or of the values of a `choice`. */
  readonly names?: Readonly<Record<string, number>>;
}

export type Operands = Readonly<Record<string, number>>;

/** Says which buffers and settings a command uses. A command without one uses the DMEM that it transfers. */
export type Effect = (operands: Operands, use: Usage) => void;

export interface Usage {
  read(dmem: number, bytes: number): void;
  write(dmem: number, bytes: number): void;
  /** Reads and writes. */
  update(dmem: number, bytes: number): void;
  set(setting: string, operands: Operands): void;
  /** The operands of the command that last set it, if any did. */
  get(setting: string): Partial<Operands>;
}

export function hasSignature({ signature }: Microcode, wordAt: (offset: number) => number): boolean {
  return signature.every(([offset, word]) => wordAt(offset) === word);
}

export function formatOf({ commands }: Microcode, w0: number): CommandFormat | undefined {
  const entry = commands[opcodeOf(w0)];
  return typeof entry === "function" ? entry((w0 >>> 16) & 0xff) : entry;
}

export function operandOf({ word, shift, bits, unit }: Field, w0: number, w1: number): number {
  return (((word === 0 ? w0 : w1) >>> shift) % 2 ** bits) * unit;
}

export function operandsOf({ fields }: CommandFormat, w0: number, w1: number): Operands {
  return Object.fromEntries(fields.map((field) => [field.name, operandOf(field, w0, w1)]));
}

type Place = Pick<Field, "word" | "shift" | "bits" | "unit">;

export const bitsOf = (word: 0 | 1, shift: number, bits: number, unit = 1): Place => ({ word, shift, bits, unit });

export const BYTE = bitsOf(0, 16, 8);
export const LOW_0 = bitsOf(0, 0, 16);
export const HIGH_1 = bitsOf(1, 16, 16);
export const LOW_1 = bitsOf(1, 0, 16);

export const dmem = (name: string, place: Place): Field => ({ name, kind: "dmem", ...place });
export const count = (name: string, place: Place): Field => ({ name, kind: "count", ...place });
export const number = (name: string, place: Place): Field => ({ name, kind: "number", ...place });
export const rdram = (name: string, place = bitsOf(1, 0, 24)): Field => ({ name, kind: "rdram", ...place });
export const flags = (names: Field["names"], place = BYTE): Field => ({
  name: "flags",
  kind: "flags",
  names,
  ...place,
});

export function command(mnemonic: string, fields: Field[], effect?: Effect): CommandFormat {
  return { mnemonic, fields, effect };
}

/** The effect of a command that only gives later ones their operands. */
export function sets(setting: string): Effect {
  return (operands, use) => use.set(setting, operands);
}

/** The bytes that a loop covers when it tests at its end, so that even a count of 0 makes one turn. */
export function wholeTurns(bytes: number, perTurn: number): number {
  return perTurn * Math.max(1, Math.ceil(bytes / perTurn));
}

/** A decoder's buffers. Its output follows 16 samples of history, and `frameBytes` of input give 16 more. */
export function decodes(use: Usage, input: number, output: number, bytes: number, frameBytes: number): void {
  const frames = Math.ceil(bytes / 32);
  use.read(input, frames * frameBytes);
  use.write(output, 32 + 32 * frames);
}

/** A resampler's buffers, at a pitch where 0x8000 is 1. It puts `historyBytes` just before its input. */
export function resamples(
  use: Usage,
  input: number,
  output: number,
  bytes: number,
  pitch: number,
  historyBytes = 8,
): void {
  use.write(input - historyBytes, historyBytes);
  use.read(input, 2 * Math.ceil((bytes * pitch) / 0x10000));
  use.write(output, bytes);
}
