import { Resident } from "../data/resident.js";
import { Portamento, VibratoSettings } from "../voices/modulation.js";
import { VoicePool } from "../voices/pool.js";
import type { Voice } from "../voices/voice.js";
import { Script } from "./script.js";

export const CHANNELS = 16;
export const LAYERS = 4;
export const TICKS_PER_BEAT = 48;
export const NO_FONT = 0xff;

export const PORTS = 8;
export const PORT_EMPTY = -1;

/** What muting a player does to it and to its channels. */
export const MuteBehavior = {
  FreezeVoices: 0x08,
  SkipNotes: 0x10,
  Soften: 0x20,
  StopNotes: 0x40,
  StopScript: 0x80,
} as const;

/** What a channel or layer plays. Instrument n of the font is `FirstInstrument + n`. */
export const Sound = {
  Drums: 0,
  Effects: 1,
  FirstInstrument: 2,
  FirstWave: 0x80,
  FirstReverb: 0xc0,
  /** For a layer: whatever its channel plays. */
  Inherited: 0xff,
} as const;

/** Bits of `Layer.inherits`: settings that follow the channel. Only Majora's Mask can clear them. */
export const Inherit = { Reverb: 0x2000, Vibrato: 0x1000, Gain: 0x0040, All: 0xffff } as const;

export const NO_SURROUND = 0xff;
export const INHERITED_SURROUND = 0x80;

export const Fade = { None: 0, In: 1, Out: 2 } as const;

/** The choice of instrument, which channels and layers make alike. */
export class Patch {
  sound = 0;
  /** Pointer into a soundfont, or 0. */
  instrument = 0;
  /** The instrument of the font that was last asked for, found or not; -1 for none. */
  requested = -1;
  envelope = 0;
  /** Index into the ADSR decay table. In a layer, 0 selects the channel's envelope and rate. */
  releaseRate = 0;
}

// Original: SequencePlayer
/** Runs one sequence, whose script starts channels. */
export class Player {
  index = 0;
  enabled = false;
  /** Notes of its layers end at once, without their release. */
  cutOff = false;
  halted = false;
  muted = false;
  muteBehavior = 0;

  sequence = 0;
  /** Pointer to the sequence, and its size. */
  data = 0;
  dataSize = 0;
  font = 0;
  script = new Script();
  delay = 0;
  /** Opcodes can name sixteen. In the game the upper eight are the next player's state; here they are spare. */
  ports = new Int8Array(2 * PORTS);
  channels: Channel[] = [];
  /** The channels that a command to all channels reaches. */
  commandMask = 0;
  voices = new VoicePool();
  noteAllocPolicy = 0;

  /** Ticks per minute. */
  tempo = 0;
  tempoOffset = 0;
  tempoPhase = 0;
  /** Sequence ticks that have run since the start. */
  tick = 0;
  /** Driver ticks still to be run in silence before the sequence is heard. */
  skipTicks = 0;

  transposition = 0;
  bend = 1;
  /** Pointers to the tables for short notes. */
  velocities = 0;
  gates = 0;

  volume = 0;
  savedVolume = 0;
  volumeScale = 1;
  muteScale = 0;
  appliedVolume = 0;
  volumeChanged = false;
  fade: number = Fade.None;
  fadeTicksLeft = 0;
  /** How long a `vol` instruction takes to reach its volume. */
  fadeTicks = 0;
  fadeStep = 0;

  /** Offsets of the instructions that have started a channel, and the tick of the last loop. See `loops.ts`. */
  sections: number[] = [];
  lastLoopTick = 0;
}

// Original: SequenceChannel
/** Holds the settings for up to four layers, and a script that changes them. */
export class Channel {
  index = 0;
  enabled = false;
  /** It has been stopped since its player last started a sequence. */
  stopped = false;
  halted = false;
  muted = false;
  muteBehavior = 0;

  script = new Script();
  delay = 0;
  ports = new Int8Array(PORTS);
  /** A second, 16-bit register. */
  ptr = 0;
  /** Pointer to the table that the `dyn` instructions index. */
  dynTable = 0;
  /** Pointer to bytes that the game shares with the script, or 0. */
  sfxState = 0;
  layers: (Layer | null)[] = [null, null, null, null];
  /** Notes carry their own velocity and gate. */
  largeNotes = false;

  font = 0;
  patch = new Patch();
  hasInstrument = false;
  sustain = 0;
  /** Where samples begin to play; 1 means at their loop. */
  sampleStart = 0;
  /** Selects the alternate code book, noise or distortion. */
  sampleMode = 0;
  velocityVariance = 0;
  gateVariance = 0;

  voices = new VoicePool();
  noteAllocPolicy = 0;
  priority = 0;
  releasedPriority = 0;

  transposition = 0;
  bend = 0;
  vibrato = new VibratoSettings();

  volume = 0;
  volumeScale = 0;
  appliedVolume = 0;
  pan = 0;
  /** The channel's share of the pan, out of 128. The rest is the layer's. */
  panWeight = 0;
  weightedPan = 0;
  bendChanged = false;
  volumeChanged = false;
  panChanged = false;

  stereoEffects = false;
  stereo = 0;
  surround = 0;
  reverbSend = 0;
  reverbIndex = 0;
  gain = 0;
  /** Pointer to eight taps, or 0. */
  filter = 0;
  combFilterSize = 0;
  combFilterGain = 0;

  constructor(public player: Player) {}
}

// Original: SequenceLayer
/** Plays one note at a time. Layers are pooled, and a new owner inherits the fields that starting one does not set. */
export class Layer {
  enabled = false;
  script = new Script();
  /** Ticks until the next instruction; the note ends when `gateDelay` are left. */
  delay = 0;
  gateDelay = 0;
  resting = false;
  /** Between `noteStarted` and `noteEnded`. */
  sounding = false;

  lastLength = 0;
  defaultLength = 0;
  /** The silent share of a note, out of 256. */
  gate = 0;
  velocity = 0;
  key = 0;
  transposition = 0;
  bend = 0;

  patch = new Patch();
  /** Pointer to the sample and tuning of the note, or 0 for a built-in wave. */
  tunedSample = 0;
  pan = 0;
  ignoreDrumPan = false;
  stereo = 0;
  surround = 0;
  reverbSend = 0;
  inherits = 0;

  portamento = new Portamento();
  portamentoKey = 0;
  portamentoTime = 0;

  /** Successive notes on one sample keep their voice. */
  legato = false;
  /** Its voice has been asked for, and not let go since. */
  holdsVoice = false;
  /** Its voice ran out, so a legato phrase stays silent until a rest. */
  voiceRanOut = false;
  voice: Voice | null = null;

  /** The note's own pitch ratio and level, then both combined with the channel's. */
  pitch = 0;
  level = 0;
  appliedPitch = 0;
  appliedLevel = 0;
  appliedPan = 0;
  needsUpdate = false;

  constructor(public channel: Channel) {}
}

export function soundOf(layer: Layer): number {
  return layer.patch.sound === Sound.Inherited ? layer.channel.patch.sound : layer.patch.sound;
}

// Original: AudioSeq_InitSequenceChannel (MM: AudioScript_InitSequenceChannel)
/** What a channel holds when its player starts a sequence. The font and the registers are deliberately left. */
export function resetChannel(channel: Channel): void {
  channel.enabled = channel.stopped = channel.halted = channel.muted = false;
  channel.hasInstrument = channel.stereoEffects = channel.largeNotes = false;
  channel.bendChanged = channel.volumeChanged = channel.panChanged = true;
  channel.script.depth = channel.delay = channel.sfxState = 0;
  channel.transposition = channel.stereo = channel.reverbIndex = channel.reverbSend = 0;
  channel.pan = 0x40;
  channel.panWeight = 0x80;
  channel.surround = NO_SURROUND;
  channel.priority = 3;
  channel.releasedPriority = 1;
  channel.patch.envelope = Resident.DefaultEnvelope;
  channel.patch.releaseRate = 0xf0;
  channel.patch.requested = -1;
  channel.volume = channel.volumeScale = 1;
  channel.ports.fill(PORT_EMPTY);
  clearChannelEffects(channel);
  channel.vibrato.rate.set(0x800, 0x800, 0);
  channel.vibrato.delay = 0;
}

export function clearChannelEffects(channel: Channel): void {
  channel.vibrato.depth.set(0, 0, 0);
  channel.vibrato.rate.set(0, 0, 0);
  channel.filter = channel.gain = channel.combFilterSize = channel.combFilterGain = 0;
  channel.sustain = channel.sampleMode = channel.sampleStart = 0;
  channel.velocityVariance = channel.gateVariance = 0;
  channel.bend = 1;
}
