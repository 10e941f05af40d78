import type { EauEvent, NoteEvent } from "../../../formats/eau/model.js";
import { VOICES_PER_CHANNEL } from "../../../formats/eau/read/limits.js";
import { keyStep, wheelCents } from "./units.js";

/** One buffer for mono, or left and right. */
export type Sides = readonly Float32Array[];

/** What makes a channel's sound, before its post stages. */
export interface Source {
  /** Notes left out because too many were sounding. */
  readonly droppedNotes: number;
  handle(event: EauEvent): void;
  /** Adds to buffers that hold silence. */
  render(sides: Sides, frames: number): void;
}

export interface SoundingNote {
  readonly finished: boolean;
  release(): void;
  /** Adds itself to `out`. `step` is the phase step of its key, with the wheel applied. */
  render(out: Float32Array, frames: number, step: number): void;
}

/** A kind of voice that plays notes at a pitch. */
export interface Instrument {
  readonly wheelCents: number;
  start(note: NoteEvent): SoundingNote;
  /** Makes the signals that its notes share, for the next `frames`. */
  prepare?(frames: number, sounding: boolean): void;
}

interface Slot {
  note: SoundingNote;
  /** Cleared by Note Off, after which the wheel no longer moves it. */
  key: number | undefined;
  step: number;
}

/** Egg adds slots in eights, and reuses a finished one only when all are taken. */
const SLOT_GROWTH = 8;

/** The notes of a TRIVIAL, FM or SUB channel. */
export class Polyphony implements Source {
  droppedNotes = 0;
  private readonly slots: Slot[] = [];
  private capacity = 0;
  private cents = 0;

  /** `gains` has one entry for each side. */
  constructor(
    private readonly instrument: Instrument,
    private readonly gains: readonly number[],
  ) {}

  handle(event: EauEvent): void {
    if (event.kind === "note") this.start(event);
    else if (event.kind === "release") this.release(event.key);
    else this.bend(wheelCents(this.instrument.wheelCents, event.position));
  }

  render(sides: Sides, frames: number): void {
    const { slots } = this;
    this.instrument.prepare?.(frames, slots.length > 0);
    if (slots.length === 0) return;
    const [mono] = sides;
    for (const { note, step } of slots) note.render(mono, frames, step);
    // Deliberate: slots are freed from the end, so a note whose envelope ends above zero sounds on under later ones.
    while (slots.at(-1)?.note.finished) slots.pop();

    for (let side = sides.length - 1; side >= 0; side--) {
      const out = sides[side];
      const gain = this.gains[side];
      for (let frame = 0; frame < frames; frame++) out[frame] = mono[frame] * gain;
    }
  }

  private start(event: NoteEvent): void {
    const index = this.freeSlot();
    if (index >= VOICES_PER_CHANNEL) this.droppedNotes++;
    else
      this.slots[index] = { note: this.instrument.start(event), key: event.key, step: keyStep(event.key, this.cents) };
  }

  private freeSlot(): number {
    if (this.slots.length < this.capacity) return this.slots.length;
    const finished = this.slots.findIndex(({ note }) => note.finished);
    if (finished >= 0) return finished;
    this.capacity = Math.min(this.capacity + SLOT_GROWTH, VOICES_PER_CHANNEL);
    return this.slots.length;
  }

  private release(key: number): void {
    for (const slot of this.slots) {
      if (slot.key !== key) continue;
      slot.note.release();
      slot.key = undefined;
    }
  }

  private bend(cents: number): void {
    this.cents = cents;
    for (const slot of this.slots) {
      if (slot.key !== undefined) slot.step = keyStep(slot.key, cents);
    }
  }
}
