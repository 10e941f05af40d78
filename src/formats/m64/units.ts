// Operands that Super Mario 64 and Ocarina of Time measure differently.

import { decayIndexFor } from "../../data/envelope.js";

/** Envelopes and vibrato advance this often in a second. */
const SM64_UPDATE_RATE = 240;
const OOT_UPDATE_RATE = 180;

const FULL_ENVELOPE = 32767;
const RELEASE_STEP = 24;

/** Super Mario 64's vibrato reaches 120/127 of an octave each way at a depth of 1; Ocarina of Time's spans 2. */
const VIBRATO_SPAN = (2 ** (120 / 127) - 2 ** (-120 / 127)) / 2;

export type Conversion = (value: number) => number;

/** Ocarina of Time squares its volumes and Super Mario 64 does not. `unity` is the value that changes nothing. */
export const level =
  (unity: number): Conversion =>
  (value) =>
    Math.round(Math.sqrt(Math.max(value, 0) * unity));

export const vibratoRate: Conversion = (value) => Math.round((value * SM64_UPDATE_RATE) / OOT_UPDATE_RATE);
export const vibratoTime: Conversion = (value) => Math.round((value * OOT_UPDATE_RATE) / SM64_UPDATE_RATE);
export const vibratoDepth: Conversion = (value) => Math.round(value * VIBRATO_SPAN);

/** The rate that reaches silence in the same time. At 0 neither game fades. */
export const releaseRate: Conversion = (value) =>
  value && decayIndexFor(FULL_ENVELOPE / (RELEASE_STEP * value * SM64_UPDATE_RATE));

/** Super Mario 64 takes this share of the envelope before squaring it, and Ocarina of Time after. */
export const sustain: Conversion = (value) => Math.ceil((value * value) / 256);
