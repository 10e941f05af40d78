// Converts a voice's floats into the fixed-point pitch and volumes that the RSP takes.

import { EnvelopeFlag } from "../../rsp/encoding.js";
import type { Core } from "../core.js";
import { f32 } from "../cpu.js";
import { DEFAULT_PAN, HEADSET_PAN, STEREO_PAN } from "../data/pan.js";
import type { NoteAttributes, SampleState, Voice } from "./voice.js";

/** The numbers of the output modes. `Matrix` is the surround of both games; `Surround` is Majora's Mask's own. */
export const SoundMode = { Stereo: 0, Headset: 1, Matrix: 2, Mono: 3, Surround: 4 } as const;

const MAX_STEP = f32(1.99998);
const MAX_PITCH = f32(3.99996);
/** Of `left` and `right`, which stay just under it. */
export const FULL_VOLUME = 0x1000;
const VOLUME_SCALE = f32(FULL_VOLUME - f32(0.001));
const MONO_PAN = new Float32Array(128).fill(707 / 1000);

const DRY = EnvelopeFlag.InvertLeft | EnvelopeFlag.InvertRight;
const WET = EnvelopeFlag.InvertWetLeft | EnvelopeFlag.InvertWetRight;

/** How bits 4 and 5 of the stereo flags combine bits 2 and 3 with the inversion that a pan near the edge brings. */
const Combine = { PanOnly: 0, FlagsOnly: 1, Either: 2 } as const;

function stereoInversions(pan: number, stereo: number): number {
  const byPan = pan < 0x20 ? EnvelopeFlag.InvertRight : pan > 0x60 ? EnvelopeFlag.InvertLeft : 0;
  const byFlags = (stereo >> 2) & DRY;
  const combine = (stereo >> 4) & 3;
  if (combine === Combine.PanOnly) return byPan;
  if (combine === Combine.FlagsOnly) return byFlags;
  return combine === Combine.Either ? byFlags | byPan : byFlags ^ byPan;
}

/** The Haas effect: the bytes by which the far side is delayed. */
const haasDelay = (distanceFromEdge: number): number => 2 * Math.max(30 - (distanceFromEdge >> 1), 0);

/** Sets the inversions and delays of the output mode, and gives its pan law. */
function placeInStereo(state: SampleState, mode: number, effects: boolean, attributes: NoteAttributes): Float32Array {
  const { pan, stereo } = attributes;
  state.inversions = (stereo << 2) & WET;
  state.useHaasEffect = effects && mode === SoundMode.Headset;
  if (state.useHaasEffect) {
    state.haasRightDelay = haasDelay(pan);
    state.haasLeftDelay = haasDelay(0x7f - pan);
    return HEADSET_PAN;
  }
  if (effects && mode === SoundMode.Stereo) {
    state.haasLeftDelay = state.haasRightDelay = 0;
    state.inversions |= stereoInversions(pan, stereo);
    return STEREO_PAN;
  }
  if (mode === SoundMode.Mono) {
    state.inversions = 0;
    return MONO_PAN;
  }
  state.inversions |= (stereo >> 2) & DRY;
  return DEFAULT_PAN;
}

// Original: Audio_InitSampleState (MM: AudioPlayback_InitSampleState)
export function writeSampleState(core: Core, voice: Voice, attributes: NoteAttributes, state: SampleState): void {
  state.enabled = voice.enabled;
  state.needsInit = voice.needsInit;
  state.finished = voice.finished;
  state.source = voice.source;
  state.isWave = voice.isWave;
  state.harmonicChange = voice.harmonicChange;
  state.sampleMode = voice.sampleMode;
  state.reverbIndex = voice.reverbIndex;
  state.reverbSend = attributes.reverbSend;
  state.surround = attributes.surround;
  state.gain = attributes.gain;
  state.filter = attributes.filter;
  state.combFilterSize = attributes.combFilterSize;
  state.combFilterGain = attributes.combFilterGain;

  const pitch = f32(f32(attributes.pitch * f32(voice.vibrato.ratio * voice.portamento.ratio)) * core.timing.pitchScale);
  if (pitch > MAX_PITCH)
    core.report("pitch-ceiling", "the note is more than two octaves above its sample, and plays flat");
  // Original: Audio_NoteSetResamplingRate (MM: AudioPlayback_NoteSetResamplingRate)
  state.decimated = !(pitch < 2);
  state.pitch = (Math.min(state.decimated ? pitch / 2 : pitch, MAX_STEP) * 0x8000) & 0xffff;

  const { origin } = voice;
  const audible = (core.audibleChannels[origin.player] >> origin.channel) & 1;
  const envelope = Math.min(Math.max(voice.adsr.level, 0), 1);
  const level = Math.min(Math.max(f32(attributes.level * envelope), 0), 1) * audible;
  const law = placeInStereo(state, core.outputMode, voice.stereoEffects, attributes);
  state.left = f32(f32(level * law[attributes.pan]) * VOLUME_SCALE) | 0;
  state.right = f32(f32(level * law[0x7f - attributes.pan]) * VOLUME_SCALE) | 0;
}
