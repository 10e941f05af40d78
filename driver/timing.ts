import type { AudioSpec, TvType } from "./config.js";
import { align16, f32, s16 } from "./cpu.js";
import type { Game } from "./games/game.js";

const VI_CLOCK: Record<TvType, number> = { ntsc: 48_681_812, pal: 49_656_530, mpal: 48_628_316 };
const RETRACE_RATE: Record<TvType, number> = { ntsc: 60, pal: 50, mpal: 60 };

/** The rate that tunings assume. */
const NOMINAL_RATE = 32000;

/** The most samples that DMEM holds for one side, and so the longest tick. */
export const MAX_TICK_SAMPLES = 208;

/** VI clocks per sample. */
export function dacPeriod(tv: TvType, sampleRate: number): number {
  return Math.trunc(f32(f32(f32(VI_CLOCK[tv]) / sampleRate) + 0.5));
}

// Original: AudioBufferParameters
/** How a spec divides time. A task makes one AI buffer, in several ticks; scripts and envelopes advance once a tick. */
export class Timing {
  retracesPerTask = 1;
  ticksPerTask = 0;
  /** Buffer lengths in stereo samples. */
  targetSamples = 0;
  minSamples = 0;
  maxSamples = 0;
  tickSamples = 0;

  /** The tempo at which every driver tick is a sequence tick. */
  maxTempo = 0;
  /** Times the tempo, gives sequence ticks per output sample. */
  ticksPerSample = 0;
  pitchScale = 0;
  envelopeTimeScale = 0;
  quickFadeStep = 0;

  /** The game's estimate of a retrace is a little off, and so decides the true tempo. */
  applySpec({ sampleRate, retracesPerTask }: AudioSpec, tv: TvType, { retraceMs, assumedTv = tv }: Game): void {
    const samples = align16(Math.trunc(sampleRate / RETRACE_RATE[assumedTv]));
    const ticks = Math.trunc((samples + 16) / MAX_TICK_SAMPLES) + 1;
    const dacRate = Math.trunc(VI_CLOCK[tv] / dacPeriod(tv, sampleRate));

    this.tickSamples = Math.trunc(samples / ticks) & ~7;
    this.maxTempo = s16(f32((ticks * 60_000) / retraceMs[assumedTv]));
    this.ticksPerSample = f32(f32((RETRACE_RATE[assumedTv] * ticks) / dacRate) / this.maxTempo);
    this.pitchScale = f32(NOMINAL_RATE / sampleRate);
    this.envelopeTimeScale = ticks / 4;
    this.quickFadeStep = f32(1 / ticks);

    this.retracesPerTask = retracesPerTask;
    this.ticksPerTask = ticks * retracesPerTask;
    this.targetSamples = samples * retracesPerTask;
    this.minSamples = (samples - 16) * retracesPerTask;
    this.maxSamples = (samples + 16) * retracesPerTask - (retracesPerTask > 1 ? 16 : 0);
  }
}
