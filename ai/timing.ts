export const TV_TYPES = ["ntsc", "pal", "mpal"] as const;
export type TvType = (typeof TV_TYPES)[number];

/** The video clock in Hz. The DAC divides it, so it is the AI's unit of time. */
export const VI_CLOCK_RATE: Readonly<Record<TvType, number>> = {
  ntsc: 48_681_812,
  pal: 49_656_530,
  mpal: 48_628_316,
};

/** Stereo frames a second for a value of DACRATE. Seldom a whole number. */
export function dacSampleRate(tv: TvType, dacRate: number): number {
  return VI_CLOCK_RATE[tv] / (dacRate + 1);
}

export function checkDuration(count: number, unit: string): void {
  if (!Number.isSafeInteger(count) || count < 0) {
    throw new RangeError(`Time advances by a whole number of ${unit}, 0 or more, not ${count}`);
  }
}

/** VI clocks from one retrace to the next. */
export const FRAME_CLOCKS: Readonly<Record<TvType, number>> = { ntsc: 813_722, pal: 994_714, mpal: 812_670 };

export function frameSeconds(tv: TvType): number {
  return FRAME_CLOCKS[tv] / VI_CLOCK_RATE[tv];
}
