/** A block while it is being translated: what each register holds, and the effects and exits so far, in order. */

import type { Operation } from "../operation.js";
import { Control, Layout, VECTOR_BYTES } from "../state.js";
import { binary, int, loadVector, loadWord, ORIGIN, UNKNOWN, Value } from "./values.js";
import { Import, Op, Type, withOffset } from "./wasm.js";

/** Registers by their offsets in memory, each with the value that it has been given. */
export type Changes = Map<number, Value>;

/** Writes registers back to memory. With a `key` it then leaves the block, and with a `condition` only if that holds. */
export class WriteBack {
  constructor(
    readonly changes: Changes,
    public key?: Value,
    public condition?: Value,
  ) {}
}

/** A call to the DMA engine if a row is due by `time`. */
export class RowCheck {
  constructor(readonly time: Value) {}
}

/** A value here is computed at this point, and not when it is first needed. */
export type Statement = Value | WriteBack | RowCheck;

export const controlOffset = (word: number): number => Layout.Control + 4 * word;
export const NOW = controlOffset(Control.Now);
export const scalarOffset = (register: number): number => Layout.Scalars + 4 * register;

/** What a branch does after its delay slot. */
interface Jump {
  readonly taken: Value;
  readonly target: Value;
}

/** What the scalar registers held when the block was found hot, and those whose alignment has been seen to vary. */
export interface Sample {
  readonly scalars: Int32Array;
  readonly varying: number;
}

export class Block {
  readonly statements: Statement[] = [];
  /** The loads of registers that were read before they were written, since the start or the last call out. */
  loaded = new Map<number, Value>();
  changes: Changes = new Map();
  /** For each scalar register, the low bits that must be as sampled for the code to be right. */
  readonly assumed = new Uint8Array(32);
  readonly start: Value = this.read(NOW);
  /** Cycles from the start of the block to that of the present group. */
  cycles = 0;
  jump: Jump | undefined;
  callsOut = false;
  /** The RSP may have halted or begun a transfer, so the block ends with this group. */
  mustEnd = false;
  /** Whether the first bytes of DMEM have been copied to just past its last, for loads that wrap. */
  mirrored = false;

  /** `transferring` says whether the block is for use while a transfer is under way. */
  constructor(
    readonly sample: Sample,
    readonly transferring: boolean,
  ) {}

  read(offset: number): Value {
    let value = this.changes.get(offset) ?? this.loaded.get(offset);
    if (!value) {
      value = offset < Layout.Vectors ? loadWord(offset) : loadVector(offset);
      const register = offset >> 2;
      if (register < 32 && !this.callsOut && !(this.sample.varying & (1 << register))) {
        value.lowBits = this.sample.scalars[register] & 15;
        value.lowBitsFrom = 1 << register;
      }
      this.loaded.set(offset, value);
    }
    return value;
  }

  write(offset: number, value: Value): void {
    this.changes.set(offset, value);
  }

  scalar(register: number): Value {
    return register === 0 ? ORIGIN : this.read(scalarOffset(register));
  }

  setScalar(register: number, value: Value): void {
    if (register !== 0) this.write(scalarOffset(register), value);
  }

  vector(register: number): Value {
    return this.read(Layout.Vectors + register * VECTOR_BYTES);
  }

  setVector(register: number, value: Value): void {
    this.write(Layout.Vectors + register * VECTOR_BYTES, value);
  }

  flag(flag: number): Value {
    return this.read(Layout.Flags + flag * VECTOR_BYTES);
  }

  setFlag(flag: number, value: Value): void {
    this.write(Layout.Flags + flag * VECTOR_BYTES, value);
  }

  time(cycles: number = this.cycles): Value {
    return binary(Op.Add, this.start, int(cycles));
  }

  /** Computes a value here: a store, or a load that a later store could change. */
  now(value: Value): Value {
    this.statements.push(value);
    return value;
  }

  setControl(word: number, value: Value): void {
    this.now(new Value(Type.None, withOffset([Op.Store], controlOffset(word)), [ORIGIN, value]));
  }

  /** Makes the block depend on the bits of `value.lowBits` in `mask` being right. False if they are not known. */
  assume(value: Value, mask: number): boolean {
    if (value.lowBits === UNKNOWN) return false;
    for (let register = 1; register < 32; register++) {
      if (value.lowBitsFrom & (1 << register)) this.assumed[register] |= mask;
    }
    return true;
  }

  /** Has the interpreter run an instruction that is too rare to be worth translating. */
  callOut(op: Operation): void {
    // What is loaded later would be loaded too late.
    if (!this.callsOut) this.now(this.start);
    if (this.jump) this.statements.push(this.jump.taken, this.jump.target);
    this.write(NOW, this.time());
    this.statements.push(new WriteBack(this.changes));
    this.now(new Value(Type.None, [Op.Call, Import.execute], [int(op.address)]));
    this.changes = new Map();
    this.loaded = new Map();
    this.callsOut = true;
    this.mirrored = false;
  }
}

/** Translates one instruction. It returns false, having done nothing, to leave this case to the interpreter. */
export type Translator = (block: Block, op: Operation) => unknown;
export type Translators = Readonly<Record<string, Translator>>;
