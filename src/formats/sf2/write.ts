import {
  BasicInstrument,
  BasicPreset,
  type BasicSample,
  BasicSoundBank,
  type BasicZone,
  EmptySample,
  GeneratorTypes,
} from "spessasynth_core";
import { envelopeFromStages } from "../../data/envelope.js";
import {
  DRUM_SLOTS,
  type Drum,
  type Font,
  HIGHEST_NOTE,
  type Instrument,
  MIDDLE_C_KEY,
  MIDI_KEY_OF_NOTE_0,
  type Sample,
  type TunedSample,
} from "../../data/font.js";
import { type Pitch, semitonesAboveRate } from "../font/pitch.js";
import { decibelsBelow, toSf2Envelope } from "./envelope.js";

/** A decoded sample, ready to go into a file. */
export interface NamedSound extends Pitch {
  name: string;
  samples: Int16Array;
  loop?: { start: number; end: number };
}

const HIGHEST_KEY = 127;
const PROGRAMS_PER_BANK = 128;
const FIRST_EFFECT_BANK = 1;
const SHORTEST_SECONDS = 0.001;
const LONGEST_SECONDS = 100;
/** Synthesisers follow the format's first hardware, which applied only this share of an attenuation. */
const ATTENUATION_SHARE = 0.4;
/** An effect takes its envelope from the channel that plays it. */
const EFFECT_SHAPE = { envelope: envelopeFromStages([{ seconds: 0, level: 1 }]), decayIndex: 0xf0, pan: 64 };

const timecents = (seconds: number): number =>
  Math.round(1200 * Math.log2(Math.min(LONGEST_SECONDS, Math.max(SHORTEST_SECONDS, seconds))));
const nearestKey = (key: number): number => Math.min(HIGHEST_KEY, Math.max(0, Math.round(key)));

function setEnvelope(zone: BasicZone, shape: Pick<Instrument, "envelope" | "decayIndex">): void {
  const envelope = toSf2Envelope(shape);
  for (const stage of ["delay", "attack", "hold", "decay", "release"] as const) {
    zone.setGenerator(GeneratorTypes[`${stage}VolEnv`], timecents(envelope[stage]));
  }
  zone.setGenerator(GeneratorTypes.sustainVolEnv, Math.round(10 * envelope.sustain));
  zone.setGenerator(
    GeneratorTypes.initialAttenuation,
    Math.round((10 * decibelsBelow(envelope.peak)) / ATTENUATION_SHARE),
  );
}

function toSf2Sample({ name, samples, sampleRate, rootNote, loop }: NamedSound): BasicSample {
  const sample = new EmptySample();
  sample.name = name;
  sample.setAudioData(
    Float32Array.from(samples, (value) => value / 0x8000),
    sampleRate,
  );
  sample.originalKey = nearestKey(rootNote);
  sample.pitchCorrection = Math.round(100 * (sample.originalKey - rootNote));
  sample.loopStart = loop?.start ?? 0;
  sample.loopEnd = loop?.end ?? 0;
  return sample;
}

class BankBuilder {
  readonly bank = new BasicSoundBank();
  private readonly samples = new Map<Sample, BasicSample>();

  constructor(sounds: ReadonlyMap<Sample, NamedSound>) {
    for (const [sample, sound] of sounds) this.samples.set(sample, toSf2Sample(sound));
    for (const sample of this.samples.values()) this.bank.addSamples(sample);
  }

  addInstrument(instrument: Instrument, program: number): void {
    const target = new BasicInstrument();
    const { low, normal, high, lowestNormalNote, highestNormalNote } = instrument;
    const first = lowestNormalNote > 0 ? lowestNormalNote + MIDI_KEY_OF_NOTE_0 : 0;
    const last = Math.min(highestNormalNote, HIGHEST_NOTE) + MIDI_KEY_OF_NOTE_0;
    this.addZone(target, low, 0, first - 1, MIDDLE_C_KEY);
    this.addZone(target, normal, first, last, MIDDLE_C_KEY);
    this.addZone(target, high, Math.max(first, last + 1), HIGHEST_KEY, MIDDLE_C_KEY);
    setEnvelope(target.globalZone, instrument);
    this.addPreset(target, `Instrument ${program}`, { program });
  }

  /** Adds a preset for each 64 sounds, one to a key, as a sequence reaches them by transposition. */
  addKits(name: string, sounds: readonly (Drum | undefined)[], place: (page: number) => Partial<BasicPreset>): void {
    for (let first = 0; first < sounds.length; first += DRUM_SLOTS) {
      const target = new BasicInstrument();
      sounds.slice(first, first + DRUM_SLOTS).forEach((sound, note) => {
        const key = note + MIDI_KEY_OF_NOTE_0;
        const zone = this.addZone(target, sound, key, key, key);
        if (!sound || !zone) return;
        setEnvelope(zone, sound);
        zone.setGenerator(GeneratorTypes.pan, Math.round(((sound.pan - 64) * 500) / 64));
      });
      this.addPreset(target, `${name} from ${first}`, place(first / DRUM_SLOTS));
    }
  }

  /** `tunedKey` is the key that plays at the speed of the tuning itself. */
  private addZone(
    target: BasicInstrument,
    tuned: TunedSample | undefined,
    min: number,
    max: number,
    tunedKey: number,
  ): BasicZone | undefined {
    const sample = tuned && this.samples.get(tuned.sample);
    if (!tuned || !sample || min > Math.min(max, HIGHEST_KEY)) return undefined;
    const root = tunedKey - semitonesAboveRate(tuned.tuning, sample.sampleRate);
    if (!Number.isFinite(root)) return undefined;
    const zone = target.createZone(sample);
    zone.keyRange = { min, max: Math.min(max, HIGHEST_KEY) };
    zone.setGenerator(GeneratorTypes.overridingRootKey, nearestKey(root));
    zone.fineTuning = Math.round(100 * (nearestKey(root) - root)) - sample.pitchCorrection;
    if (sample.loopEnd > 0) zone.setGenerator(GeneratorTypes.sampleModes, 1);
    return zone;
  }

  private addPreset(instrument: BasicInstrument, name: string, place: Partial<BasicPreset>): void {
    if (instrument.zones.length === 0) return;
    instrument.name = name;
    const preset = Object.assign(new BasicPreset(this.bank), { name, ...place });
    preset.createZone(instrument);
    this.bank.addInstruments(instrument);
    this.bank.addPresets(preset);
  }
}

/**
 * Writes a font as SoundFont 2: instruments as the programs of bank 0, drums as percussion kits, and effects from
 * bank 1. Whatever plays a sample that is not among `sounds` is left out.
 */
export function writeSf2(font: Font, sounds: ReadonlyMap<Sample, NamedSound>, name: string): Uint8Array {
  const builder = new BankBuilder(sounds);
  font.instruments.forEach((instrument, program) => {
    if (instrument) builder.addInstrument(instrument, program);
  });
  builder.addKits("Drums", font.drums, (program) => ({ program, isGMGSDrum: true }));
  builder.addKits(
    "Effects",
    font.effects.map((effect) => effect && { ...effect, ...EFFECT_SHAPE }),
    (page) => ({
      program: page % PROGRAMS_PER_BANK,
      bankMSB: FIRST_EFFECT_BANK + Math.floor(page / PROGRAMS_PER_BANK),
    }),
  );
  // A fixed date makes the same font give the same file.
  Object.assign(builder.bank.soundBankInfo, { name, creationDate: new Date(0) });
  builder.bank.flush();
  return new Uint8Array(builder.bank.writeSF2({ software: "n64-audio" }));
}
