import type { Channel, Eau, NoteEvent, Voice, WheelEvent } from "../../formats/eau/model.js";
import { VOICES_PER_CHANNEL } from "../../formats/eau/read/limits.js";
import { EnvelopeRun } from "./synth/envelope.js";
import { FRAMES_PER_MS } from "./synth/units.js";

/** A note that is heard, with its Note Off and the end of the song worked into its hold. */
export interface HeardNote extends NoteEvent {
  /** How many of the channel's wheel events come before it. */
  wheelIndex: number;
  /** When its Note Off came, after which the wheel no longer moves it. */
  releasedMs?: number;
}

export interface Track {
  channel: Channel;
  notes: HeardNote[];
  /** Empty for the voices that ignore the wheel. */
  wheel: WheelEvent[];
  /** Notes that Egg leaves out because all the channel's voices are busy. */
  droppedNotes: number;
}

/** How long a note lasts before the post stages. */
export interface Span {
  /** Until its level starts to fall away. */
  heldMs: number;
  soundingMs: number;
}

/** Sorts a file's events into the notes of each channel that has any. */
export function tracksOf(eau: Eau): Track[] {
  return eau.channels.map((channel) => trackOf(eau, channel)).filter(({ notes }) => notes.length > 0);
}

export function spanOf(voice: Voice, note: NoteEvent): Span {
  switch (voice.mode) {
    case "trivial": {
      const heldMs = Math.max(note.holdMs, voice.minimumHoldMs);
      return { heldMs, soundingMs: heldMs + voice.releaseMs + 1 };
    }
    case "drum":
      return { heldMs: 0, soundingMs: voice.drums.get(note.key)?.sound.lengthMs ?? 0 };
    default: {
      const level = new EnvelopeRun(voice.level, note.velocity, note.holdMs);
      return { heldMs: level.heldFrames / FRAMES_PER_MS, soundingMs: Math.ceil(level.frames / FRAMES_PER_MS) };
    }
  }
}

/** How long anything that starts at `ms` can be heard: until the end of the fade, unless the song loops. */
export function msLeft({ loop, lengthMs, fadeMs }: Eau, ms: number): number {
  return loop ? Number.POSITIVE_INFINITY : lengthMs + fadeMs - ms;
}

/** How far the wheel bends a voice, in cents. */
export function wheelRange(voice: Voice): number {
  return "wheelCents" in voice ? voice.wheelCents : 0;
}

function trackOf(eau: Eau, channel: Channel): Track {
  const { voice } = channel;
  const track: Track = { channel, notes: [], wheel: [], droppedNotes: 0 };
  const voices = new Voices(voice);
  for (const [index, event] of eau.events.entries()) {
    if (event.channel !== channel.id) continue;
    if (event.kind === "release") voices.release(event.key, event.ms);
    else if (event.kind === "wheel") {
      if (wheelRange(voice) > 0) track.wheel.push(event);
    } else if (voice.mode !== "drum" || voice.drums.has(event.key)) {
      const ms = onsetWithinLoop(eau, event.ms, index);
      const holdMs = Math.min(event.holdMs, msLeft(eau, ms));
      const note = { ...event, ms, holdMs, wheelIndex: track.wheel.length };
      if (voice.mode === "drum" || voices.start(note)) track.notes.push(note);
      else track.droppedNotes++;
    }
  }
  return track;
}

/** A note at the very time of the loop point or of the loop's end moves a millisecond, to the side it belongs on. */
function onsetWithinLoop({ loop, lengthMs }: Eau, ms: number, eventIndex: number): number {
  return loop ? Math.max(0, Math.min(ms, (eventIndex < loop.event ? loop.ms : lengthMs) - 1)) : ms;
}

/** The notes that a tuned channel is sounding. */
class Voices {
  private sounding: { note: HeardNote; endMs: number }[] = [];

  constructor(private readonly voice: Voice) {}

  /** False if no voice is free. */
  start(note: HeardNote): boolean {
    this.sounding = this.sounding.filter(({ endMs }) => endMs > note.ms);
    if (this.sounding.length === VOICES_PER_CHANNEL) return false;
    this.sounding.push({ note, endMs: this.endOf(note) });
    return true;
  }

  release(key: number, ms: number): void {
    for (const entry of this.sounding) {
      const { note } = entry;
      if (note.key !== key || note.releasedMs !== undefined) continue;
      note.releasedMs = ms;
      note.holdMs = Math.min(note.holdMs, ms - note.ms);
      entry.endMs = this.endOf(note);
    }
  }

  private endOf(note: HeardNote): number {
    return note.ms + spanOf(this.voice, note).soundingMs;
  }
}
