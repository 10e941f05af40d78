/** Reciprocals and inverse square roots. The chip looks up 16 bits of each in a ROM, whose entries are computed here. */

import type { Execute } from "./operation.js";
import { oneLane } from "./vector-unit.js";

/** Takes the 9 bits after a number's leading 1, and the zeros before that 1. */
type Estimate = (mantissa: number, zeros: number) => number;

export const reciprocal: Estimate = (mantissa, zeros) => {
  const entry = Math.min((Math.floor(2 ** 34 / (512 + mantissa)) + 1) >> 8, 0x1ffff);
  return (entry << 14) >> (31 - zeros);
};

export const inverseSquareRoot: Estimate = (mantissa, zeros) => {
  const square = (512 + (mantissa & ~1)) >> (zeros & 1);
  const entry = (Math.ceil(2 ** 22 / Math.sqrt(square)) - 1) >> 1;
  return (entry << 14) >> ((31 - zeros) >> 1);
};

function quotient(estimate: Estimate, input: number): number {
  if (input === 0) return 0x7fffffff;
  if (input === -0x8000) return -0x10000;
  // Deliberate: below -32768 the chip takes the ones' complement, so the magnitude is 1 too small.
  const magnitude = input < -0x8000 ? ~input : Math.abs(input);
  const zeros = Math.clz32(magnitude);
  return estimate(((magnitude << zeros) >> 22) & 511, zeros) ^ (input >> 31);
}

/** A `long` divide takes the high half of its input from the `VRCPH` or `VRSQH` before it, if there was one. */
export function divide(estimate: Estimate, long: boolean): Execute {
  return oneLane((state, op) => {
    const low = state.lane(op.rt, op.element);
    const result = quotient(estimate, long && state.divideInLoaded ? (state.divideIn << 16) | (low & 0xffff) : low);
    state.divideInLoaded = false;
    state.divideOut = result >>> 16;
    return result;
  });
}

export const exchangeHighHalves: Execute = oneLane((state, op) => {
  state.divideIn = state.lane(op.rt, op.element) & 0xffff;
  state.divideInLoaded = true;
  return state.divideOut;
});
