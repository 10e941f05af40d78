import type { Place } from "../fault.js";
import type { Layer } from "../script/state.js";
import { SynthesisState } from "../synthesis/synthesis-state.js";
import { Adsr } from "./adsr.js";
import { Portamento, Vibrato } from "./modulation.js";
import type { VoiceList } from "./pool.js";

/** The note that a voice was started for. */
export class Origin implements Place {
  player = 0;
  channel = 0;
  layer = 0;
  offset = 0;
  key = 0;
}

/** What a layer and its channel say of a note. A voice keeps the last of it for its release. */
export class NoteAttributes {
  pitch = 0;
  level = 0;
  pan = 0;
  stereo = 0;
  surround = 0;
  reverbSend = 0;
  gain = 0;
  filter = 0;
  combFilterSize = 0;
  combFilterGain = 0;
}

// Original: NoteSampleState
/** What to mix for one voice in one tick. Scripts run for a whole frame before any of it is mixed. */
export class SampleState {
  enabled = false;
  /** The first tick of a note. */
  needsInit = false;
  finished = false;
  /** Pointer to a wave or to a tuned sample. */
  source = 0;
  isWave = false;
  /** The wave's harmonic in bits 2 and 3 and the one before in bits 0 and 1, or 0 if it has not changed. */
  harmonicChange = 0;
  sampleMode = 0;
  /** The resampler's step, where 0x8000 is 1. */
  pitch = 0;
  /** The pitch is twice that, so twice the samples are decoded and every other one is dropped. */
  decimated = false;
  /** 12 bits each. */
  left = 0;
  right = 0;
  /** Flags of the envelope mixer that invert its four outputs. */
  inversions = 0;
  /** Headset mode delays one side by some bytes. */
  useHaasEffect = false;
  haasLeftDelay = 0;
  haasRightDelay = 0;
  surround = 0;
  reverbIndex = 0;
  reverbSend = 0;
  gain = 0;
  filter = 0;
  combFilterSize = 0;
  combFilterGain = 0;
}

// Original: Note
/** One sample or wave playing. The original calls it a note; here a note is what a layer asks for. */
export class Voice {
  index = 0;
  previous: Voice | null = null;
  next: Voice | null = null;

  enabled = false;
  needsInit = false;
  /** The sample has run out. */
  finished = false;
  /** The note has ended, so the voice plays on from `attributes`. */
  released = false;
  /** 0 when disabled. */
  priority = 0;
  parentLayer: Layer | null = null;
  prevParentLayer: Layer | null = null;
  /** The layer that gets this voice once it has faded. */
  wantedParentLayer: Layer | null = null;
  origin = new Origin();

  font = 0;
  source = 0;
  isWave = false;
  harmonic = 0;
  harmonicChange = 0;
  sampleMode = 0;
  sampleStart = 0;
  stereoEffects = false;
  reverbIndex = 0;

  adsr = new Adsr();
  vibrato = new Vibrato();
  portamento = new Portamento();
  attributes = new NoteAttributes();
  /** Pointer to room for a copy of the channel's filter, which the script may rewrite during the release. */
  releasedFilter = 0;

  /** One for each tick of a frame. */
  sampleStates: SampleState[] = [];
  synthesis = new SynthesisState();

  constructor(public list: VoiceList) {}
}
