// How the driver's numbers relate to a score's. Timings are those of NTSC at 32 kHz.

import { frameSeconds } from "../../ai/timing.js";
import { TICKS_PER_BEAT } from "../../driver/index.js";

const UPDATES_PER_FRAME = 3;
/** The driver runs at most one tick an update, and takes that to be this many a minute. */
const MOST_TICKS_PER_MINUTE = 10770;

export const TEMPO_CEILING = Math.floor(MOST_TICKS_PER_MINUTE / TICKS_PER_BEAT);

/** Ticks a second. The driver's idea of a frame is slightly short, so this is 0.012% below what the tempo says. */
export const TRUE_TICK_RATE_AT_CEILING =
  (UPDATES_PER_FRAME / frameSeconds("ntsc")) * ((TEMPO_CEILING * TICKS_PER_BEAT) / MOST_TICKS_PER_MINUTE);

/** Expression and pan weight count in 128ths. */
export const FULL_SCALE = 128;

/** The operand of `vibdepth` that swings the pitch by 50 cents either way. */
export const FULL_MODULATION_DEPTH = 15;
