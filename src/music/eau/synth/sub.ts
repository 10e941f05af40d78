import type { NoteEvent, SubVoice } from "../../../formats/eau/model.js";
import { EnvelopeRun } from "./envelope.js";
import type { Instrument, SoundingNote } from "./polyphony.js";
import { atVelocity, BLOCK_FRAMES, CYCLE, clamp, keyFrequency, NATIVE_RATE } from "./units.js";
import { Noise, SINE, WAVE_LENGTH, WAVE_SHIFT } from "./waves.js";

const { fround } = Math;

/** Noise, which all its notes share, through a band-pass filter for each note. The wheel does not move it. */
export class SubInstrument implements Instrument {
  readonly wheelCents = 0;
  readonly noise = new Float32Array(BLOCK_FRAMES);
  /** Room for a block, which the notes use in turn. */
  readonly filtered = new Float32Array(BLOCK_FRAMES);
  readonly level = new Float32Array(BLOCK_FRAMES);
  private readonly generator = new Noise();

  constructor(readonly voice: SubVoice) {}

  start(note: NoteEvent): SoundingNote {
    return new SubNote(this, note);
  }

  prepare(frames: number, sounding: boolean): void {
    if (sounding) this.generator.fill(this.noise, frames);
  }
}

class SubNote implements SoundingNote {
  private readonly envelope: EnvelopeRun;
  private readonly filters: BandPass[];

  constructor(
    private readonly instrument: SubInstrument,
    note: NoteEvent,
  ) {
    const { level, widthHz, stages } = instrument.voice;
    const [soft, loud] = widthHz.map((hz) => fround(clamp(hz / NATIVE_RATE, 0.000001, 0.499)));
    const width = atVelocity([soft, loud], note.velocity);
    this.envelope = new EnvelopeRun(level, note.velocity, note.holdMs);
    this.filters = Array.from({ length: stages }, () => new BandPass(keyFrequency(note.key), width));
  }

  get finished(): boolean {
    return this.envelope.finished;
  }

  release(): void {
    this.envelope.release();
  }

  render(out: Float32Array, frames: number): void {
    if (this.envelope.silenced) return;
    const { noise, filtered, level, voice } = this.instrument;
    filtered.set(noise.subarray(0, frames));
    for (const filter of this.filters) filter.apply(filtered, frames);
    this.envelope.fill(level, frames);
    for (let frame = 0; frame < frames; frame++) out[frame] += filtered[frame] * voice.gain * level[frame];
  }
}

/** The narrow band-pass of Smith's "The Scientist and Engineer's Guide to Digital Signal Processing", 19-7. */
class BandPass {
  private readonly forward: Float32Array;
  private readonly feedback: Float32Array;
  /** The last two inputs and the last two outputs. */
  private readonly history = new Float32Array(4);

  /** Both are in cycles a frame. */
  constructor(centre: number, width: number) {
    const radius = fround(1 - fround(3 * width));
    const squared = fround(radius * radius);
    const cosine = tableCosine(centre);
    const resonance = fround(2 * radius * cosine);
    const k = fround(fround(fround(1 - resonance) + squared) / fround(2 - 2 * cosine));
    this.forward = Float32Array.of(1 - k, 2 * fround(k - radius) * cosine, squared - k);
    this.feedback = Float32Array.of(resonance, -squared);
  }

  apply(samples: Float32Array, frames: number): void {
    const [a0, a1, a2] = this.forward;
    const [b1, b2] = this.feedback;
    let [x1, x2, y1, y2] = this.history;
    for (let frame = 0; frame < frames; frame++) {
      const x = samples[frame];
      const input = fround(fround(fround(a0 * x) + fround(a1 * x1)) + fround(a2 * x2));
      samples[frame] = fround(input + fround(b1 * y1)) + fround(b2 * y2);
      x2 = x1;
      x1 = x;
      y2 = y1;
      y1 = samples[frame];
    }
    this.history.set([x1, x2, y1, y2]);
  }
}

/** The cosine of `cycles`, interpolated from Egg's sine. For low notes the filter magnifies its last bit. */
function tableCosine(cycles: number): number {
  const turn = fround(2 * Math.PI);
  const phase = fround((fround(fround(turn * cycles) + turn / 4) * CYCLE) / turn);
  const index = phase >>> WAVE_SHIFT;
  const share = phase / 2 ** WAVE_SHIFT - index;
  return fround(fround(SINE[index] * (1 - share)) + fround(SINE[(index + 1) % WAVE_LENGTH] * share));
}
