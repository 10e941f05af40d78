import type { Core } from "../core.js";
import { wavePointer } from "../data/resident.js";
import { WAVES } from "../data/waves.js";
import { LoopField, loopOf } from "../loading/sample.js";
import { f32, hex } from "../numbers.js";
import { Inherit, type Layer, Sound, soundOf } from "../script/state.js";
import { noisePointer } from "../synthesis/wave.js";
import type { Voice } from "./voice.js";

/** Pitch ratios from which the next octave of a wave is used. */
const OCTAVE_LIMITS = new Float32Array([0.99999, 1.99999, 3.99999]);

/** Tunes each octave's 64 samples to middle C. Deliberate: the third is 7 cents sharp. */
const BASE_TUNING = f32(1.0465);
const OCTAVE_TUNINGS = new Float32Array([
  BASE_TUNING,
  BASE_TUNING / 2,
  BASE_TUNING / 4 + 1.005e-3,
  BASE_TUNING / 8 - 2.5e-6,
]);

const START_AT_LOOP = 1;

/** Points the voice at the octave of the wave that suits the note's highest pitch, and retunes the layer for it. */
function chooseWave(core: Core, voice: Voice, layer: Layer): void {
  const { glide } = layer;
  const highest = glide.mode !== 0 && glide.extent > 0 ? f32(layer.pitch * f32(glide.extent + 1)) : layer.pitch;
  let octave = 0;
  while (octave < OCTAVE_LIMITS.length && !(highest < OCTAVE_LIMITS[octave])) octave++;
  layer.pitch = f32(layer.pitch * OCTAVE_TUNINGS[octave]);
  voice.octave = octave;

  const wave = Math.max(soundOf(layer) - Sound.FirstWave, 0);
  if (wave < WAVES.length) {
    voice.source = wavePointer(wave, octave);
  } else if (wave === WAVES.length) {
    voice.source = noisePointer(core) + wavePointer(0, octave) - wavePointer(0, 0);
  } else {
    core.report("missing-instrument", `there is no built-in wave ${hex(soundOf(layer))}`);
    voice.source = 0;
  }
}

/** For a legato note on a wave, which may need another octave. */
export function retuneWave(core: Core, voice: Voice, layer: Layer): void {
  const before = voice.octave;
  chooseWave(core, voice, layer);
  if (voice.octave !== before) voice.octaveChange = (voice.octave << 2) | before;
}

function sampleStart({ memory }: Core, { channel, tunedSample }: Layer): number {
  if (channel.sampleStart === 0) return 0;
  const loop = loopOf(memory, memory.s32(tunedSample));
  if (channel.sampleStart === START_AT_LOOP) return memory.s32(loop + LoopField.Start);
  return channel.sampleStart >>> 0 < memory.s32(loop + LoopField.End) >>> 0 ? channel.sampleStart : 0;
}

function recordOrigin({ origin }: Voice, { script, key }: Layer): void {
  origin.player = script.player;
  origin.channel = script.channel;
  origin.layer = script.layer;
  origin.offset = Math.max(script.offset, 0);
  origin.key = key;
}

export function startVibrato(voice: Voice, layer: Layer): void {
  voice.vibrato.start(layer.inherits & Inherit.Vibrato ? layer.channel.vibrato : null);
}

/** Begins the layer's note on a silent voice. */
export function startVoice(core: Core, voice: Voice, layer: Layer): void {
  const { channel, patch } = layer;
  layer.voice = voice;
  layer.holdsVoice = layer.appliedStale = true;
  layer.appliedLevel = 0;
  recordOrigin(voice, layer);
  core.soundedChannels |= 1 << channel.index;

  voice.owner = layer;
  voice.formerOwner = null;
  voice.priority = channel.priority;
  voice.enabled = voice.fresh = true;
  voice.finished = voice.detached = false;
  voice.sampleMode = voice.octaveChange = 0;
  voice.font = channel.font;
  voice.stereoEffects = channel.stereoEffects;
  voice.reverbIndex = channel.reverbIndex & 3;
  voice.envelope.start((patch.releaseRate === 0 ? channel.patch : patch).envelope);

  const sound = soundOf(layer);
  voice.isWave = sound >= Sound.FirstWave && sound < Sound.FirstReverb;
  if (voice.isWave) {
    // Deliberate: a wave begins at the `sampleStart` of whatever the voice played before.
    chooseWave(core, voice, layer);
  } else {
    voice.source = layer.tunedSample;
    voice.sampleStart = sampleStart(core, layer);
  }
  core.observer.voiceStarted?.(voice);
}
