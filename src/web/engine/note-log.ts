import { type Layer, Sound, soundOf } from "../../../driver/index.js";
import type { Observer } from "../../../harness/machine.js";
import { MIDI_KEY_OF_NOTE_0 } from "../../data/font.js";

/** Far more than any song has, and few enough to hold. */
const MAX_NOTES = 500_000;

export interface Tone {
  /** A MIDI key if it is pitched, or else the number of a drum or effect. */
  key: number;
  pitched: boolean;
}

export interface PlayedNote extends Tone {
  /** In frames. */
  start: number;
  end: number;
  channel: number;
  velocity: number;
}

export function toneOf(layer: Layer): Tone {
  const pitched = soundOf(layer) >= Sound.FirstInstrument;
  return { key: pitched ? layer.key + MIDI_KEY_OF_NOTE_0 : layer.key, pitched };
}

/** Collects notes as they end. */
export class NoteLog implements Observer {
  private readonly held = new Map<Layer, Omit<PlayedNote, "end">>();
  private ended: PlayedNote[] = [];
  private count = 0;

  constructor(private readonly now: () => number) {}

  noteStarted(layer: Layer): void {
    this.noteEnded(layer);
    if (++this.count > MAX_NOTES) return;
    const { channel, velocity } = layer;
    this.held.set(layer, { ...toneOf(layer), start: this.now(), channel: channel.index, velocity });
  }

  noteEnded(layer: Layer): void {
    const note = this.held.get(layer);
    if (note) this.ended.push({ ...note, end: Math.max(this.now(), note.start + 1) });
    this.held.delete(layer);
  }

  endAll(): void {
    for (const layer of this.held.keys()) this.noteEnded(layer);
  }

  /** The notes that have ended since the last call. */
  take(): PlayedNote[] {
    const { ended } = this;
    this.ended = [];
    return ended;
  }
}
