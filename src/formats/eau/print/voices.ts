import type { Eau } from "../model.js";
import type { HeardNote } from "../notes.js";
import { type Recording, WINDOW_MS } from "./record.js";

/** As in both randomizers' audio specs. */
export const DRIVER_VOICES = 24;
/** The driver frees a voice a few updates after its sample ends. */
const VOICE_TURNAROUND_MS = 25;
/** A sound is cut only where it has fallen below this share of its highest level: -12 dB. */
const LOUDEST_CUT = 1 / 4;

interface Voice {
  recording: Recording;
  startMs: number;
  gain: number;
  /** Windows of the recording that pass in a millisecond. */
  pace: number;
}

/**
 * Shortens recordings until no note has to steal a voice, since a stolen voice starts late. Wherever too many sound,
 * the one with the quietest remainder is cut. Returns how many notes still find every voice busy.
 */
export function fitVoices(eau: Eau, recordings: readonly Recording[]): number {
  let sounding: Voice[] = [];
  let crowded = 0;
  for (const voice of voicesInOrder(eau, recordings)) {
    const windowOf = (other: Voice): number =>
      Math.max(0, Math.floor((voice.startMs - other.startMs - VOICE_TURNAROUND_MS) * other.pace));
    sounding = sounding.filter((other) => windowOf(other) < other.recording.ceilings.length);
    if (sounding.length >= DRIVER_VOICES && !cutQuietest(sounding, windowOf)) {
      if (voice.startMs <= eau.lengthMs) crowded++;
      sounding.shift();
    }
    sounding.push(voice);
  }
  return crowded;
}

function cutQuietest(sounding: readonly Voice[], windowOf: (voice: Voice) => number): boolean {
  const candidates = sounding.flatMap((voice) => {
    const { ceilings } = voice.recording;
    const level = ceilings[windowOf(voice)];
    return level < LOUDEST_CUT * ceilings[0] ? { voice, level: level * voice.gain } : [];
  });
  if (candidates.length === 0) return false;
  const { voice } = candidates.reduce((a, b) => (b.level < a.level ? b : a));
  voice.recording.ceilings.length = windowOf(voice);
  return true;
}

/** With a second pass of the loop, whose first notes meet the tails of the last. */
function voicesInOrder({ loop, lengthMs }: Eau, recordings: readonly Recording[]): Voice[] {
  const starts = ({ ms }: HeardNote): number[] => (loop && ms >= loop.ms ? [ms, ms + lengthMs - loop.ms] : [ms]);
  const voices = recordings.flatMap((recording) =>
    recording.take.members.flatMap(({ note }) => {
      const pace = 2 ** ((note.key - recording.take.model.note.key) / 12) / WINDOW_MS;
      return starts(note).map((startMs) => ({ recording, startMs, pace, gain: recording.gainAt(note.velocity) }));
    }),
  );
  return voices.sort((a, b) => a.startMs - b.startMs);
}
