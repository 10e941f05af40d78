import { DriverFault } from "../fault.js";
import type { Memory } from "../memory.js";
import { bitsOfFloat, f32, s16 } from "../numbers.js";
import type { Timing } from "../timing.js";

export const Stage = {
  Silent: 0,
  Start: 1,
  NextPoint: 2,
  Ramp: 3,
  Hold: 4,
  /** Falling at the release rate, as far as the sustain level. */
  Decay: 5,
  Sustain: 6,
  /** Falling to silence. */
  Release: 7,
} as const;

/** Times that are not times. */
const Point = { End: 0, Hold: -1, GoTo: -2, Restart: -3 } as const;

export const POINT_BYTES = 4;
const SUSTAIN_TICKS = 128;
const INAUDIBLE = f32(0.00001);

/** Follows a list of (time, level) points in RDRAM while a note is held, and falls in a straight line after it. */
export class Envelope {
  stage: number = Stage.Silent;
  /** A stage that takes over at the end of the next tick, or `Silent` for none. */
  pendingStage: number = Stage.Silent;
  points = 0;
  pointIndex = 0;
  ticksLeft = 0;
  level = 0;
  step = 0;
  fallStep = 0;
  sustainLevel = 0;

  start(points: number): void {
    this.stage = Stage.Start;
    this.pendingStage = Stage.Silent;
    this.points = points;
    this.ticksLeft = this.level = this.sustainLevel = 0;
  }

  /** `fallStep` and `sustainLevel` must be set. */
  decay(): void {
    if (this.pendingStage !== Stage.Release) this.pendingStage = Stage.Decay;
  }

  /** Falls from full level within a frame. */
  fadeQuickly(timing: Timing): void {
    this.fallStep = timing.quickFadeStep;
    this.pendingStage = Stage.Release;
  }

  tick(memory: Memory, timing: Timing): void {
    if (this.stage === Stage.Silent) return;
    if (this.stage === Stage.Start) this.pointIndex = 0;
    if (this.stage <= Stage.NextPoint) this.readPoint(memory, timing);

    if (this.stage === Stage.Ramp) {
      this.level = f32(this.level + this.step);
      this.ticksLeft = s16(this.ticksLeft - 1);
      if (this.ticksLeft <= 0) this.stage = Stage.NextPoint;
    } else if (this.stage === Stage.Sustain) {
      if (--this.ticksLeft === 0) this.stage = Stage.Release;
    } else if (this.stage >= Stage.Decay) {
      this.fall();
    }

    if (this.pendingStage !== Stage.Silent) this.stage = this.pendingStage;
    this.pendingStage = Stage.Silent;
  }

  private fall(): void {
    this.level = f32(this.level - this.fallStep);
    if (this.stage === Stage.Decay && this.sustainLevel !== 0) {
      if (!(this.level < this.sustainLevel)) return;
      this.level = this.sustainLevel;
      this.ticksLeft = SUSTAIN_TICKS;
      this.stage = Stage.Sustain;
    } else if (this.level < INAUDIBLE) {
      this.level = 0;
      this.stage = Stage.Silent;
    }
  }

  private readPoint(memory: Memory, timing: Timing): void {
    const point = this.followJumps(memory);
    const time = memory.s16(point);
    if (time <= Point.End && time >= Point.Restart) {
      this.stage = time === Point.End ? Stage.Silent : time === Point.Hold ? Stage.Hold : Stage.Start;
      return;
    }
    const amplitude = f32(memory.s16(point + 2) / 32767);
    this.ticksLeft = s16(f32(time * timing.envelopeTimeScale)) || 1;
    this.step = f32(f32(f32(amplitude * amplitude) - this.level) / this.ticksLeft);
    this.pointIndex = (this.pointIndex + 1) & 0xff;
    this.stage = Stage.Ramp;
  }

  private followJumps(memory: Memory): number {
    for (let jumps = 0; jumps <= 0x100; jumps++) {
      const point = this.points + this.pointIndex * POINT_BYTES;
      if (memory.s16(point) !== Point.GoTo) return point;
      this.pointIndex = memory.u8(point + 3);
    }
    throw new DriverFault("bad-envelope", "the note's envelope jumps in a circle without ever taking time");
  }
}

export const DECAY_TABLE_BYTES = 256 * 4;

const FASTEST_DECAYS = [0.75, 0.66, 0.5, 0.33, 0.25];

/** How many frames a note takes to fall from full level at a release rate. */
function decayFrames(rate: number): number {
  if (rate > 250) return f32(FASTEST_DECAYS[rate - 251]);
  if (rate >= 128) return 251 - rate;
  if (rate >= 16) return 4 * (143 - rate);
  return rate === 0 ? Number.POSITIVE_INFINITY : 60 * (23 - rate);
}

/** The table gives the fall per tick for each release rate. It is in RDRAM because too long a command list overwrites it. */
export function writeDecayTable(memory: Memory, table: number, timing: Timing): void {
  for (let rate = 0; rate < 256; rate++)
    memory.set32(table + 4 * rate, bitsOfFloat(timing.quickFadeStep / decayFrames(rate)));
}
