/**
 * Expressions in WebAssembly. Translating an instruction only builds these. Code is written for one when a store, a
 * branch or an exit needs it, so a result, accumulator lane or flag that nothing reads costs nothing.
 */

import { constantCode, Op, Simd, simdCode, Type, withOffset } from "./wasm.js";

export const UNKNOWN = -1;
const NO_INPUTS: readonly Value[] = [];

export class Value {
  /** How many others take it as an input. With more than one, it is kept in a local. */
  uses = 0;
  local = UNKNOWN;
  /** A number's value, or that of every 32-bit lane of a vector. */
  constant: number | undefined = undefined;
  /** A number's low four bits, if the scalar registers in `lowBitsFrom` enter with the low bits that they had. */
  lowBits = UNKNOWN;
  lowBitsFrom = 0;
  /** For a shuffle, the byte of its two inputs that each of its own is. */
  picks: readonly number[] | undefined = undefined;
  /** All eight lanes of the vector are equal. */
  uniform = false;

  /** `code` follows that of the inputs. */
  constructor(
    readonly type: number,
    readonly code: readonly number[],
    readonly inputs: readonly Value[] = NO_INPUTS,
  ) {
    for (let i = 0; i < inputs.length; i++) inputs[i].uses++;
  }
}

export function int(constant: number): Value {
  const value = new Value(Type.I32, constantCode(constant));
  value.constant = constant;
  value.lowBits = constant & 15;
  return value;
}

/** The address of an access whose offset says it all. */
export const ORIGIN: Value = int(0);

const FOLDS: Readonly<Record<number, (a: number, b: number) => number | boolean>> = {
  [Op.Add]: (a, b) => a + b,
  [Op.Sub]: (a, b) => a - b,
  [Op.And]: (a, b) => a & b,
  [Op.Or]: (a, b) => a | b,
  [Op.Xor]: (a, b) => a ^ b,
  [Op.Shl]: (a, b) => a << b,
  [Op.ShrS]: (a, b) => a >> b,
  [Op.ShrU]: (a, b) => a >>> b,
  [Op.Eq]: (a, b) => a === b,
  [Op.Ne]: (a, b) => a !== b,
  [Op.LtS]: (a, b) => a < b,
  [Op.LtU]: (a, b) => a >>> 0 < b >>> 0,
  [Op.GtS]: (a, b) => a > b,
  [Op.LeS]: (a, b) => a <= b,
  [Op.GeS]: (a, b) => a >= b,
};

export function binary(code: number, a: Value, b: Value): Value {
  const fold = FOLDS[code];
  if (a.constant !== undefined && b.constant !== undefined) return int(Number(fold(a.constant, b.constant)) | 0);
  if (b.constant === 0 && (code === Op.Add || code === Op.Or)) return a;
  const value = new Value(Type.I32, [code], [a, b]);
  const shiftsLeft = code === Op.Shl && b.constant !== undefined;
  if ((shiftsLeft && (b.constant as number) & 28) || (code === Op.And && b.lowBits === 0 && b.lowBitsFrom === 0)) {
    value.lowBits = 0;
  } else if ((shiftsLeft || (code >= Op.Add && code <= Op.Xor)) && a.lowBits !== UNKNOWN && b.lowBits !== UNKNOWN) {
    // In these, each bit of the result depends only on that bit of the inputs and the ones below it.
    value.lowBits = Number(fold(a.lowBits, b.lowBits)) & 15;
    value.lowBitsFrom = a.lowBitsFrom | b.lowBitsFrom;
  }
  return value;
}

export function not(condition: Value): Value {
  return binary(Op.Eq, condition, ORIGIN);
}

export function choose(condition: Value, ifTrue: Value, ifFalse: Value): Value {
  return new Value(Type.I32, [Op.Select], [ifTrue, ifFalse, condition]);
}

export function loadWord(offset: number): Value {
  return new Value(Type.I32, withOffset([Op.Load], offset), [ORIGIN]);
}

export function loadVector(offset: number, address: Value = ORIGIN, code: number = Simd.Load): Value {
  return new Value(Type.V128, withOffset(simdCode(code), offset), [address]);
}

/** A vector with this in each 32-bit lane. */
export function splat(constant: number): Value {
  const code = simdCode(Simd.Const);
  for (let byte = 0; byte < 16; byte++) code.push((constant >> (8 * byte)) & 0xff);
  const value = new Value(Type.V128, code);
  value.constant = constant;
  value.uniform = constant >>> 16 === (constant & 0xffff);
  return value;
}

export const ZERO: Value = splat(0);

const SIMD_CODES = Array.from({ length: 256 }, (_, code) => simdCode(code));
/** These give their first input when the second is zero, and the first few the other way round too. */
const EITHER_KEPT_BY_ZERO = new Set<number>([Simd.Or, Simd.Xor, Simd.Add16, Simd.AddSatS16, Simd.Add32]);
const KEPT_BY_ZERO = new Set<number>([...EITHER_KEPT_BY_ZERO, Simd.Sub16, Simd.SubSatS16, Simd.AndNot]);

/** Zeros are folded, which is how cleared flags and a cleared accumulator cost nothing. */
export function simd(code: number, a: Value, b?: Value): Value {
  if (!b) return new Value(Type.V128, SIMD_CODES[code], [a]);
  if (a === ZERO || b === ZERO) {
    if (b === ZERO && KEPT_BY_ZERO.has(code)) return a;
    if (EITHER_KEPT_BY_ZERO.has(code)) return b;
    if (code === Simd.And || code === Simd.AndNot) return ZERO;
  }
  if (a === b && code === Simd.Xor) return ZERO;
  return new Value(Type.V128, SIMD_CODES[code], [a, b]);
}

const SHIFTS = Array.from({ length: 32 }, (_, bits) => int(bits));

export function shift(code: number, vector: Value, bits: number): Value {
  return vector === ZERO ? ZERO : new Value(Type.V128, SIMD_CODES[code], [vector, SHIFTS[bits]]);
}

export function select(mask: Value, ifSet: Value, ifClear: Value): Value {
  return mask === ZERO ? ifClear : new Value(Type.V128, SIMD_CODES[Simd.BitSelect], [ifSet, ifClear, mask]);
}

export function picksOf(pick: (index: number) => number): number[] {
  const picks: number[] = [];
  for (let index = 0; index < 16; index++) picks.push(pick(index));
  return picks;
}

const inPlace = (picks: readonly number[]): boolean => picks.every((pick, index) => (pick & 15) === index);

function plainShuffle(a: Value, b: Value, picks: readonly number[]): Value {
  if (a === b && (a === ZERO || inPlace(picks))) return a;
  const value = new Value(Type.V128, SIMD_CODES[Simd.Shuffle].concat(picks), [a, b]);
  value.picks = picks;
  return value;
}

/**
 * Bytes 0 to 15 are those of `a`, and 16 to 31 those of `b`. A shuffle of shuffles becomes one, if that has one source
 * or only blends two: processors have a single instruction for those.
 */
export function shuffle(a: Value, b: Value, picks: readonly number[]): Value {
  if (!a.picks && !b.picks) return plainShuffle(a, b, picks);
  const sources: Value[] = [];
  const direct: number[] = [];
  for (let index = 0; index < 16 && sources.length <= 2; index++) {
    const input = picks[index] < 16 ? a : b;
    const pick = input.picks ? input.picks[picks[index] & 15] : picks[index] & 15;
    const source = input.picks ? input.inputs[pick >> 4] : input;
    if (!sources.includes(source)) sources.push(source);
    direct.push(16 * sources.indexOf(source) + (pick & 15));
  }
  if (sources.length === 1) return plainShuffle(sources[0], sources[0], direct);
  if (sources.length === 2 && inPlace(direct)) return plainShuffle(sources[0], sources[1], direct);
  return plainShuffle(a, b, picks);
}

/** `old` with the RSP's bytes from `first` up to `end` taken from `fresh`, where they lie `ahead` bytes earlier. */
export function replaceBytes(old: Value, fresh: Value, first: number, end: number, ahead = 0): Value {
  if (first >= Math.min(end, 16)) return old;
  if (first === 0 && end >= 16) return fresh;
  const picks = picksOf((index) => (15 - index >= first && 15 - index < end ? 16 + ((index + ahead) & 15) : index));
  return shuffle(old, fresh, picks);
}

/** The vector turned so that the RSP's byte `first` is byte 0. */
export function rotate(vector: Value, first: number): Value {
  if (first === 0) return vector;
  return shuffle(
    vector,
    vector,
    picksOf((index) => (index - first) & 15),
  );
}
