/** What a row of the instruction table is made of, and an instruction word once it is decoded. */

import type { ControlUnit } from "./control.js";
import type { State } from "./state.js";

export type Execute = (state: State, op: Operation, control: ControlUnit) => void;

/** As written in assembly. `[e]` selects lanes, `[byte]` is the first byte, and `[lane]` is the one lane written. */
export type Operand =
  | "rd"
  | "rs"
  | "rt"
  | "shift"
  | "signed"
  | "unsigned"
  | "offset(rs)"
  | "branch"
  | "jump"
  | "cop0"
  | "flags"
  | "vd"
  | "vs"
  | "vt[e]"
  | "vd[lane]"
  | "vs[byte]"
  | "vt[byte]"
  | "scaled(rs)";

/** The pipeline's classes. A move to or from a coprocessor counts as both a load and a store. */
export const Kind = { Plain: 0, Load: 1, Store: 2, Move: 3, Branch: 4, Vector: 8 } as const;

/** The operands and timing that several instructions share. */
export interface Form {
  readonly operands: readonly Operand[];
  readonly kind: number;
  /** Notes in `op` the registers that the pipeline takes it to use, which are not always those that it does use. */
  hazards(op: Operation): void;
}

export interface Instruction {
  readonly mnemonic: string;
  /** The word with every operand 0. */
  readonly encoding: number;
  readonly form: Form;
  readonly execute: Execute;
  /** For a load or store, its bytes. A vector one's offset counts in these. */
  readonly bytes: number;
}

/** Decoding fills one in place, so that loading an overlay allocates nothing. */
export class Operation {
  word = 0;
  kind = 0;
  rs = 0;
  /** Also `vt`. */
  rt = 0;
  /** Also `vs`. */
  rd = 0;
  /** Also the amount of a shift. */
  vd = 0;
  /** The lane selector of a computation, or the first byte of a load, store or move. */
  element = 0;
  /** Sign-extended, and for a vector load or store scaled to bytes. */
  immediate = 0;

  /** Sets of registers, with a bit for each. */
  readsScalars = 0;
  loadsScalars = 0;
  readsVectors = 0;
  writesVectors = 0;
  usesFlags = 0;
  /** Vectors that a field of the word seems to name. It does not pair with an instruction that writes one. */
  seemsToRead = 0;

  constructor(
    readonly address: number,
    public instruction: Instruction,
  ) {}

  get branchTarget(): number {
    return (this.address + 4 + (this.immediate << 2)) & 0xffc;
  }

  get jumpTarget(): number {
    return (this.word << 2) & 0xffc;
  }

  get returnAddress(): number {
    return (this.address + 8) & 0xffc;
  }
}
