import { plural } from "../../../../common/text.js";
import type { Eau } from "../../../formats/eau/model.js";
import type { HeardNote } from "../notes.js";
import { type Recording, WINDOW_MS } from "./record.js";

/** As in both randomizers' audio specs. */
const DRIVER_VOICES = 24;
/** The driver frees a voice in the frame after its sample ends, and notes move a little to reach their ticks. */
const VOICE_TURNAROUND_MS = 40;
/** No sound is cut until its note has been over for this long. */
const KEPT_RELEASE_MS = 50;

interface Voice {
  recording: Recording;
  startMs: number;
  gain: number;
  /** Windows of the recording that pass in a millisecond. */
  pace: number;
}

/**
 * Shortens recordings until no note has to steal a voice, since a stolen voice starts late. Wherever too many sound,
 * the one with the quietest remainder is cut. Returns warnings.
 */
export function fitVoices(eau: Eau, recordings: readonly Recording[]): string[] {
  const fullLengths = recordings.map(({ ceilings }) => ceilings.length);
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
  const cut = recordings.filter(({ ceilings }, index) => ceilings.length < fullLengths[index]).length;
  const warnings: string[] = [];
  if (cut > 0) warnings.push(`to need fewer voices, the tail is cut from ${plural(cut, "sample")}`);
  if (crowded > 0) warnings.push(`all ${DRIVER_VOICES} voices are busy at the start of ${plural(crowded, "note")}`);
  return warnings;
}

function cutQuietest(sounding: readonly Voice[], windowOf: (voice: Voice) => number): boolean {
  const candidates = sounding.flatMap((voice) => {
    const { ceilings, take } = voice.recording;
    const window = windowOf(voice);
    const isOver = window * WINDOW_MS >= take.model.span.heldMs + KEPT_RELEASE_MS;
    return isOver ? { voice, level: ceilings[window] * voice.gain } : [];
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
