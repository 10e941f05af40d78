/** What the computational vector instructions do, one lane at a time. */

import type { Execute, Operation } from "./operation.js";
import { Flag, LANES, type State } from "./state.js";

/** Takes signed operands, and gives the lane of `vd`. `i` indexes the accumulator and flags. */
type LaneRule = (s: number, t: number, state: State, i: number, op: Operation) => number;

/** For each element, the bits of a lane's number that do not count in choosing its lane of `vt`. */
const SPANS = [0, 0, 1, 1, 3, 3, 3, 3, 7, 7, 7, 7, 7, 7, 7, 7];

/** The lane of `vt` that goes with `lane`: itself, or one of each pair, of each half, or of all eight. */
export function selectedLane(element: number, lane: number): number {
  return (lane & ~SPANS[element]) | (element & SPANS[element]);
}

/** Lanes that share one of `vt` read it before the first of them is written, as `vt` may be `vd`. */
function eachLane(rule: LaneRule, toLow = false): Execute {
  return (state, op) => {
    const { vectors, accumulatorLow } = state;
    const span = SPANS[op.element];
    const vs = op.rd * LANES;
    const vt = op.rt * LANES + (~op.element & span);
    const vd = op.vd * LANES;
    for (let i = 0, t = 0; i < LANES; i++) {
      if ((i & span) === 0) t = vectors[vt + i];
      const result = rule(vectors[vs + i], t, state, i, op);
      vectors[vd + i] = result;
      if (toLow) accumulatorLow[i] = result;
    }
  };
}

/** For the instructions whose result also goes to the low accumulator. */
export function eachLaneToLow(rule: LaneRule): Execute {
  return eachLane(rule, true);
}

const unsigned = (value: number): number => value & 0xffff;
const saturate = (value: number): number => Math.max(-0x8000, Math.min(0x7fff, value));

function setFlag(state: State, flag: number, i: number, value: boolean): boolean {
  state.flags[flag][i] = value ? -1 : 0;
  return value;
}

const hasFlag = (state: State, flag: number, i: number): boolean => state.flags[flag][i] !== 0;

function clearVco(state: State, i: number): void {
  state.flags[Flag.Carry][i] = state.flags[Flag.NotEqual][i] = 0;
}

function accumulate(state: State, i: number, upper: number, low: number): void {
  const sum = state.accumulatorLow[i] + low;
  state.accumulatorLow[i] = sum;
  state.accumulatorUpper[i] += upper + (sum >> 16);
}

/** How a multiply reads its operands, and where in the accumulator their product goes. */
export type Product = "fraction" | "low" | "signedByUnsigned" | "unsignedBySigned" | "high";
/** Which part of the accumulator a multiply gives, and how that is clamped. */
export type Clamp = "signed" | "unsigned" | "low";

export interface Multiply {
  readonly product: Product;
  readonly clamp: Clamp;
  /** Otherwise the accumulator starts from 0, or from a half for a fraction. */
  readonly accumulates: boolean;
}

/** These are most of what a microcode does, so they have a loop of their own, which calls nothing. */
export function multiply({ product, clamp, accumulates }: Multiply): Execute {
  const sMask = product === "low" || product === "unsignedBySigned" ? 0xffff : -1;
  const tMask = product === "low" || product === "signedByUnsigned" ? 0xffff : -1;
  const rounding = product === "fraction" ? 0x8000 : 0;
  // The bit of the accumulator at which the product's lowest lands.
  const place = { low: -16, signedByUnsigned: 0, unsignedBySigned: 0, fraction: 1, high: 16 }[product];
  const givesLow = clamp === "low";
  const least = clamp === "unsigned" ? 0 : -0x8000;
  const [under, over] = clamp === "signed" ? [-0x8000, 0x7fff] : [0, -1];
  return (state, op) => {
    const { vectors, accumulatorUpper, accumulatorLow } = state;
    const span = SPANS[op.element];
    const vs = op.rd * LANES;
    const vt = op.rt * LANES + (~op.element & span);
    const vd = op.vd * LANES;
    for (let i = 0, t = 0; i < LANES; i++) {
      if ((i & span) === 0) t = vectors[vt + i] & tMask;
      const value = Math.imul(vectors[vs + i] & sMask, t);
      let upper = accumulates ? accumulatorUpper[i] : 0;
      let low = accumulates ? accumulatorLow[i] : rounding;
      low += place < 0 ? value >>> 16 : (value << place) & 0xffff;
      upper = (upper + (low >> 16) + (place < 0 ? 0 : value >> (16 - place))) | 0;
      accumulatorUpper[i] = upper;
      accumulatorLow[i] = low;
      vectors[vd + i] = upper > 0x7fff ? over : upper < least ? under : givesLow ? low : upper;
    }
  };
}

const quantized = (state: State, i: number): number => saturate(state.accumulatorUpper[i] >> 1) & ~15;

export const multiplyQuantized: Execute = eachLane((s, t, state, i) => {
  state.accumulatorUpper[i] = Math.imul(s, t) + (s * t < 0 ? 31 : 0);
  state.accumulatorLow[i] = 0;
  return quantized(state, i);
});

/** MPEG's mismatch control: makes bit 5 odd, towards zero. */
export const oddify: Execute = eachLane((_s, _t, state, i) => {
  const upper = state.accumulatorUpper[i];
  if (!(upper & 32) && (upper < 0 || upper >= 32)) state.accumulatorUpper[i] += upper < 0 ? 32 : -32;
  return quantized(state, i);
});

/** The number of `vs`, not its value, says where `vt` is added. */
export function round(whenNegative: boolean): Execute {
  return eachLane((_s, t, state, i, op) => {
    if (state.accumulatorUpper[i] < 0 === whenNegative) accumulate(state, i, op.rd & 1 ? t : 0, op.rd & 1 ? 0 : t);
    return saturate(state.accumulatorUpper[i]);
  });
}

export const readAccumulator: Execute = eachLane((_s, _t, state, i, { element }) => {
  if (element === 8) return state.accumulatorUpper[i] >> 16;
  if (element === 9) return state.accumulatorUpper[i];
  return element === 10 ? state.accumulatorLow[i] : 0;
});

/** `sign` is 1 to add and -1 to subtract. */
export function addWithCarry(sign: number): Execute {
  return eachLane((s, t, state, i) => {
    const term = t - state.flags[Flag.Carry][i];
    const sum = sign > 0 ? s + term : s - term;
    state.accumulatorLow[i] = sum;
    clearVco(state, i);
    return saturate(sum);
  });
}

export function addSettingCarry(sign: number): Execute {
  return eachLaneToLow((s, t, state, i) => {
    const sum = sign > 0 ? unsigned(s) + unsigned(t) : unsigned(s) - unsigned(t);
    setFlag(state, Flag.Carry, i, sum !== unsigned(sum));
    setFlag(state, Flag.NotEqual, i, sign < 0 && sum !== 0);
    return sum;
  });
}

export const applySign: Execute = eachLane((s, t, state, i) => {
  const value = Math.imul(Math.sign(s), t);
  state.accumulatorLow[i] = value;
  return saturate(value);
});

export const reservedSum: Execute = eachLane((s, t, state, i) => {
  state.accumulatorLow[i] = s + t;
  return 0;
});

/** The flags are those that a `VSUBC` of the low halves left, which decide between equal high halves. */
export function compare(holds: (s: number, t: number, carry: boolean, notEqual: boolean) => boolean): Execute {
  return eachLaneToLow((s, t, state, i) => {
    const result = holds(s, t, hasFlag(state, Flag.Carry, i), hasFlag(state, Flag.NotEqual, i));
    setFlag(state, Flag.Compare, i, result);
    setFlag(state, Flag.Clip, i, false);
    clearVco(state, i);
    return result ? s : t;
  });
}

export const merge: Execute = eachLaneToLow((s, t, state, i) => {
  clearVco(state, i);
  return hasFlag(state, Flag.Compare, i) ? s : t;
});

/** Clips `s` to `t`, or to `lowerBound` if their signs differ. */
function clip(s: number, t: number, lowerBound: number, state: State, i: number): number {
  const opposite = (s ^ t) < 0;
  const below = setFlag(state, Flag.Compare, i, opposite ? s <= lowerBound : t < 0);
  const above = setFlag(state, Flag.Clip, i, opposite ? t < 0 : s >= t);
  if (opposite) return below ? lowerBound : s;
  return above ? t : s;
}

export const clipHigh: Execute = eachLaneToLow((s, t, state, i) => {
  const opposite = setFlag(state, Flag.Carry, i, (s ^ t) < 0);
  setFlag(state, Flag.NotEqual, i, s !== (opposite ? 0 - t : t) && s !== ~t);
  setFlag(state, Flag.Extension, i, s === ~t);
  return clip(s, t, 0 - t, state, i);
});

export const clipOnesComplement: Execute = eachLaneToLow((s, t, state, i) => {
  clearVco(state, i);
  setFlag(state, Flag.Extension, i, false);
  return clip(s, t, ~t, state, i);
});

/** Finishes a `VCH` with the low halves, in the lanes that the high halves left undecided. */
export const clipLow: Execute = eachLaneToLow((s, t, state, i) => {
  const opposite = hasFlag(state, Flag.Carry, i);
  if (!hasFlag(state, Flag.NotEqual, i)) {
    const sum = unsigned(s) + unsigned(t);
    if (opposite) setFlag(state, Flag.Compare, i, hasFlag(state, Flag.Extension, i) ? sum <= 0x10000 : sum === 0);
    else setFlag(state, Flag.Clip, i, unsigned(s) >= unsigned(t));
  }
  clearVco(state, i);
  setFlag(state, Flag.Extension, i, false);
  if (opposite) return hasFlag(state, Flag.Compare, i) ? 0 - t : s;
  return hasFlag(state, Flag.Clip, i) ? t : s;
});

/** `VMOV` and the divides write one lane of `vd`, and all of `vt` to the low accumulator. */
export function oneLane(result: (state: State, op: Operation) => number): Execute {
  return (state, op) => {
    for (let i = 0; i < LANES; i++) state.accumulatorLow[i] = state.lane(op.rt, selectedLane(op.element, 7 - i));
    state.setLane(op.vd, op.rd, result(state, op));
  };
}

export const moveLane: Execute = oneLane((state, op) => state.lane(op.rt, selectedLane(op.element, op.rd & 7)));
