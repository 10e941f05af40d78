import { type TvType, VI_CLOCK_RATE } from "../ai/timing.js";

/** VI clocks from one retrace to the next. */
export const FRAME_CLOCKS: Readonly<Record<TvType, number>> = { ntsc: 813_722, pal: 994_714, mpal: 812_670 };

export function frameSeconds(tv: TvType): number {
  return FRAME_CLOCKS[tv] / VI_CLOCK_RATE[tv];
}
