/**
 * Translates the multiplies and `VSAR`. The accumulator is worked on in 32-bit lanes, four to a vector: its upper 32
 * bits, and its low 16 widened. Two signed products in a row become one dot product.
 */

import { MULTIPLIES } from "../instructions.js";
import { Layout, VECTOR_BYTES } from "../state.js";
import type { Clamp, Multiply, Product } from "../vector-unit.js";
import type { Block, Translator, Translators } from "./block.js";
import { picksOf, shift, shuffle, simd, splat, type Value, ZERO } from "./values.js";
import { selected } from "./vector.js";
import { Simd } from "./wasm.js";

/** Four lanes of the accumulator. */
interface Half {
  readonly upper: Value;
  readonly low: Value;
}

/** The accumulator as a multiply left it. `unpaired` is set if that was a signed product that the next may join. */
interface Accumulator {
  readonly halves: readonly Half[];
  readonly low: Value;
  readonly unpaired?: { product: Product; s: Value; t: Value; before: readonly Half[] };
}

/** What the last multiply of each block left. It holds until something else writes the accumulator. */
const accumulators = new WeakMap<Block, Accumulator>();

const HALVES = [0, 1];
const LOW_16 = splat(0xffff);
const ONE = splat(1);
const MINUS_ONE = splat(-1);
const MINUS_HALF = splat(-0x8000);
const MINUS_QUARTER = splat(-0x4000);
const QUARTER = splat(0x4000);
const CLEARED: Half = { upper: ZERO, low: ZERO };
const ROUNDING: Half = { upper: ZERO, low: splat(0x8000) };
const INTERLEAVES = HALVES.map((half) =>
  picksOf((index) => 8 * half + 2 * (index >> 2) + (index & 1) + (index & 2 ? 16 : 0)),
);

const add = (a: Value, b: Value): Value => simd(Simd.Add32, a, b);
const low16 = (a: Value): Value => simd(Simd.And, a, LOW_16);
const upperOffset = (half: number): number => Layout.AccumulatorUpper + half * VECTOR_BYTES;

/** Equal lanes use their first half twice, which the engine computes once. */
function widen(code: number, vector: Value, half: number): Value {
  return vector === ZERO ? ZERO : simd(code + (vector.uniform ? 0 : half), vector);
}

function interleave(a: Value, b: Value, half: number): Value {
  return shuffle(a, b, INTERLEAVES[a.uniform && b.uniform ? 0 : half]);
}

function current(block: Block): Accumulator {
  const low = block.read(Layout.AccumulatorLow);
  const known = accumulators.get(block);
  if (known?.low === low && known.halves[0].upper === block.read(upperOffset(0))) return known;
  const halves = HALVES.map((half) => ({
    upper: block.read(upperOffset(half)),
    low: widen(Simd.ExtendU32, low, half),
  }));
  return { halves, low };
}

/** Any product of a signed and an unsigned half leaves room in 32 bits for the low accumulator. */
function addAtBit0(before: Half, product: Value): Half {
  const sum = add(before.low, product);
  return { upper: add(before.upper, shift(Simd.ShrS32, sum, 16)), low: low16(sum) };
}

/** Two products can make 2^31, so a pair is added a half too low, and the carry is put right afterwards. */
function addAtBit1(before: Half, product: Value, paired: boolean): Half {
  let start = before === ROUNDING ? QUARTER : shift(Simd.ShrU32, before.low, 1);
  if (paired) start = before === ROUNDING ? MINUS_QUARTER : add(start, MINUS_HALF);
  const carry = add(shift(Simd.ShrS32, add(product, start), 15), paired ? ONE : ZERO);
  return { upper: add(before.upper, carry), low: low16(add(before.low, shift(Simd.Shl32, product, 1))) };
}

function addSigned(accumulator: Accumulator, product: Product, s: Value, t: Value): Omit<Accumulator, "low"> {
  const partner = accumulator.unpaired?.product === product ? accumulator.unpaired : undefined;
  const before = partner?.before ?? accumulator.halves;
  const halves = before.map((start, half): Half => {
    const sum = simd(Simd.Dot32, interleave(s, partner?.s ?? ZERO, half), interleave(t, partner?.t ?? ZERO, half));
    if (product === "fraction") return addAtBit1(start, sum, partner !== undefined);
    return { upper: add(start.upper, sum), low: start.low };
  });
  return { halves, unpaired: partner ? undefined : { product, s, t, before } };
}

function addUnsigned({ halves }: Accumulator, product: Product, s: Value, t: Value): Half[] {
  return halves.map((before, half) => {
    const wideS = widen(product === "signedByUnsigned" ? Simd.ExtendS32 : Simd.ExtendU32, s, half);
    const wideT = widen(product === "unsignedBySigned" ? Simd.ExtendS32 : Simd.ExtendU32, t, half);
    const whole = simd(Simd.Mul32, wideS, wideT);
    if (product !== "low") return addAtBit0(before, whole);
    const top = shift(Simd.ShrU32, whole, 16);
    return before === CLEARED ? { upper: ZERO, low: top } : addAtBit0(before, top);
  });
}

function addProduct(accumulator: Accumulator, product: Product, s: Value, t: Value): Accumulator {
  // Microcode multiplies by zero to read the accumulator.
  if (s === ZERO || t === ZERO) return accumulator;
  const signed = product === "fraction" || product === "high";
  const sum = signed ? addSigned(accumulator, product, s, t) : { halves: addUnsigned(accumulator, product, s, t) };
  if (product === "high") return { ...sum, low: accumulator.low };
  if (!signed && product !== "low" && accumulator.low === ZERO) return { ...sum, low: simd(Simd.Mul16, s, t) };
  return { ...sum, low: simd(Simd.NarrowU16, sum.halves[0].low, sum.halves[1].low) };
}

function narrowUpper({ halves }: Accumulator, droppedBits: number): Value {
  const [first, second] = halves.map(({ upper }) => (droppedBits ? shift(Simd.ShrS32, upper, droppedBits) : upper));
  return simd(Simd.NarrowS16, first, second);
}

function clamped(accumulator: Accumulator, clamp: Clamp): Value {
  if (clamp === "signed") return narrowUpper(accumulator, 0);
  // 0 or -1 where the upper part fits in 16 bits.
  const excess = narrowUpper(accumulator, 15);
  const over = simd(Simd.GtS16, excess, ZERO);
  if (clamp === "unsigned") return simd(Simd.Or, simd(Simd.MaxS16, narrowUpper(accumulator, 0), ZERO), over);
  return simd(Simd.AndNot, simd(Simd.Or, accumulator.low, over), simd(Simd.GtS16, MINUS_ONE, excess));
}

const FROM_ZERO: Accumulator = { halves: [CLEARED, CLEARED], low: ZERO };
const FROM_HALF: Accumulator = { halves: [ROUNDING, ROUNDING], low: splat(0x80008000 | 0) };

function multiply({ product, clamp, accumulates }: Multiply): Translator {
  const fresh = product === "fraction" ? FROM_HALF : FROM_ZERO;
  return (block, op) => {
    const s = block.vector(op.rd);
    const t = selected(block, op);
    const accumulator = addProduct(accumulates ? current(block) : fresh, product, s, t);
    for (const half of HALVES) block.write(upperOffset(half), accumulator.halves[half].upper);
    block.write(Layout.AccumulatorLow, accumulator.low);
    accumulators.set(block, accumulator);
    let result = clamped(accumulator, clamp);
    // One product alone cannot overflow the low clamp, and one instruction rounds and clamps a fraction.
    if (!accumulates && clamp === "low") result = accumulator.low;
    if (!accumulates && clamp === "signed" && product === "fraction") result = simd(Simd.Q15MulRound16, s, t);
    block.setVector(op.vd, result);
  };
}

function accumulatorPart(accumulator: Accumulator, element: number): Value {
  const [first, second] = accumulator.halves;
  if (element === 8) return narrowUpper(accumulator, 16);
  if (element === 9) return simd(Simd.NarrowU16, low16(first.upper), low16(second.upper));
  return element === 10 ? accumulator.low : ZERO;
}

export const MULTIPLY_TRANSLATORS: Translators = {
  ...Object.fromEntries(MULTIPLIES.map((row) => [row.mnemonic, multiply(row)])),
  vsar: (block, op) => block.setVector(op.vd, accumulatorPart(current(block), op.element)),
};
