// The ways in which a note ends.

import type { Core } from "../core.js";
import { f32 } from "../cpu.js";
import { INHERITED_SURROUND, Inherit, type Layer, MuteBehavior } from "../script/state.js";
import { FILTER_BYTES } from "../synthesis/filter.js";
import { AdsrState } from "./adsr.js";
import type { NoteAttributes, Voice } from "./voice.js";

/** The layer's stereo flags replace the channel's if any of `stereoMask` is set. */
export function readAttributes(attributes: NoteAttributes, layer: Layer, stereoMask: number): void {
  const { channel, inherits } = layer;
  attributes.pitch = layer.appliedPitch;
  attributes.level = layer.appliedLevel;
  attributes.pan = layer.appliedPan;
  attributes.stereo = layer.stereo & stereoMask ? layer.stereo : channel.stereo;
  attributes.surround = layer.surround === INHERITED_SURROUND ? channel.surround : layer.surround;
  attributes.reverbSend = inherits & Inherit.Reverb ? channel.reverbSend : layer.reverbSend;
  attributes.gain = inherits & Inherit.Gain ? channel.gain : 0;
  attributes.filter = channel.filter;
  attributes.combFilterSize = channel.combFilterSize;
  attributes.combFilterGain = channel.combFilterGain;
}

export function isFrozen({ channel }: Layer): boolean {
  return channel.player.muted && (channel.muteBehavior & MuteBehavior.FreezeVoices) !== 0;
}

export function endNote(core: Core, layer: Layer): void {
  if (!layer.sounding) return;
  layer.sounding = false;
  core.observer.noteEnded?.(layer);
}

// Original: Audio_SeqLayerDecayRelease (MM: AudioPlayback_SeqLayerDecayRelease)
function detach(core: Core, voice: Voice, layer: Layer): void {
  const { attributes } = voice;
  readAttributes(attributes, layer, 0xff);
  if (attributes.filter !== 0) {
    core.memory.copy(voice.releasedFilter, attributes.filter, FILTER_BYTES);
    attributes.filter = voice.releasedFilter;
  }
  if (isFrozen(layer)) voice.finished = true;
  voice.priority = layer.channel.releasedPriority;
  voice.prevParentLayer = layer;
  voice.parentLayer = null;
  voice.released = true;
}

/** Gives up the layer's claim, and gives the voice that it last had or was waiting for. */
function unlinkVoice(layer: Layer): Voice | null {
  const { voice } = layer;
  layer.holdsVoice = false;
  if (voice?.wantedParentLayer === layer) voice.wantedParentLayer = null;
  return voice;
}

// Original: Audio_SeqLayerNoteDecay (MM: AudioPlayback_SeqLayerNoteDecay)
/** Lets the layer's voice die away at its release rate. */
export function decayVoice(core: Core, layer: Layer): void {
  const voice = unlinkVoice(layer);
  if (voice === null || voice.parentLayer !== layer) return;
  const { adsr } = voice;
  if (adsr.state !== AdsrState.Decay) {
    const { channel } = layer;
    detach(core, voice, layer);
    const rate = layer.patch.releaseRate || channel.patch.releaseRate;
    adsr.fadeOutStep = core.memory.floatAt(core.adsrDecayTable + 4 * rate)[0];
    adsr.sustainLevel = f32(channel.sustain * adsr.level) / 256;
    adsr.decay();
  }
  voice.list.pool.decaying.moveToFront(voice);
}

// Original: Audio_SeqLayerNoteRelease (MM: AudioPlayback_SeqLayerNoteRelease)
/** Silences the layer's voice within a frame, even if it was already dying away. */
export function releaseVoice(core: Core, layer: Layer): void {
  const voice = unlinkVoice(layer);
  if (voice === null) return;
  if (voice.parentLayer === layer) {
    if (voice.adsr.state === AdsrState.Decay) return;
    detach(core, voice, layer);
  } else if (voice.parentLayer !== null || voice.wantedParentLayer !== null || voice.prevParentLayer !== layer) {
    return;
  }
  voice.adsr.release(core.timing);
}

export function decayNote(core: Core, layer: Layer): void {
  endNote(core, layer);
  decayVoice(core, layer);
}

export function releaseNote(core: Core, layer: Layer): void {
  endNote(core, layer);
  releaseVoice(core, layer);
}

// Original: Audio_NoteDisable (MM: AudioPlayback_NoteDisable)
export function disableVoice(core: Core, voice: Voice): void {
  if (voice.enabled) core.observer.voiceEnded?.(voice);
  voice.enabled = voice.needsInit = voice.finished = voice.released = false;
  voice.priority = 0;
  voice.parentLayer = voice.prevParentLayer = null;
  voice.adsr.state = AdsrState.Disabled;
  voice.adsr.level = 0;
}

// Original: AudioHeap_ReleaseNotesForFont
export function releaseVoicesOfFont(core: Core, font: number): void {
  for (const voice of core.voices) {
    if (voice.font !== font || voice.priority === 0 || voice.adsr.state !== AdsrState.Decay) continue;
    voice.priority = 1;
    voice.adsr.release(core.timing);
  }
}

export function isAudible(voice: Voice): boolean {
  return voice.enabled && voice.adsr.state !== AdsrState.Disabled;
}

// Original: AudioHeap_DiscardFont
/**
 * Stops the soundfont's voices dead, and the layers that hold them.
 * Deliberate: disabled voices that last used it leave their pools.
 */
export function discardVoicesOfFont(core: Core, font: number): void {
  for (const voice of core.voices) {
    if (voice.font !== font) continue;
    if (!voice.released && voice.parentLayer !== null) {
      endNote(core, voice.parentLayer);
      voice.parentLayer.enabled = false;
    }
    disableVoice(core, voice);
    core.sharedVoices.disabled.moveToBack(voice);
  }
}
