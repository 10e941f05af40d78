import type { Core } from "../core.js";
import type { Script } from "./script.js";

export type ScriptLevel = "sequence" | "channel" | "layer";

/** What an offset in an operand points at. `code` is a script of the level that holds the instruction. */
export type Target = "code" | "channel" | "layer" | "table" | "envelope" | "filter" | "array";

export type OperandType =
  /** The low 3, 4 or 6 bits of the opcode byte. */
  | "low3"
  | "low4"
  | "low6"
  | "u8"
  | "s8"
  | "u16"
  | "s16"
  /** One byte below 0x80, otherwise 15 bits in two bytes. */
  | "var"
  /** A `u8` if the first operand has its top bit set, otherwise a `var`. */
  | "portamentoTime";

export interface Operand {
  readonly name: string;
  readonly type: OperandType;
  /** Unsigned offsets count from the start of the sequence, signed ones from the end of the instruction. */
  readonly target?: Target;
}

/** All that an assembler or a tracer needs to know of an instruction. */
export interface Encoding {
  readonly opcode: number;
  readonly mnemonic: string;
  readonly operands: readonly Operand[];
  /** Execution never reaches the next instruction. */
  readonly final: boolean;
}

/** What an effect works with: the script that ran it, and its operands, the first three by name. */
export interface Execution {
  readonly core: Core;
  readonly script: Script;
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly operands: Int32Array;
}

export type Effect<Subject> = (subject: Subject, execution: Execution) => void;

export interface Instruction<Subject> extends Encoding {
  readonly effect: Effect<Subject>;
}

/** Indexed by the first byte. The driver skips a byte that has no entry. */
export type InstructionSet<Subject> = readonly (Instruction<Subject> | undefined)[];

type Define<Subject> = (
  opcode: number,
  mnemonic: string,
  operands: Operand[],
  effect: Effect<Subject>,
) => Instruction<Subject>;

/** Makes the rows of a table whose effects act on `Subject`. */
export function definer<Subject>(): Define<Subject> {
  return (opcode, mnemonic, operands, effect) => ({ opcode, mnemonic, operands, final: false, effect });
}

export function final<Subject>(instruction: Instruction<Subject>): Instruction<Subject> {
  return { ...instruction, final: true };
}

/** The effect of an instruction that only stores its operand in a field. */
export function assign<Field extends string>(field: Field): Effect<Record<Field, number>> {
  return (subject, { a }) => {
    subject[field] = a;
  };
}

/** The effect of an instruction whose operands are read and then not used. */
export function ignore(): void {}

const operandOf =
  (type: OperandType) =>
  (name: string, target?: Target): Operand => ({ name, type, target });

export const low3 = operandOf("low3");
export const low4 = operandOf("low4");
export const low6 = operandOf("low6");
export const byte = operandOf("u8");
export const signedByte = operandOf("s8");
export const half = operandOf("u16");
export const signedHalf = operandOf("s16");
export const variable = operandOf("var");
export const portamentoTime = operandOf("portamentoTime");
export const offsetOf = (target: Target): Operand => half("offset", target);

const EMBEDDED_VALUES: Partial<Record<OperandType, number>> = { low3: 8, low4: 16, low6: 64 };

/** How many first bytes the instruction covers. */
export function opcodeSpan({ operands }: Encoding): number {
  return (operands.length > 0 && EMBEDDED_VALUES[operands[0].type]) || 1;
}

/** Later rows replace earlier ones, which is how a game amends the common tables. */
export function instructionSet<Subject>(...tables: (readonly Instruction<Subject>[])[]): InstructionSet<Subject> {
  const set = new Array<Instruction<Subject> | undefined>(256).fill(undefined);
  for (const instruction of tables.flat()) {
    set.fill(instruction, instruction.opcode, instruction.opcode + opcodeSpan(instruction));
  }
  return set;
}
