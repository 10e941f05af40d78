import { hex } from "../../common/text.js";
import type { Core } from "../core.js";
import { f32 } from "../cpu.js";
import { wavePointer } from "../data/resident.js";
import { WAVES } from "../data/waves.js";
import { LoopField, loopOf } from "../loading/sample.js";
import { Inherit, type Layer, Sound, soundOf } from "../script/state.js";
import { noisePointer } from "../synthesis/wave.js";
import type { Voice } from "./voice.js";

/** Pitch ratios from which the next harmonic of a wave is used, which has twice the cycles. */
const HARMONIC_LIMITS = new Float32Array([0.99999, 1.99999, 3.99999]);

/** Tunes each harmonic's 64 samples to middle C. Deliberate: the third is 7 cents sharp. */
const BASE_TUNING = f32(1.0465);
const HARMONIC_TUNINGS = new Float32Array([
  BASE_TUNING,
  BASE_TUNING / 2,
  BASE_TUNING / 4 + 1.005e-3,
  BASE_TUNING / 8 - 2.5e-6,
]);

const START_AT_LOOP = 1;

// Original: Audio_BuildSyntheticWave (MM: AudioPlayback_BuildSyntheticWave)
/** Points the voice at the harmonic of the wave that suits the note's highest pitch, and retunes the layer for it. */
function chooseWave(core: Core, voice: Voice, layer: Layer): void {
  const { portamento } = layer;
  const highest =
    portamento.mode !== 0 && portamento.extent > 0 ? f32(layer.pitch * f32(portamento.extent + 1)) : layer.pitch;
  let harmonic = 0;
  while (harmonic < HARMONIC_LIMITS.length && !(highest < HARMONIC_LIMITS[harmonic])) harmonic++;
  layer.pitch = f32(layer.pitch * HARMONIC_TUNINGS[harmonic]);
  voice.harmonic = harmonic;

  const wave = Math.max(soundOf(layer) - Sound.FirstWave, 0);
  if (wave < WAVES.length) {
    voice.source = wavePointer(wave, harmonic);
  } else if (wave === WAVES.length) {
    voice.source = noisePointer(core) + wavePointer(0, harmonic) - wavePointer(0, 0);
  } else {
    core.report("missing-instrument", `there is no built-in wave ${hex(soundOf(layer))}`);
    voice.source = 0;
  }
}

// Original: Audio_InitSyntheticWave (MM: AudioPlayback_InitSyntheticWave)
/** For a legato note on a wave, which may need another harmonic. */
export function retuneWave(core: Core, voice: Voice, layer: Layer): void {
  const before = voice.harmonic;
  chooseWave(core, voice, layer);
  if (voice.harmonic !== before) voice.harmonicChange = (voice.harmonic << 2) | before;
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

// Original: Audio_NoteInitForLayer, Audio_NoteInit (MM: AudioPlayback_NoteInitForLayer, AudioPlayback_NoteInit)
/** Begins the layer's note on a silent voice. */
export function startVoice(core: Core, voice: Voice, layer: Layer): void {
  const { channel, patch } = layer;
  layer.voice = voice;
  layer.holdsVoice = layer.needsUpdate = true;
  layer.appliedLevel = 0;
  recordOrigin(voice, layer);
  core.soundedChannels |= 1 << channel.index;

  voice.parentLayer = layer;
  voice.prevParentLayer = null;
  voice.priority = channel.priority;
  voice.enabled = voice.needsInit = true;
  voice.finished = voice.released = false;
  voice.sampleMode = voice.harmonicChange = 0;
  voice.font = channel.font;
  voice.stereoEffects = channel.stereoEffects;
  voice.reverbIndex = channel.reverbIndex & 3;
  voice.adsr.start((patch.releaseRate === 0 ? channel.patch : patch).envelope);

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
