import type { ByVelocity, Envelope } from "../../../formats/eau/model.js";
import { atVelocity, FRAMES_PER_MS } from "./units.js";

interface Leg {
  frames: number;
  target: number;
}

export function constantEnvelope(value: number): Envelope {
  return { initial: [value, value], legs: [] };
}

export function mapEnvelope(envelope: Envelope, convert: (value: number) => number): Envelope {
  const both = ([soft, loud]: ByVelocity): ByVelocity => [Math.fround(convert(soft)), Math.fround(convert(loud))];
  const legs = envelope.legs.map(({ ms, value }) => ({ ms, value: both(value) }));
  return { ...envelope, initial: both(envelope.initial), legs };
}

function sameAtAnyVelocity({ initial, legs }: Envelope): boolean {
  return [initial, ...legs.flatMap(({ ms, value }) => [ms, value])].every(([soft, loud]) => soft === loud);
}

/** One note's way through an envelope. */
export class EnvelopeRun {
  private value: number;
  private readonly legs: Leg[];
  /** Index of the sustain leg, or -1. */
  private readonly sustain: number;
  private index = -1;
  private framesLeft = 0;
  private slope = 0;

  constructor(envelope: Envelope, noteVelocity: number, holdMs: number) {
    // Blending equal values can round a time down by a frame.
    const velocity = sameAtAnyVelocity(envelope) ? 0 : noteVelocity;
    const frames = (ms: number): number => Math.max(1, ms * FRAMES_PER_MS);
    this.value = atVelocity(envelope.initial, velocity);
    this.legs = envelope.legs.map(({ ms, value }) => ({
      frames: Math.max(1, Math.trunc(atVelocity([frames(ms[0]), frames(ms[1])], velocity))),
      target: atVelocity(value, velocity),
    }));
    this.sustain = envelope.sustainLeg ?? -1;
    if (this.sustain > 0) {
      const held = holdMs * FRAMES_PER_MS - totalFrames(this.legs.slice(0, this.sustain));
      this.legs[this.sustain].frames = Math.max(this.legs[this.sustain].frames, held);
    }
    this.startNextLeg();
  }

  get finished(): boolean {
    return this.index >= this.legs.length;
  }

  /** Whether, as a level, it has ended on zero. */
  get silenced(): boolean {
    return this.finished && (this.legs.at(-1)?.target ?? this.value) === 0;
  }

  /** From its start to its last point. */
  get frames(): number {
    return totalFrames(this.legs) + this.legs.length;
  }

  /** From its start to the end of its sustain, or 0 if it has none. */
  get heldFrames(): number {
    return totalFrames(this.legs.slice(0, this.sustain + 1));
  }

  /** Ends the sustain. The legs before it still run their course. */
  release(): void {
    if (this.index === this.sustain) this.framesLeft = 1;
    else if (this.index < this.sustain) this.legs[this.sustain].frames = 1;
  }

  fill(out: Float32Array, frames: number): void {
    let frame = 0;
    while (frame < frames && !this.finished) {
      const end = Math.min(frames, frame + this.framesLeft);
      this.framesLeft -= end - frame;
      let { value } = this;
      for (const { slope } = this; frame < end; frame++) {
        out[frame] = value;
        value = Math.fround(value + slope);
      }
      this.value = value;
      // Deliberate: each leg holds its end value for a frame, so it lasts a frame longer than stated.
      if (frame < frames) {
        out[frame++] = value;
        this.startNextLeg();
      }
    }
    out.fill(this.value, frame, frames);
  }

  private startNextLeg(): void {
    this.index++;
    if (this.finished) return;
    const { frames, target } = this.legs[this.index];
    this.framesLeft = frames;
    this.slope = Math.fround(Math.fround(target - this.value) / frames);
  }
}

function totalFrames(legs: readonly Leg[]): number {
  return legs.reduce((sum, leg) => sum + leg.frames, 0);
}
