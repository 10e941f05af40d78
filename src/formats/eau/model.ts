/** An Egg Audio file: a song or a sound, with every default filled in. */
export interface Eau {
  /** Sets the periods of LFOs and post stages. Events are timed in milliseconds regardless. */
  beatMs: number;
  /** Only those that events can address and that are not switched off. */
  channels: Channel[];
  /** In time order. */
  events: EauEvent[];
  lengthMs: number;
  loop?: LoopPoint;
  /** A song that does not loop fades for this long after `lengthMs`. */
  fadeMs: number;
  warnings: string[];
}

export interface LoopPoint {
  ms: number;
  /** Index of the first event that repeats. */
  event: number;
}

interface ChannelEvent {
  ms: number;
  channel: number;
}

/** Note Once, or Note On with a hold of `UNRELEASED_HOLD_MS`. */
export interface NoteEvent extends ChannelEvent {
  kind: "note";
  key: number;
  velocity: number;
  holdMs: number;
}

interface ReleaseEvent extends ChannelEvent {
  kind: "release";
  key: number;
}

export interface WheelEvent extends ChannelEvent {
  kind: "wheel";
  /** From -1 to just under 1. */
  position: number;
}

export type EauEvent = NoteEvent | ReleaseEvent | WheelEvent;

export const UNRELEASED_HOLD_MS = 20_000;
export const ADDRESSABLE_CHANNELS = 16;
export const MAX_VELOCITY = 127;

export interface Channel {
  id: number;
  name?: string;
  /** From 0 to 1. */
  trim: number;
  /** From -1, left, to 1. */
  pan: number;
  voice: Voice;
  post: PostStage[];
}

/** A value at velocity 0 and at velocity 127. */
export type ByVelocity = readonly [soft: number, loud: number];

export interface Envelope {
  initial: ByVelocity;
  /** Straight lines, each to `value`. */
  legs: { ms: ByVelocity; value: ByVelocity }[];
  /** The flat leg that stretches until the note ends. Its own time is the least that it lasts. */
  sustainLeg?: number;
}

export type WaveStep =
  | { kind: "sine" | "noise" }
  | {
      kind: "square" | "saw" | "triangle" | "rotate" | "gain" | "clip" | "normalize" | "harmonicFm" | "average";
      /** As stored. */
      amount: number;
    }
  | { kind: "harmonics"; levels: number[] };

/** Builds one period of a wave, starting from silence. */
export type WaveProgram = readonly WaveStep[];

export interface Lfo {
  periodBeats: number;
  depth: number;
  wave: WaveProgram;
}

export interface TrivialVoice {
  mode: "trivial";
  wheelCents: number;
  level: ByVelocity;
  minimumHoldMs: number;
  releaseMs: number;
}

export interface FmVoice {
  mode: "fm";
  level: Envelope;
  wheelCents: number;
  waveA: WaveProgram;
  waveB: WaveProgram;
  mix?: Envelope;
  /** A multiple of the note's frequency or, if `absoluteRate`, a period in beats. */
  rate: number;
  absoluteRate: boolean;
  range: number;
  rangeEnvelope?: Envelope;
  pitch?: Envelope;
  modulator: WaveProgram;
  rangeLfo?: Lfo;
  mixLfo?: Lfo;
}

export interface SubVoice {
  mode: "sub";
  level: Envelope;
  widthHz: ByVelocity;
  stages: number;
  gain: number;
}

export interface DrumVoice {
  mode: "drum";
  /** By key. */
  drums: Map<number, Drum>;
}

export interface Drum {
  trim: ByVelocity;
  pan: number;
  sound: Eau;
}

export type Voice = TrivialVoice | FmVoice | SubVoice | DrumVoice;

export interface GainStage {
  kind: "gain";
  gain: number;
  clip: number;
  gate: number;
}

export interface DelayStage {
  kind: "delay";
  periodBeats: number;
  dry: number;
  wet: number;
  store: number;
  feedback: number;
  /** From -1 to 1: how much longer the right side's echo is than the left's. */
  spread: number;
}

export interface TremoloStage {
  kind: "tremolo";
  periodBeats: number;
  depth: number;
  /** In cycles, left and right. */
  phases: readonly [number, number];
}

export interface DetuneStage {
  kind: "detune";
  periodBeats: number;
  mix: number;
  depth: number;
  /** In cycles, left and right. */
  phases: readonly [number, number];
}

export interface WaveshaperStage {
  kind: "waveshaper";
  /** The positive half of the curve. */
  levels: number[];
}

export type PostStage = GainStage | DelayStage | TremoloStage | DetuneStage | WaveshaperStage;
