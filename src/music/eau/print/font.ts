import { toInt16 } from "../../../../common/wav/write.js";
import { envelopeFromStages } from "../../../data/envelope.js";
import { type CodeBook, type Font, MIDI_KEY_OF_NOTE_0, singleRegionInstrument, tuningFor } from "../../../data/font.js";
import { designCodeBook } from "../../../formats/vadpcm/design.js";
import { encodeSample } from "../../../formats/vadpcm/encode.js";
import { MICROCODE_PREDICTORS } from "../../../formats/vadpcm/frame.js";
import type { Track } from "../notes.js";
import { NATIVE_RATE } from "../synth/units.js";
import { type Recording, WINDOW_FRAMES } from "./record.js";

/** The driver fades every note in over its first update. This much silence in front lets the attack through whole. */
const LEAD_IN_FRAMES = 176;
/** The driver's resampler dulls the treble, by 2 dB at 8 kHz. This is the outer tap of a filter that undoes that. */
const TREBLE_LIFT = 0.14;
/** Just under full scale, as the decoder's error can overshoot. */
const SAMPLE_PEAK = 31_000;
/** A sample holds the whole note, so the driver is to play it at one level and never to fade it. */
const FLAT_ENVELOPE = envelopeFromStages([{ seconds: 0, level: 1 }]);
const NO_FADE = 0;

/** A recording as the driver will read it. */
export interface Print {
  recording: Recording;
  pcm: Int16Array;
  /** The gain that brings it back to its native level. */
  gain: number;
  /** Semitones by which its notes are written higher than they sound, to stay within the driver's range. */
  transposition: number;
}

export function makePrint(recording: Recording): Print {
  const { samples, ceilings, take } = recording;
  const length = Math.min(samples.length, ceilings.length * WINDOW_FRAMES);
  // A sound that was cut short must not end in a click.
  const fadeFrames = Math.min(WINDOW_FRAMES, length / 16);
  const shaped = new Float32Array(LEAD_IN_FRAMES + length);
  let peak = 0;
  for (let frame = 0; frame < length; frame++) {
    const neighbours = (frame > 0 ? samples[frame - 1] : 0) + (frame + 1 < length ? samples[frame + 1] : 0);
    const lifted = samples[frame] + TREBLE_LIFT * (2 * samples[frame] - neighbours);
    shaped[LEAD_IN_FRAMES + frame] = lifted * Math.min(1, (length - frame) / fadeFrames);
    peak = Math.max(peak, Math.abs(lifted));
  }
  const lowest = take.members.reduce((key, { note }) => Math.min(key, note.key), MIDI_KEY_OF_NOTE_0);
  return {
    recording,
    pcm: Int16Array.from(shaped, (sample) => toInt16((sample * SAMPLE_PEAK) / peak)),
    gain: (peak * 0x8000) / SAMPLE_PEAK,
    transposition: 12 * Math.ceil((MIDI_KEY_OF_NOTE_0 - lowest) / 12),
  };
}

/** An instrument for each print. Those of one channel share a code book, which keeps the font inside its cache. */
export function fontOf(prints: readonly Print[]): Font {
  const books = new Map<Track, CodeBook>();
  const instruments = prints.map(({ recording: { take }, pcm, transposition }) => {
    const book =
      books.get(take.track) ?? designBook(prints.filter((print) => print.recording.take.track === take.track));
    books.set(take.track, book);
    const tuning = tuningFor(NATIVE_RATE, take.model.note.key + transposition);
    return singleRegionInstrument({ sample: encodeSample(pcm, { book }), tuning }, FLAT_ENVELOPE, NO_FADE);
  });
  return { instruments, drums: [], effects: [] };
}

function designBook(prints: readonly Print[]): CodeBook {
  return designCodeBook(
    prints.map(({ pcm }) => pcm),
    MICROCODE_PREDICTORS,
    "adpcm",
  );
}
