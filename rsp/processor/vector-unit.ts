/** What the computational vector instructions do, one lane at a time. */

import type { Execute, Operation } from "./operation.js";
import { Flag, LANES, type State } from "./state.js";

/** Takes signed operands, and gives the lane of `vd`. `i` indexes the accumulator and flags. */
type LaneRule = (s: number, t: number, state: State, i: number, op: Operation) => number;

/** The lane of `vt` that goes with `lane`: itself, or one of each pair, of each half, or of all eight. */
export function selectedLane(element: number, lane: number): number {
  if (element < 2) return lane;
  const span = element < 4 ? 1 : element < 8 ? 3 : 7;
  return (lane & ~span) | (element & span);
}

/** `vt` is read whole before any lane is written, as it may be `vd`. */
const selected = new Int16Array(LANES);

function select(state: State, op: Operation): void {
  for (let lane = 0; lane < LANES; lane++) selected[7 - lane] = state.lane(op.rt, selectedLane(op.element, lane));
}

export function eachLane(rule: LaneRule): Execute {
  return (state, op) => {
    const { vectors } = state;
    select(state, op);
    for (let i = 0; i < LANES; i++) {
      vectors[op.vd * LANES + i] = rule(vectors[op.rd * LANES + i], selected[i], state, i, op);
    }
  };
}

/** For the instructions whose result also goes to the low accumulator. */
export function eachLaneToLow(rule: LaneRule): Execute {
  const execute = eachLane(rule);
  return (state, op, control) => {
    execute(state, op, control);
    for (let i = 0; i < LANES; i++) state.accumulatorLow[i] = state.vectors[op.vd * LANES + i];
  };
}

const unsigned = (value: number): number => value & 0xffff;
const clamp = (value: number): number => Math.max(-0x8000, Math.min(0x7fff, value));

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

function addProduct(state: State, i: number, product: Product, s: number, t: number): void {
  if (product === "fraction") accumulate(state, i, (s * t) >> 15, unsigned((s * t) << 1));
  else if (product === "high") accumulate(state, i, s * t, 0);
  else if (product === "low") accumulate(state, i, 0, Math.imul(unsigned(s), unsigned(t)) >>> 16);
  else accumulate(state, i, 0, product === "signedByUnsigned" ? s * unsigned(t) : unsigned(s) * t);
}

function clampedAccumulator(state: State, i: number, kind: Clamp): number {
  const upper = state.accumulatorUpper[i];
  if (kind === "signed") return clamp(upper);
  if (upper > 0x7fff) return 0xffff;
  if (kind === "unsigned") return Math.max(upper, 0);
  return upper < -0x8000 ? 0 : state.accumulatorLow[i];
}

export function multiply({ product, clamp, accumulates }: Multiply): Execute {
  return eachLane((s, t, state, i) => {
    if (!accumulates) {
      state.accumulatorUpper[i] = 0;
      state.accumulatorLow[i] = product === "fraction" ? 0x8000 : 0;
    }
    addProduct(state, i, product, s, t);
    return clampedAccumulator(state, i, clamp);
  });
}

const quantized = (state: State, i: number): number => clamp(state.accumulatorUpper[i] >> 1) & ~15;

export const multiplyQuantized: Execute = eachLane((s, t, state, i) => {
  state.accumulatorUpper[i] = s * t < 0 ? s * t + 31 : s * t;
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
    return clamp(state.accumulatorUpper[i]);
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
    return clamp(sum);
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
  return clamp(value);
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
    select(state, op);
    state.accumulatorLow.set(selected);
    state.setLane(op.vd, op.rd, result(state, op));
  };
}

export const moveLane: Execute = oneLane((state, op) => state.lane(op.rt, selectedLane(op.element, op.rd & 7)));
