/** Translates the vector unit's adds, compares, logic and moves. */

import type { Operation } from "../operation.js";
import { Flag, Layout } from "../state.js";
import { selectedLane } from "../vector-unit.js";
import type { Block, Translator, Translators } from "./block.js";
import { picksOf, replaceBytes, rotate, select, shift, shuffle, simd, Value, ZERO } from "./values.js";
import { Simd, simdCode, Type } from "./wasm.js";

const SELECTORS = Array.from({ length: 16 }, (_, element) =>
  picksOf((index) => 2 * (7 - selectedLane(element, 7 - (index >> 1))) + (index & 1)),
);

/** `vt[e]`. */
export function selected(block: Block, op: Operation): Value {
  const vt = block.vector(op.rt);
  if (op.element < 2 || vt.uniform) return vt;
  const value = shuffle(vt, vt, SELECTORS[op.element]);
  if (op.element >= 8) value.uniform = true;
  return value;
}

const and = (a: Value, b: Value): Value => simd(Simd.And, a, b);
const andNot = (a: Value, b: Value): Value => simd(Simd.AndNot, a, b);
const or = (a: Value, b: Value): Value => simd(Simd.Or, a, b);
const xor = (a: Value, b: Value): Value => simd(Simd.Xor, a, b);
const invert = (a: Value): Value => simd(Simd.Not, a);
const equal = (a: Value, b: Value): Value => simd(Simd.Eq16, a, b);
const greater = (a: Value, b: Value): Value => simd(Simd.GtS16, a, b);
const add = (a: Value, b: Value): Value => simd(Simd.Add16, a, b);
const subtract = (a: Value, b: Value): Value => simd(Simd.Sub16, a, b);
const negative = (a: Value): Value => shift(Simd.ShrS16, a, 15);

type Rule = (s: Value, t: Value, block: Block) => Value;

/** `rule` gives `vd`, and sets the low accumulator itself. */
function computes(rule: Rule): Translator {
  return (block, op) => block.setVector(op.vd, rule(block.vector(op.rd), selected(block, op), block));
}

function computesToLow(rule: Rule): Translator {
  return computes((s, t, block) => {
    const result = rule(s, t, block);
    block.write(Layout.AccumulatorLow, result);
    return result;
  });
}

function setVco(block: Block, carry: Value, notEqual: Value): void {
  block.setFlag(Flag.Carry, carry);
  block.setFlag(Flag.NotEqual, notEqual);
}

const addWithCarry = computes((s, t, block) => {
  const carry = block.flag(Flag.Carry);
  setVco(block, ZERO, ZERO);
  block.write(Layout.AccumulatorLow, subtract(add(s, t), carry));
  if (carry === ZERO) return simd(Simd.AddSatS16, s, t);
  // The carry goes to the lesser operand, where it overflows only if the sum does anyway.
  return simd(Simd.AddSatS16, simd(Simd.SubSatS16, simd(Simd.MinS16, s, t), carry), simd(Simd.MaxS16, s, t));
});

const subtractWithBorrow = computes((s, t, block) => {
  const borrow = block.flag(Flag.Carry);
  setVco(block, ZERO, ZERO);
  const wrapped = subtract(t, borrow);
  const clamped = simd(Simd.SubSatS16, t, borrow);
  block.write(Layout.AccumulatorLow, subtract(s, wrapped));
  const difference = simd(Simd.SubSatS16, s, clamped);
  return borrow === ZERO ? difference : simd(Simd.AddSatS16, difference, greater(clamped, wrapped));
});

const applySign = computes((s, t, block) => {
  const flip = negative(s);
  const flipped = xor(andNot(t, equal(s, ZERO)), flip);
  block.write(Layout.AccumulatorLow, subtract(flipped, flip));
  return simd(Simd.SubSatS16, flipped, flip);
});

/** `pick` gives the result without the mask, which is then often not needed at all. */
function compare(holds: (s: Value, t: Value, carry: Value, notEqual: Value) => Value, pick: Rule): Translator {
  return computesToLow((s, t, block) => {
    block.setFlag(Flag.Compare, holds(s, t, block.flag(Flag.Carry), block.flag(Flag.NotEqual)));
    block.setFlag(Flag.Clip, ZERO);
    setVco(block, ZERO, ZERO);
    return pick(s, t, block);
  });
}

function less(s: Value, t: Value, carry: Value, notEqual: Value): Value {
  return or(greater(t, s), and(equal(s, t), and(carry, notEqual)));
}

/** `bound` is `t`, or its negative or complement where the signs are `opposite`, and `distance` is `s - bound`. */
function clip(s: Value, t: Value, opposite: Value, bound: Value, distance: Value, block: Block): Value {
  const atMost = invert(greater(distance, ZERO));
  const atLeast = invert(negative(distance));
  block.setFlag(Flag.Compare, select(opposite, atMost, negative(t)));
  block.setFlag(Flag.Clip, select(opposite, negative(t), atLeast));
  return select(select(opposite, atMost, atLeast), bound, s);
}

const clipHigh = computesToLow((s, t, block) => {
  const opposite = negative(xor(s, t));
  const bound = subtract(xor(t, opposite), opposite);
  const complement = equal(s, invert(t));
  const distance = subtract(s, bound);
  setVco(block, opposite, invert(or(equal(distance, ZERO), complement)));
  block.setFlag(Flag.Extension, complement);
  return clip(s, t, opposite, bound, distance, block);
});

const clipOnesComplement = computesToLow((s, t, block) => {
  const opposite = negative(xor(s, t));
  const bound = xor(t, opposite);
  setVco(block, ZERO, ZERO);
  block.setFlag(Flag.Extension, ZERO);
  return clip(s, t, opposite, bound, subtract(s, bound), block);
});

const clipLow = computesToLow((s, t, block) => {
  const opposite = block.flag(Flag.Carry);
  const decided = block.flag(Flag.NotEqual);
  const sum = add(s, t);
  const zero = equal(sum, ZERO);
  const noCarry = equal(sum, simd(Simd.AddSatU16, s, t));
  const atMost = select(block.flag(Flag.Extension), or(zero, noCarry), and(zero, noCarry));
  const below = select(andNot(opposite, decided), atMost, block.flag(Flag.Compare));
  const above = select(or(opposite, decided), block.flag(Flag.Clip), simd(Simd.GeU16, s, t));
  block.setFlag(Flag.Compare, below);
  block.setFlag(Flag.Clip, above);
  block.setFlag(Flag.Extension, ZERO);
  setVco(block, ZERO, ZERO);
  return select(select(opposite, below, above), subtract(xor(t, opposite), opposite), s);
});

export const VECTOR_TRANSLATORS: Translators = {
  vadd: addWithCarry,
  vsub: subtractWithBorrow,
  vabs: applySign,
  vaddc: computesToLow((s, t, block) => {
    const sum = add(s, t);
    setVco(block, invert(equal(sum, simd(Simd.AddSatU16, s, t))), ZERO);
    return sum;
  }),
  vsubc: computesToLow((s, t, block) => {
    setVco(block, invert(simd(Simd.GeU16, s, t)), invert(equal(s, t)));
    return subtract(s, t);
  }),
  vlt: compare(less, (s, t) => simd(Simd.MinS16, s, t)),
  vge: compare(
    (s, t, carry, notEqual) => invert(less(s, t, carry, notEqual)),
    (s, t) => simd(Simd.MaxS16, s, t),
  ),
  veq: compare(
    (s, t, _carry, notEqual) => andNot(equal(s, t), notEqual),
    (_s, t) => t,
  ),
  vne: compare(
    (s, t, _carry, notEqual) => or(invert(equal(s, t)), notEqual),
    (s) => s,
  ),
  vcl: clipLow,
  vch: clipHigh,
  vcr: clipOnesComplement,
  vmrg: computesToLow((s, t, block) => {
    setVco(block, ZERO, ZERO);
    return select(block.flag(Flag.Compare), s, t);
  }),
  vand: computesToLow(and),
  vnand: computesToLow((s, t) => invert(and(s, t))),
  vor: computesToLow(or),
  vnor: computesToLow((s, t) => invert(or(s, t))),
  vxor: computesToLow(xor),
  vnxor: computesToLow((s, t) => invert(xor(s, t))),
  vmov: (block, op) => {
    const t = selected(block, op);
    const byte = 2 * (op.rd & 7);
    block.write(Layout.AccumulatorLow, t);
    block.setVector(op.vd, replaceBytes(block.vector(op.vd), t, byte, byte + 2));
  },
  vnop: () => {},
  vnull: () => {},

  mfc2: (block, op) => {
    const code = simdCode(Simd.Extract16S).concat(7 - (op.element >> 1));
    block.setScalar(op.rt, new Value(Type.I32, code, [rotate(block.vector(op.rd), op.element & 1)]));
  },
  mtc2: (block, op) => {
    const halves = new Value(Type.V128, simdCode(Simd.Splat16), [block.scalar(op.rt)]);
    halves.uniform = true;
    block.setVector(op.rd, replaceBytes(block.vector(op.rd), halves, op.element, op.element + 2, op.element & 1));
  },
};
