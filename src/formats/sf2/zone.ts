import { type BasicPreset, type BasicSample, GeneratorTypes as Generator } from "spessasynth_core";
import { TUNING_RATE } from "../../data/font.js";
import { ROM_SAMPLE } from "./check.js";
import { amplitudeAt, type Sf2Envelope } from "./envelope.js";
import { type Clip, type Extent, type Layer, mixLayers, openingLevel } from "./mix.js";

/** What a preset plays on some keys, cut down to what one voice of the driver can do. */
export interface Zone {
  /** Equal for equal zones. */
  id: string;
  clip: Clip;
  /** Its peak passes 1 where several zones are louder than one voice can be. */
  envelope: Sf2Envelope;
  /** From -1, left, to 1. */
  pan: number;
  /** The speed at which a key plays the clip, where 1 is 32000 Hz. */
  speedAt(key: number): number;
}

/** Told the name of each feature that the driver has no match for. */
export type ReportLoss = (feature: string) => void;

type Voice = ReturnType<BasicPreset["getVoiceParameters"]>[number];

/** The first of these that sounds stands for all velocities. */
const VELOCITIES = [100, 127, 64, 32, 1];
/** More zones than this on one key are not measured. */
const MAX_LAYERS = 8;
const COARSE_OFFSET = 32768;
/** In cents; a cutoff from here up takes little from a sound played at 32000 Hz. */
const OPEN_FILTER = 12400;

/** The features that the driver lacks, each with a test of a voice's generators. */
const LOST_FEATURES: Record<string, (generators: Int16Array) => boolean> = {
  filters: (g) => g[Generator.initialFilterFc] < OPEN_FILTER,
  "vibrato and tremolo": (g) =>
    [Generator.modLfoToPitch, Generator.vibLfoToPitch, Generator.modLfoToVolume].some((type) => g[type] !== 0),
  "pitch envelopes": (g) => g[Generator.modEnvToPitch] !== 0,
  "notes that cut each other off": (g) => g[Generator.exclusiveClass] !== 0,
  "the end of a sample after its loop": (g) => g[Generator.sampleModes] === 3,
};

function extentOf({ sample, generators: g }: Voice): Extent {
  const length = sample.getAudioData().length;
  const within = (position: number): number => Math.min(length, Math.max(0, Math.floor(position)));
  const moved = (position: number, fine: number, coarse: number): number =>
    within(position + g[fine] + COARSE_OFFSET * g[coarse]);
  const start = moved(0, Generator.startAddrsOffset, Generator.startAddrsCoarseOffset);
  const end = moved(length, Generator.endAddrOffset, Generator.endAddrsCoarseOffset);
  const loopStart = moved(sample.loopStart, Generator.startloopAddrsOffset, Generator.startloopAddrsCoarseOffset);
  const loopEnd = moved(sample.loopEnd, Generator.endloopAddrsOffset, Generator.endloopAddrsCoarseOffset);
  if (g[Generator.sampleModes] % 2 === 0 || loopStart >= loopEnd) return { start, end };
  const first = Math.min(start, loopStart);
  return { start: first, end: loopEnd, loop: { start: loopStart - first, end: loopEnd - first } };
}

function speedOf({ sample, generators: g }: Voice, key: number): number {
  const root = g[Generator.overridingRootKey] >= 0 ? g[Generator.overridingRootKey] : sample.originalKey;
  const played = g[Generator.keyNum] >= 0 ? g[Generator.keyNum] : key;
  const cents = (played - root) * g[Generator.scaleTuning] + 100 * g[Generator.coarseTune] + g[Generator.fineTune];
  return (sample.sampleRate / TUNING_RATE) * 2 ** ((cents + sample.pitchCorrection) / 1200);
}

function envelopeOf({ generators: g }: Voice, key: number): Sf2Envelope {
  const seconds = (type: number, perKey = 0): number => 2 ** (Math.min(8000, g[type] + (60 - key) * perKey) / 1200);
  return {
    peak: amplitudeAt(Math.max(0, g[Generator.initialAttenuation]) / 10),
    sustain: Math.max(0, g[Generator.sustainVolEnv]) / 10,
    delay: seconds(Generator.delayVolEnv),
    attack: seconds(Generator.attackVolEnv),
    hold: seconds(Generator.holdVolEnv, g[Generator.keyNumToVolEnvHold]),
    decay: seconds(Generator.decayVolEnv, g[Generator.keyNumToVolEnvDecay]),
    release: seconds(Generator.releaseVolEnv),
  };
}

function hasSound(voice: Voice): boolean {
  const { sample } = voice;
  if (sample.sampleType & ROM_SAMPLE || sample.sampleRate <= 0 || sample.getRawData(true).length === 0) return false;
  const { start, end } = extentOf(voice);
  return start < end;
}

/** Finds the zones of one SoundFont's presets. */
export class ZoneFinder {
  private readonly sampleNumbers: Map<BasicSample, number>;
  private readonly mixes = new Map<string, ReturnType<typeof mixLayers>>();

  /** In the first release, zones that sound together had the level of one of them. */
  constructor(
    samples: readonly BasicSample[],
    private readonly firstRelease = false,
  ) {
    this.sampleNumbers = new Map(samples.map((sample, index) => [sample, index]));
  }

  find(preset: BasicPreset, key: number, lose: ReportLoss): Zone | undefined {
    const layers = VELOCITIES.map((velocity) => preset.getVoiceParameters(key, velocity).filter(hasSound));
    const [voices, ...others] = layers.filter((layer) => layer.length > 0);
    if (!voices) return undefined;
    if (others.some((layer) => this.samplesOf(layer) !== this.samplesOf(voices))) lose("velocity layers");

    const level = (voice: Voice): number =>
      this.firstRelease ? -voice.generators[Generator.initialAttenuation] : openingLevel(envelopeOf(voice, key));
    const main = voices.reduce((loudest, voice) => (level(voice) > level(loudest) ? voice : loudest));
    const playback = (voice: Voice): string => JSON.stringify([extentOf(voice), speedOf(voice, key)]);
    const mixed = voices.filter((voice) => playback(voice) === playback(main));
    if (mixed.length < voices.length) lose("layered sounds");
    if (mixed.some(({ sample }) => sample !== main.sample)) lose("stereo");
    for (const [feature, isUsed] of Object.entries(LOST_FEATURES)) if (isUsed(main.generators)) lose(feature);

    const envelope = envelopeOf(main, key);
    const { gain, ...clip } = this.clipOf(main, mixed, voices, key);
    return {
      id: `${clip.id} ${main.generators}`,
      clip,
      envelope: { ...envelope, peak: envelope.peak * gain },
      pan: voices.reduce((sum, { generators }) => sum + generators[Generator.pan], 0) / voices.length / 500,
      speedAt: (played) => speedOf(main, played),
    };
  }

  /** `mixed` are those of the `voices` that play in step with `main`. Each set of them is measured on one key. */
  private clipOf(main: Voice, mixed: Voice[], voices: Voice[], key: number): Clip & { gain: number } {
    const extent = extentOf(main);
    const id = `${this.samplesOf(mixed)} ${JSON.stringify(extent)}`;
    if (voices.length === 1 || this.firstRelease) {
      const samples = [...new Set(mixed.map(({ sample }) => sample))];
      return { id, ...extent, sources: samples.map((sample) => ({ sample, weight: 1 / samples.length })), gain: 1 };
    }
    const layerOf = (voice: Voice): Layer => ({
      sample: voice.sample,
      extent: extentOf(voice),
      envelope: envelopeOf(voice, key),
      pan: Math.max(-1, Math.min(1, voice.generators[Generator.pan] / 500)),
      rate: speedOf(voice, key) * TUNING_RATE,
    });
    const set = `${this.samplesOf(voices)} ${voices.map(({ generators }) => generators)}`;
    const inStep = [main, ...mixed.filter((voice) => voice !== main)];
    const others = voices.filter((voice) => !mixed.includes(voice));
    const mix =
      this.mixes.get(set) ??
      mixLayers(inStep.slice(0, MAX_LAYERS).map(layerOf), others.slice(0, MAX_LAYERS).map(layerOf));
    this.mixes.set(set, mix);
    return { id: `${id} ${mix.sources.map(({ weight }) => weight.toFixed(2))}`, ...extent, ...mix };
  }

  private samplesOf(voices: Voice[]): string {
    return voices.map(({ sample }) => this.sampleNumbers.get(sample)).join();
  }
}
