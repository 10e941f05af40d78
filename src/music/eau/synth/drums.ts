import type { DrumVoice, Eau, EauEvent } from "../../../formats/eau/model.js";
import type { Sides, Source } from "./polyphony.js";
import { atVelocity, panGains } from "./units.js";

/** Egg has no limit. This one keeps a file of nothing but hits from taking hours. */
const MAX_OVERLAPPING_HITS = 256;

interface Hit {
  samples: Float32Array;
  position: number;
  gains: readonly number[];
}

/** Plays each hit to its end, whatever its hold time, Note Off or the wheel say. */
export class DrumKit implements Source {
  droppedNotes = 0;
  private hits: Hit[] = [];

  /** `pan` is the channel's, and absent in mono. */
  constructor(
    private readonly voice: DrumVoice,
    private readonly samplesOf: (sound: Eau) => Float32Array,
    private readonly pan: number | undefined,
  ) {}

  handle(event: EauEvent): void {
    if (event.kind !== "note") return;
    const drum = this.voice.drums.get(event.key);
    if (!drum) return;
    if (this.hits.length >= MAX_OVERLAPPING_HITS) {
      this.droppedNotes++;
      return;
    }
    const trim = atVelocity(drum.trim, event.velocity);
    const gains = this.pan === undefined ? [trim] : panGains(drum.pan + this.pan).map((gain) => gain * trim);
    this.hits.push({ samples: this.samplesOf(drum.sound), position: 0, gains });
  }

  render(sides: Sides, frames: number): void {
    for (const hit of this.hits) {
      const { samples, position } = hit;
      const count = Math.min(frames, samples.length - position);
      for (const [side, out] of sides.entries()) {
        const gain = hit.gains[side];
        for (let frame = 0; frame < count; frame++) out[frame] += samples[position + frame] * gain;
      }
      hit.position += count;
    }
    this.hits = this.hits.filter((hit) => hit.position < hit.samples.length);
  }
}
