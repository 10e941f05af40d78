/** A second-order section: y = b0 x + b1 x' + b2 x'' - a1 y' - a2 y''. */
export interface Biquad {
  b0: number;
  b1: number;
  b2: number;
  a1: number;
  a2: number;
}

// BS.1770 gives coefficients for 48 kHz only. These are the analogue filters whose bilinear transform they are.
const STANDARD_RATE = 48_000;
const SHELF = { hertz: 1681.974450955533, q: 0.7071752369554196, gainDb: 3.999843853973347 };
const SHELF_BAND_EXPONENT = 0.4996667741545416;
const HIGH_PASS = { hertz: 38.13547087602444, q: 0.5003270373238773 };

const UNFILTERED: Biquad = { b0: 1, b1: 0, b2: 0, a1: 0, a2: 0 };

/** The two stages of the K filter at any rate. One whose corner the rate cannot hold is left out. */
export function kWeighting(sampleRate: number): [Biquad, Biquad] {
  return [
    sampleRate > 2 * SHELF.hertz ? shelf(sampleRate) : UNFILTERED,
    sampleRate > 2 * HIGH_PASS.hertz ? highPass(sampleRate) : UNFILTERED,
  ];
}

function shelf(sampleRate: number): Biquad {
  const { k, a0, a1, a2 } = poles(SHELF, sampleRate);
  const high = 10 ** (SHELF.gainDb / 20);
  const band = (high ** SHELF_BAND_EXPONENT * k) / SHELF.q;
  return { b0: (high + band + k * k) / a0, b1: (2 * (k * k - high)) / a0, b2: (high - band + k * k) / a0, a1, a2 };
}

/** The standard's numerator is not normalised. The slight gain that this leaves is kept the same at every rate. */
function highPass(sampleRate: number): Biquad {
  const { a0, a1, a2 } = poles(HIGH_PASS, sampleRate);
  const gain = poles(HIGH_PASS, STANDARD_RATE).a0 / a0;
  return { b0: gain, b1: -2 * gain, b2: gain, a1, a2 };
}

function poles({ hertz, q }: typeof HIGH_PASS, sampleRate: number): Record<"k" | "a0" | "a1" | "a2", number> {
  const k = Math.tan((Math.PI * hertz) / sampleRate);
  const a0 = 1 + k / q + k * k;
  return { k, a0, a1: (2 * (k * k - 1)) / a0, a2: (1 - k / q + k * k) / a0 };
}
