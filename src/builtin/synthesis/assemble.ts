import { MAX_INSTRUMENTS } from "../../../driver/index.js";
import { decayIndexFor, envelopeFromStages } from "../../data/envelope.js";
import {
  type Drum,
  type Envelope,
  type Font,
  type Instrument,
  MIDI_KEY_OF_NOTE_0,
  singleRegionInstrument,
  type TunedSample,
  tuningFor,
} from "../../data/font.js";
import { INSTRUMENT, type InstrumentName, soundMark } from "../font/slots.js";
import { compressTogether } from "./compress.js";
import { KIT_STROKES, ORCHESTRA, type Stroke } from "./drums.js";
import { HITS, type HitName, recordHit } from "./percussion.js";
import type { Recording } from "./signal.js";
import { TIMBRES } from "./timbres.js";
import { recordTone } from "./tone.js";

type SoundName = keyof typeof TIMBRES | HitName;
type Patch = readonly [sound: SoundName, envelope: Envelope, releaseSeconds: number];

/** A recording with its compressed form. */
type Take = Recording & { tuned: TunedSample };

const ORCHESTRA_INSTRUMENTS = 16;
const EFFECTS = 64;
/** As in the games' orchestra, whose songs end rolls and damp cymbals by the length of the note. */
const ORCHESTRA_DRUM_RELEASE = 0.15;
/** MIDI files give drums very short notes and expect them to ring on. */
const KIT_RELEASE = 3;

const swelling = (seconds: number): Envelope => envelopeFromStages([{ seconds, level: 1 }]);
const HELD = swelling(0);

/** Follows an exponential fall, which halves in `halfLife` seconds, in four straight lines. */
function dying(halfLife: number): Envelope {
  const falls = [
    [1, 0.5],
    [1, 0.25],
    [1.5, 0.09],
    [3, 0],
  ].map(([halves, level]) => ({ seconds: halves * halfLife, level }));
  return envelopeFromStages([{ seconds: 0, level: 1 }, ...falls]);
}

const PATCHES: Record<InstrumentName, Patch> = {
  flute: ["flute", HELD, 0.12],
  oboe: ["oboe", HELD, 0.1],
  clarinet: ["clarinet", HELD, 0.1],
  bassoon: ["bassoon", HELD, 0.1],
  horn: ["horn", HELD, 0.15],
  trumpet: ["trumpet", HELD, 0.1],
  trombone: ["trombone", HELD, 0.12],
  tuba: ["tuba", HELD, 0.12],
  glockenspiel: ["glockenspiel", dying(0.6), 0.6],
  ocarina: ["ocarina", HELD, 0.12],
  strings: ["strings", HELD, 0.18],
  softStrings: ["strings", swelling(0.08), 0.28],
  pizzicato: ["pizzicato", dying(0.14), 0.2],
  piano: ["piano", dying(1.1), 0.2],
  harp: ["harp", dying(0.6), 0.6],
  marimba: ["marimba", dying(0.2), 0.25],
  organ: ["organ", HELD, 0.1],
  guitar: ["guitar", dying(0.6), 0.18],
  bass: ["bass", dying(1.1), 0.08],
  choir: ["choir", HELD, 0.28],
  pad: ["strings", swelling(0.3), 0.6],
  squareLead: ["square", HELD, 0.05],
  sawLead: ["saw", HELD, 0.05],
  bell: ["bell", dying(1.1), 1],
  electricPiano: ["electricPiano", dying(1.1), 0.15],
  harpsichord: ["harpsichord", dying(0.6), 0.12],
  vibraphone: ["vibraphone", dying(1.1), 0.4],
  saxophone: ["saxophone", HELD, 0.1],
  electricGuitar: ["saw", dying(2.5), 0.08],
  timpani: ["timpani", HELD, 0.8],
};

function recordEverything(): Record<SoundName, Take[]> {
  const sounds = [
    ...Object.entries(TIMBRES).map(([name, timbre]) => ({
      name,
      recordings: timbre.roots.map((key) => recordTone(timbre, key)),
    })),
    ...Object.entries(HITS).map(([name, hit]) => ({ name, recordings: [recordHit(hit)] })),
  ];
  const compressed = compressTogether(sounds.flatMap(({ recordings }) => recordings));
  const takes = sounds.map(({ name, recordings }) => [
    name,
    recordings.map((recording) => ({ ...recording, tuned: compressed.get(recording) })),
  ]);
  return Object.fromEntries(takes);
}

/** The first note of the upper of two neighbouring regions. */
function splitNote({ rootKey: lower = 0 }: Take, { rootKey: upper = 0 }: Take): number {
  return Math.round((lower + upper) / 2) - MIDI_KEY_OF_NOTE_0;
}

function instrumentOf(takes: readonly Take[], [, envelope, release]: Patch): Instrument {
  const middle = takes.length >> 1;
  const [low, normal, high] = [takes[middle - 1], takes[middle], takes[middle + 1]];
  const instrument = singleRegionInstrument(normal.tuned, envelope, decayIndexFor(release));
  if (low) Object.assign(instrument, { low: low.tuned, lowestNormalNote: splitNote(low, normal) });
  if (high) Object.assign(instrument, { high: high.tuned, highestNormalNote: splitNote(normal, high) - 1 });
  return instrument;
}

/** Synthesises and encodes the built-in font. Stored snapshots depend on every byte of it, so it must never change. */
export function synthesiseFont(): Font {
  const takes = recordEverything();
  const named: Instrument[] = [];
  for (const name of Object.keys(INSTRUMENT) as InstrumentName[]) {
    named[INSTRUMENT[name]] = instrumentOf(takes[PATCHES[name][0]], PATCHES[name]);
  }
  const drumOf = ([hit, semitones, pan]: Stroke, release: number): Drum => {
    const [{ tuned, sampleRate }] = takes[hit];
    const tuning = tuningFor(sampleRate * 2 ** (semitones / 12));
    return { sample: tuned.sample, tuning, pan, envelope: HELD, decayIndex: decayIndexFor(release) };
  };
  const kit = KIT_STROKES.map((stroke) => drumOf(stroke, KIT_RELEASE));
  return {
    instruments: Array.from(
      { length: MAX_INSTRUMENTS },
      (_, slot) => named[slot] ?? named[slot % ORCHESTRA_INSTRUMENTS],
    ),
    drums: [...ORCHESTRA.map((stroke) => drumOf(stroke, ORCHESTRA_DRUM_RELEASE)), ...kit],
    effects: Array.from({ length: EFFECTS }, (_, slot) => kit[slot % kit.length]),
  };
}

/** The name of each instrument and drum of the synthesised font, by `soundMark`. */
export function namesByMark({ instruments, drums }: Font): Record<string, string> {
  const names: Record<string, string> = {};
  for (const [key, slot] of Object.entries(INSTRUMENT)) {
    const { low, normal, high, decayIndex } = instruments[slot] as Instrument;
    const name = key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    for (const tuned of [low, normal, high]) if (tuned) names[soundMark(tuned, decayIndex)] = name;
  }
  [...ORCHESTRA, ...KIT_STROKES].forEach(([, , , name], slot) => {
    const drum = drums[slot] as Drum;
    names[soundMark(drum, drum.decayIndex, drum.pan)] = name;
  });
  return names;
}
