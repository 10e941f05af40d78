import type { UnderrunFill } from "./filler.js";
import type { AiMemory } from "./memory.js";
import type { AiAccessKind, AiRegister } from "./registers.js";
import type { TvType } from "./timing.js";

/**
 * Why the DAC put out a run of frames: they came from a `buffer`, or they are `leading` silence before the first
 * buffer, or filler during an `underrun`, or filler while DMA is `paused`.
 */
export type SampleSource = "buffer" | "leading" | "underrun" | "paused";

/** Each is called with the AI's clock at the event, and may read and write registers but not advance time. */
export interface AiListener {
  /** The first `frames` interleaved stereo frames of `samples` were played. The array is reused by the next call. */
  onSamples?(samples: Int16Array, frames: number, source: SampleSource): void;
  /** True whenever a buffer starts, false whenever STATUS is written. */
  onInterrupt?(raised: boolean): void;
  /** Frames from here on are at this rate, in Hz. */
  onRateChange?(sampleRate: number): void;
  /** The first tick of a gap, before its filler is handed on. */
  onUnderrun?(): void;
  /** For tracing. A write is reported before it takes effect. */
  onAccess?(kind: AiAccessKind, register: AiRegister, value: number): void;
}

export interface AiOptions extends AiListener {
  memory: AiMemory;
  /** Default `ntsc`. */
  tv?: TvType;
  /** Whether the carry out of address bit 12 arrives late, as on hardware. Default true. */
  lateCarry?: boolean;
  /** Default `decay`. */
  underrunFill?: UnderrunFill;
}
