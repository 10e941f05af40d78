import { type BasicPreset, type BasicSample, GeneratorTypes as Generator } from "spessasynth_core";
import { TUNING_RATE } from "../../data/font.js";
import { ROM_SAMPLE } from "./check.js";
import { amplitudeAt, type Sf2Envelope } from "./envelope.js";

/** A stretch of one sample, or of several that sound as one, such as the sides of a stereo pair. */
export interface Clip {
  /** Equal for equal clips. */
  id: string;
  samples: BasicSample[];
  start: number;
  end: number;
  /** Counted from `start`. */
  loop?: { start: number; end: number };
}

/** What a preset plays on some keys, cut down to what one voice of the driver can do. */
export interface Zone {
  /** Equal for equal zones. */
  id: string;
  clip: Clip;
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

function extentOf({ sample, generators: g }: Voice): Omit<Clip, "id" | "samples"> {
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

  constructor(samples: readonly BasicSample[]) {
    this.sampleNumbers = new Map(samples.map((sample, index) => [sample, index]));
  }

  find(preset: BasicPreset, key: number, lose: ReportLoss): Zone | undefined {
    const layers = VELOCITIES.map((velocity) => preset.getVoiceParameters(key, velocity).filter(hasSound));
    const [voices, ...others] = layers.filter((layer) => layer.length > 0);
    if (!voices) return undefined;
    const samplesOf = (layer: Voice[]): string => layer.map(({ sample }) => this.sampleNumbers.get(sample)).join();
    if (others.some((layer) => samplesOf(layer) !== samplesOf(voices))) lose("velocity layers");

    const attenuation = (voice: Voice): number => voice.generators[Generator.initialAttenuation];
    const main = voices.reduce((loudest, voice) => (attenuation(voice) < attenuation(loudest) ? voice : loudest));
    const playback = (voice: Voice): string => JSON.stringify([extentOf(voice), speedOf(voice, key)]);
    const mixed = voices.filter((voice) => playback(voice) === playback(main));
    if (mixed.length < voices.length) lose("layered sounds");
    if (mixed.some(({ sample }) => sample !== main.sample)) lose("stereo");
    for (const [feature, isUsed] of Object.entries(LOST_FEATURES)) if (isUsed(main.generators)) lose(feature);

    const extent = extentOf(main);
    const clipId = `${samplesOf(mixed)} ${JSON.stringify(extent)}`;
    return {
      id: `${clipId} ${main.generators}`,
      clip: { id: clipId, samples: [...new Set(mixed.map(({ sample }) => sample))], ...extent },
      envelope: envelopeOf(main, key),
      pan: voices.reduce((sum, { generators }) => sum + generators[Generator.pan], 0) / voices.length / 500,
      speedAt: (played) => speedOf(main, played),
    };
  }
}
