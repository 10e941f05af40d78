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

/** For each element, the index in `vt` of each lane's operand. */
const SELECTIONS = Uint8Array.from({ length: 16 * LANES }, (_, at) => 7 - selectedLane(at >> 3, ~at & 7));

/** `vt` is read whole before any lane is written, as it may be `vd`. */
const selected = new Int16Array(LANES);

function select({ vectors }: State, op: Operation): void {
  const vt = op.rt * LANES;
  const selection = op.element * LANES;
  for (let i = 0; i < LANES; i++) selected[i] = vectors[vt + SELECTIONS[selection + i]];
}

function eachLane(rule: LaneRule): Execute {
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

function clampAccumulator(upper: number, low: number, kind: Clamp): number {
  if (upper > 0x7fff) return kind === "signed" ? 0x7fff : -1;
  if (kind === "unsigned") return Math.max(upper, 0);
  if (upper < -0x8000) return kind === "signed" ? -0x8000 : 0;
  return kind === "signed" ? upper : low;
}

/** These are most of what a microcode does, so they have a loop of their own. */
export function multiply({ product, clamp, accumulates }: Multiply): Execute {
  const sMask = product === "low" || product === "unsignedBySigned" ? 0xffff : -1;
  const tMask = product === "low" || product === "signedByUnsigned" ? 0xffff : -1;
  const rounding = product === "fraction" ? 0x8000 : 0;
  return (state, op) => {
    const { vectors, accumulatorUpper, accumulatorLow } = state;
    const vs = op.rd * LANES;
    const vd = op.vd * LANES;
    select(state, op);
    for (let i = 0; i < LANES; i++) {
      const value = Math.imul(vectors[vs + i] & sMask, selected[i] & tMask);
      let upper = accumulates ? accumulatorUpper[i] : 0;
      let low = accumulates ? accumulatorLow[i] : rounding;
      if (product === "high") upper += value;
      else if (product === "fraction") {
        upper += value >> 15;
        low += (value << 1) & 0xffff;
      } else low += product === "low" ? value >>> 16 : value;
      upper = (upper + (low >> 16)) | 0;
      accumulatorUpper[i] = upper;
      accumulatorLow[i] = low;
      vectors[vd + i] = clampAccumulator(upper, low, clamp);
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
    select(state, op);
    state.accumulatorLow.set(selected);
    state.setLane(op.vd, op.rd, result(state, op));
  };
}

export const moveLane: Execute = oneLane((state, op) => state.lane(op.rt, selectedLane(op.element, op.rd & 7)));
