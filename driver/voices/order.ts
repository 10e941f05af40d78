// Converts a voice's floats into the fixed-point pitch and volumes that the RSP takes.

import { EnvelopeFlag } from "../../rsp/encoding.js";
import type { Core } from "../core.js";
import { HEADSET_PAN, PLAIN_PAN, WIDE_PAN } from "../data/pan.js";
import { f32 } from "../numbers.js";
import type { MixOrder, NoteSettings, Voice } from "./voice.js";

/** The numbers of the output modes. `Matrix` is the surround of both games; `Surround` is Majora's Mask's own. */
export const Mode = { Stereo: 0, Headset: 1, Matrix: 2, Mono: 3, Surround: 4 } as const;

const MAX_STEP = f32(1.99998);
const MAX_PITCH = f32(3.99996);
const FULL_VOLUME = f32(0x1000 - f32(0.001));
const MONO_PAN = new Float32Array(128).fill(707 / 1000);

const DRY = EnvelopeFlag.InvertLeft | EnvelopeFlag.InvertRight;
const WET = EnvelopeFlag.InvertWetLeft | EnvelopeFlag.InvertWetRight;

/** How bits 4 and 5 of the stereo flags combine bits 2 and 3 with the inversion that a wide pan brings. */
const Combine = { PanOnly: 0, FlagsOnly: 1, Either: 2 } as const;

function wideInversions(pan: number, stereo: number): number {
  const byPan = pan < 0x20 ? EnvelopeFlag.InvertRight : pan > 0x60 ? EnvelopeFlag.InvertLeft : 0;
  const byFlags = (stereo >> 2) & DRY;
  const combine = (stereo >> 4) & 3;
  if (combine === Combine.PanOnly) return byPan;
  if (combine === Combine.FlagsOnly) return byFlags;
  return combine === Combine.Either ? byFlags | byPan : byFlags ^ byPan;
}

/** Bytes by which the far ear hears the voice later. */
const earDelay = (distanceFromEdge: number): number => 2 * Math.max(30 - (distanceFromEdge >> 1), 0);

/** Sets the inversions and delays of the output mode, and gives its pan law. */
function placeInStereo(order: MixOrder, mode: number, effects: boolean, { pan, stereo }: NoteSettings): Float32Array {
  order.inversions = (stereo << 2) & WET;
  order.delaysEar = effects && mode === Mode.Headset;
  if (order.delaysEar) {
    order.rightDelay = earDelay(pan);
    order.leftDelay = earDelay(0x7f - pan);
    return HEADSET_PAN;
  }
  if (effects && mode === Mode.Stereo) {
    order.leftDelay = order.rightDelay = 0;
    order.inversions |= wideInversions(pan, stereo);
    return WIDE_PAN;
  }
  if (mode === Mode.Mono) {
    order.inversions = 0;
    return MONO_PAN;
  }
  order.inversions |= (stereo >> 2) & DRY;
  return PLAIN_PAN;
}

export function writeOrder(core: Core, voice: Voice, settings: NoteSettings, order: MixOrder): void {
  order.enabled = voice.enabled;
  order.fresh = voice.fresh;
  order.finished = voice.finished;
  order.source = voice.source;
  order.isWave = voice.isWave;
  order.octaveChange = voice.octaveChange;
  order.sampleMode = voice.sampleMode;
  order.reverbIndex = voice.reverbIndex;
  order.reverbSend = settings.reverbSend;
  order.surround = settings.surround;
  order.gain = settings.gain;
  order.filter = settings.filter;
  order.combDelay = settings.combDelay;
  order.combGain = settings.combGain;

  const pitch = f32(f32(settings.pitch * f32(voice.vibrato.ratio * voice.glide.ratio)) * core.timing.pitchScale);
  if (pitch > MAX_PITCH)
    core.report("pitch-ceiling", "the note is more than two octaves above its sample, and plays flat");
  order.decimated = !(pitch < 2);
  order.pitch = (Math.min(order.decimated ? pitch / 2 : pitch, MAX_STEP) * 0x8000) & 0xffff;

  const { origin } = voice;
  const audible = (core.audibleChannels[origin.player] >> origin.channel) & 1;
  const envelope = Math.min(Math.max(voice.envelope.level, 0), 1);
  const level = Math.min(Math.max(f32(settings.level * envelope), 0), 1) * audible;
  const law = placeInStereo(order, core.outputMode, voice.stereoEffects, settings);
  order.left = f32(f32(level * law[settings.pan]) * FULL_VOLUME) | 0;
  order.right = f32(f32(level * law[0x7f - settings.pan]) * FULL_VOLUME) | 0;
}
