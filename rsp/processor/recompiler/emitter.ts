/** Writes a translated block, and the dispatcher that chains blocks, as WebAssembly modules. */

import { Control, Layout, NEVER } from "../state.js";
import { type Block, type Changes, controlOffset, NOW, RowCheck, scalarOffset, WriteBack } from "./block.js";
import { binary, int, loadWord, ORIGIN, UNKNOWN, type Value, ZERO } from "./values.js";
import {
  CodeBuffer,
  constantCode,
  Import,
  moduleHeader,
  moduleOf,
  Op,
  Signature,
  Simd,
  simdCode,
  Type,
  withOffset,
} from "./wasm.js";

/** What a block returns if it cannot start, because too little time is left or a register is aligned otherwise. */
const REFUSED = -1;

const BLOCK_HEADER = moduleHeader({ run: Signature.Run }, false);

/** The code that stores each register, by the word at which it lies. */
const WRITE_BACKS: number[][] = [];

class Emitter {
  readonly locals: number[] = [];
  private code = new CodeBuffer();
  /** Values that were given a local inside the present `if`, and so do not have it afterwards. */
  private scoped: Value[] | undefined;
  /** In a loop, registers are loaded once before it and then live in locals. */
  private readonly carried = new Map<Value, number>();
  private readonly beforeLoop = new CodeBuffer();

  constructor(
    private readonly block: Block,
    private readonly loops: boolean,
  ) {}

  emitBlock(): ArrayLike<number>[] {
    const { block, loops } = this;
    this.emitEntryCheck();
    const entry = this.code.contents();
    this.code = new CodeBuffer();
    if (loops) for (const [offset, value] of block.loaded) this.carried.set(value, offset);
    for (const statement of block.statements) {
      if (statement instanceof WriteBack) this.emitWriteBack(statement);
      else if (statement instanceof RowCheck) this.emitRowCheck(statement.time);
      else this.emitNow(statement);
    }
    if (!loops) return [entry, this.code.contents(), [Op.End]];
    this.emitNextTurn();
    return [entry, this.beforeLoop.contents(), [Op.Loop, Type.I32], this.code.contents(), [Op.Br, 0, Op.End, Op.End]];
  }

  private emitEntryCheck(): void {
    const { assumed, sample, cycles } = this.block;
    const end = binary(Op.Add, loadWord(NOW), int(cycles));
    let refused = binary(Op.GtS, end, loadWord(controlOffset(Control.Deadline)));
    for (let register = 1; register < 32; register++) {
      if (assumed[register] === 0) continue;
      const change = binary(Op.Xor, loadWord(scalarOffset(register)), int(sample.scalars[register] & 15));
      refused = binary(Op.Or, refused, binary(Op.And, change, int(assumed[register])));
    }
    this.emit(refused);
    this.code.write([Op.If, Type.None, ...constantCode(REFUSED), Op.Return, Op.End]);
  }

  private compute(value: Value): void {
    const { inputs, code } = value;
    for (let i = 0; i < inputs.length; i++) this.emit(inputs[i]);
    this.code.write(code);
  }

  /** Leaves a value on the stack. */
  private emit(value: Value): void {
    if (value.local === UNKNOWN && this.carried.has(value)) {
      value.local = this.locals.push(value.type);
      this.beforeLoop.write([...ORIGIN.code, ...value.code]);
      this.beforeLoop.writeLocal(Op.LocalSet, value.local);
    }
    if (value.local !== UNKNOWN) {
      this.code.writeLocal(Op.LocalGet, value.local);
      return;
    }
    this.compute(value);
    if (value.uses < 2 || value.constant !== undefined) return;
    value.local = this.locals.push(value.type);
    this.scoped?.push(value);
    this.code.writeLocal(Op.LocalTee, value.local);
  }

  private emitNow(value: Value): void {
    if (value.local !== UNKNOWN || value.constant !== undefined) return;
    this.compute(value);
    if (value.type === Type.None) return;
    value.local = this.locals.push(value.type);
    this.code.writeLocal(Op.LocalSet, value.local);
  }

  private emitIf(condition: Value, emitBody: () => void): void {
    this.emit(condition);
    this.code.write([Op.If, Type.None]);
    this.scoped = [];
    emitBody();
    for (const value of this.scoped) value.local = UNKNOWN;
    this.scoped = undefined;
    this.code.write([Op.End]);
  }

  private emitRowCheck(time: Value): void {
    this.emitIf(binary(Op.GeS, time, loadWord(controlOffset(Control.RowDue))), () => {
      this.emit(time);
      this.code.write([Op.Call, Import.finishRow]);
    });
  }

  private emitWriteBack({ changes, key, condition }: WriteBack): void {
    const emitBody = (): void => {
      if (key) this.emit(key);
      this.emitStores(changes);
      if (key) this.code.write([Op.Return]);
    };
    if (condition) this.emitIf(condition, emitBody);
    else emitBody();
  }

  /** All are computed before any is stored, as one may be made from the old value of another. */
  private emitStores(changes: Changes): void {
    const stores: number[][] = [];
    changes.forEach((value, offset) => {
      this.emit(ORIGIN);
      this.emit(value);
      WRITE_BACKS[offset >> 2] ??= withOffset(value.type === Type.I32 ? [Op.Store] : simdCode(Simd.Store), offset);
      stores.push(WRITE_BACKS[offset >> 2]);
    });
    for (let i = stores.length - 1; i >= 0; i--) this.code.write(stores[i]);
  }

  /** Only registers that a turn reads from the one before are handed on. Computing those can add to them. */
  private emitNextTurn(): void {
    const handedOn = new Set<Value>();
    for (let size = -1; size !== handedOn.size; ) {
      size = handedOn.size;
      for (const [value, offset] of this.carried) {
        const next = this.block.changes.get(offset);
        if (!next || value.local === UNKNOWN || handedOn.has(value)) continue;
        this.emit(next);
        handedOn.add(value);
      }
    }
    for (const value of [...handedOn].reverse()) this.code.writeLocal(Op.LocalSet, value.local);
  }
}

/** An exit early in a turn must also write back what the rest of the turn before it changed. */
function completeExits(block: Block): void {
  const { changes } = block;
  block.changes = new Map();
  for (const statement of block.statements) {
    if (!(statement instanceof WriteBack)) continue;
    for (const offset of changes.keys()) {
      if (!statement.changes.has(offset)) statement.changes.set(offset, block.read(offset));
    }
  }
  block.changes = changes;
}

export function blockModule(block: Block, loops: boolean): Uint8Array<ArrayBuffer> {
  if (loops) completeExits(block);
  // Being written back is a use too.
  for (const statement of block.statements) {
    if (statement instanceof WriteBack) for (const value of statement.changes.values()) value.uses++;
  }
  if (loops) for (const value of block.changes.values()) value.uses++;
  const emitter = new Emitter(block, loops);
  const code = emitter.emitBlock();
  return moduleOf(BLOCK_HEADER, [{ locals: emitter.locals, code }]);
}

/**
 * Runs linked blocks one after another, and moves the row of a transfer that falls due at the end of one. It returns
 * the key that has no link, or whose block refused. Each key has two links: the second is for during a transfer.
 */
export function dispatcherModule(): Uint8Array<ArrayBuffer> {
  const [key, next] = [0, 1];
  const word = (offset: number): number[] => [...ORIGIN.code, ...withOffset([Op.Load], offset)];
  const due = word(controlOffset(Control.RowDue));
  const leaveIf = [Op.If, Type.None, Op.LocalGet, key, Op.Return, Op.End];
  const steps = [
    // Compiling this shows whether the engine has SIMD.
    [...ZERO.code, Op.LocalSet, 2],
    [Op.Loop, Type.I32],
    [Op.LocalGet, key, ...due, ...constantCode(NEVER), Op.Ne, ...constantCode(1), Op.Shl, Op.Add],
    [...withOffset([Op.Load16U], Layout.Links), Op.LocalTee, next, Op.Eqz, ...leaveIf],
    [Op.LocalGet, key, Op.LocalGet, next, Op.CallIndirect, Signature.Run, 0],
    [Op.LocalTee, next, ...constantCode(REFUSED), Op.Eq, ...leaveIf],
    [Op.LocalGet, next, Op.LocalSet, key],
    [...word(NOW), ...due, Op.GeS, Op.If, Type.None, ...word(NOW), Op.Call, Import.finishRow, Op.End],
    [Op.Br, 0, Op.End, Op.End],
  ];
  const passOn = Object.values(Import).map((index) => ({
    locals: [],
    code: [[Op.LocalGet, 0, Op.Call, index, Op.End]],
  }));
  const header = moduleHeader({ run: Signature.Run, execute: Signature.Call, finishRow: Signature.Call }, true);
  return moduleOf(header, [{ locals: [Type.I32, Type.V128], code: steps }, ...passOn]);
}
