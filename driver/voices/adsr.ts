import { bitsOfFloat, f32, type Memory, s16 } from "../cpu.js";
import { DriverFault } from "../fault.js";
import type { Timing } from "../timing.js";

export const AdsrState = {
  Disabled: 0,
  Initial: 1,
  Loop: 2,
  Fade: 3,
  Hang: 4,
  /** The note has ended: falling at its release rate, as far as the sustain level. */
  Decay: 5,
  Sustain: 6,
  /** Falling to silence. */
  Release: 7,
} as const;

/** Values of a point's time that are commands. */
const Point = { Disable: 0, Hang: -1, GoTo: -2, Restart: -3 } as const;

export const POINT_BYTES = 4;
const SUSTAIN_TICKS = 128;
const INAUDIBLE = f32(0.00001);

/** The ADSR follows an envelope of (time, level) points in RDRAM while a note is held, and then falls in a straight line. */
export class Adsr {
  state: number = AdsrState.Disabled;
  /** A state that takes over at the end of the next tick, or `Disabled` for none. */
  pendingState: number = AdsrState.Disabled;
  envelope = 0;
  pointIndex = 0;
  ticksLeft = 0;
  level = 0;
  step = 0;
  fadeOutStep = 0;
  sustainLevel = 0;

  // Original: Audio_AdsrInit (MM: AudioEffects_InitAdsr)
  start(envelope: number): void {
    this.state = AdsrState.Initial;
    this.pendingState = AdsrState.Disabled;
    this.envelope = envelope;
    this.ticksLeft = this.level = this.sustainLevel = 0;
  }

  /** `fadeOutStep` and `sustainLevel` must be set. */
  decay(): void {
    if (this.pendingState !== AdsrState.Release) this.pendingState = AdsrState.Decay;
  }

  /** Falls from full level within a frame. */
  release(timing: Timing): void {
    this.fadeOutStep = timing.quickFadeStep;
    this.pendingState = AdsrState.Release;
  }

  // Original: Audio_AdsrUpdate (MM: AudioEffects_UpdateAdsr)
  tick(memory: Memory, timing: Timing): void {
    if (this.state === AdsrState.Disabled) return;
    if (this.state === AdsrState.Initial) this.pointIndex = 0;
    if (this.state <= AdsrState.Loop) this.readPoint(memory, timing);

    if (this.state === AdsrState.Fade) {
      this.level = f32(this.level + this.step);
      this.ticksLeft = s16(this.ticksLeft - 1);
      if (this.ticksLeft <= 0) this.state = AdsrState.Loop;
    } else if (this.state === AdsrState.Sustain) {
      if (--this.ticksLeft === 0) this.state = AdsrState.Release;
    } else if (this.state >= AdsrState.Decay) {
      this.fall();
    }

    if (this.pendingState !== AdsrState.Disabled) this.state = this.pendingState;
    this.pendingState = AdsrState.Disabled;
  }

  private fall(): void {
    this.level = f32(this.level - this.fadeOutStep);
    if (this.state === AdsrState.Decay && this.sustainLevel !== 0) {
      if (!(this.level < this.sustainLevel)) return;
      this.level = this.sustainLevel;
      this.ticksLeft = SUSTAIN_TICKS;
      this.state = AdsrState.Sustain;
    } else if (this.level < INAUDIBLE) {
      this.level = 0;
      this.state = AdsrState.Disabled;
    }
  }

  private readPoint(memory: Memory, timing: Timing): void {
    const point = this.followJumps(memory);
    const time = memory.s16(point);
    if (time <= Point.Disable && time >= Point.Restart) {
      this.state =
        time === Point.Disable ? AdsrState.Disabled : time === Point.Hang ? AdsrState.Hang : AdsrState.Initial;
      return;
    }
    const amplitude = f32(memory.s16(point + 2) / 32767);
    this.ticksLeft = s16(f32(time * timing.envelopeTimeScale)) || 1;
    this.step = f32(f32(f32(amplitude * amplitude) - this.level) / this.ticksLeft);
    this.pointIndex = (this.pointIndex + 1) & 0xff;
    this.state = AdsrState.Fade;
  }

  private followJumps(memory: Memory): number {
    for (let jumps = 0; jumps <= 0x100; jumps++) {
      const point = this.envelope + this.pointIndex * POINT_BYTES;
      if (memory.s16(point) !== Point.GoTo) return point;
      this.pointIndex = memory.u8(point + 3);
    }
    throw new DriverFault("bad-envelope", "the note's envelope jumps in a circle without ever taking time");
  }
}

export const DECAY_TABLE_BYTES = 256 * 4;

const FASTEST_DECAYS = [0.75, 0.66, 0.5, 0.33, 0.25];

// Original: AudioHeap_CalculateAdsrDecay
/** How many frames a note takes to fall from full level at a release rate. */
function decayFrames(rate: number): number {
  if (rate > 250) return f32(FASTEST_DECAYS[rate - 251]);
  if (rate >= 128) return 251 - rate;
  if (rate >= 16) return 4 * (143 - rate);
  return rate === 0 ? Number.POSITIVE_INFINITY : 60 * (23 - rate);
}

// Original: AudioHeap_InitAdsrDecayTable
/** The table gives the fall per tick for each release rate. It is in RDRAM because too long a command list overwrites it. */
export function writeAdsrDecayTable(memory: Memory, table: number, timing: Timing): void {
  for (let rate = 0; rate < 256; rate++)
    memory.set32(table + 4 * rate, bitsOfFloat(timing.quickFadeStep / decayFrames(rate)));
}
