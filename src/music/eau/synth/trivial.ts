import type { NoteEvent, TrivialVoice } from "../../../formats/eau/model.js";
import type { Instrument, SoundingNote } from "./polyphony.js";
import { atVelocity, FRAMES_PER_MS } from "./units.js";

export function trivialInstrument(voice: TrivialVoice): Instrument {
  return { wheelCents: voice.wheelCents, start: (note) => new SquareNote(voice, note) };
}

/** A square wave that starts at full level, holds, and fades in a straight line. */
class SquareNote implements SoundingNote {
  private readonly minimumHold: number;
  private readonly fade: number;
  private hold: number;
  private level: number;
  private age = 0;
  private phase = 0;

  constructor(voice: TrivialVoice, note: NoteEvent) {
    this.minimumHold = Math.max(1, voice.minimumHoldMs * FRAMES_PER_MS);
    this.hold = Math.max(this.minimumHold, note.holdMs * FRAMES_PER_MS);
    this.level = atVelocity(voice.level, note.velocity);
    this.fade = this.level / Math.max(1, voice.releaseMs * FRAMES_PER_MS);
  }

  get finished(): boolean {
    return this.level <= 0;
  }

  release(): void {
    this.hold = Math.min(this.hold, Math.max(this.minimumHold, this.age));
  }

  render(out: Float32Array, frames: number, step: number): void {
    for (let frame = 0; frame < frames; frame++) {
      if (this.age++ >= this.hold) this.level -= this.fade;
      if (this.finished) return;
      this.phase = (this.phase + step) | 0;
      out[frame] += this.phase < 0 ? this.level : -this.level;
    }
  }
}
