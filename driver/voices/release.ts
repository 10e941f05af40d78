// The ways in which a note ends.

import type { Core } from "../core.js";
import { f32 } from "../numbers.js";
import { INHERITED_SURROUND, Inherit, type Layer, WhenMuted } from "../script/state.js";
import { FILTER_BYTES } from "../synthesis/filter.js";
import { Stage } from "./envelope.js";
import type { NoteSettings, Voice } from "./voice.js";

/** The layer's stereo flags replace the channel's if any of `stereoMask` is set. */
export function readSettings(settings: NoteSettings, layer: Layer, stereoMask: number): void {
  const { channel, inherits } = layer;
  settings.pitch = layer.appliedPitch;
  settings.level = layer.appliedLevel;
  settings.pan = layer.appliedPan;
  settings.stereo = layer.stereo & stereoMask ? layer.stereo : channel.stereo;
  settings.surround = layer.surround === INHERITED_SURROUND ? channel.surround : layer.surround;
  settings.reverbSend = inherits & Inherit.Reverb ? channel.reverbSend : layer.reverbSend;
  settings.gain = inherits & Inherit.Gain ? channel.gain : 0;
  settings.filter = channel.filter;
  settings.combDelay = channel.combDelay;
  settings.combGain = channel.combGain;
}

export function isFrozen({ channel }: Layer): boolean {
  return channel.player.muted && (channel.whenMuted & WhenMuted.FreezeVoices) !== 0;
}

export function endNote(core: Core, layer: Layer): void {
  if (!layer.sounding) return;
  layer.sounding = false;
  core.observer.noteEnded?.(layer);
}

function detach(core: Core, voice: Voice, layer: Layer): void {
  const { released } = voice;
  readSettings(released, layer, 0xff);
  if (released.filter !== 0) {
    core.memory.copy(voice.releasedFilter, released.filter, FILTER_BYTES);
    released.filter = voice.releasedFilter;
  }
  if (isFrozen(layer)) voice.finished = true;
  voice.priority = layer.channel.releasedPriority;
  voice.formerOwner = layer;
  voice.owner = null;
  voice.detached = true;
}

/** Gives up the layer's claim, and gives the voice that it last had or was promised. */
function letGo(layer: Layer): Voice | null {
  const { voice } = layer;
  layer.holdsVoice = false;
  if (voice?.heir === layer) voice.heir = null;
  return voice;
}

/** Lets the layer's voice die away at its release rate. */
export function releaseVoice(core: Core, layer: Layer): void {
  const voice = letGo(layer);
  if (voice === null || voice.owner !== layer) return;
  const { envelope } = voice;
  if (envelope.stage !== Stage.Decay) {
    const { channel } = layer;
    detach(core, voice, layer);
    const rate = layer.patch.releaseRate || channel.patch.releaseRate;
    envelope.fallStep = core.memory.floatAt(core.decayTable + 4 * rate)[0];
    envelope.sustainLevel = f32(channel.sustain * envelope.level) / 256;
    envelope.decay();
  }
  voice.list.pool.decaying.moveToFront(voice);
}

/** Silences the layer's voice within a frame, even if it was already dying away. */
export function cutVoice(core: Core, layer: Layer): void {
  const voice = letGo(layer);
  if (voice === null) return;
  if (voice.owner === layer) {
    if (voice.envelope.stage === Stage.Decay) return;
    detach(core, voice, layer);
  } else if (voice.owner !== null || voice.heir !== null || voice.formerOwner !== layer) {
    return;
  }
  voice.envelope.fadeQuickly(core.timing);
}

export function releaseNote(core: Core, layer: Layer): void {
  endNote(core, layer);
  releaseVoice(core, layer);
}

export function cutNote(core: Core, layer: Layer): void {
  endNote(core, layer);
  cutVoice(core, layer);
}

export function silence(core: Core, voice: Voice): void {
  if (voice.enabled) core.observer.voiceEnded?.(voice);
  voice.enabled = voice.fresh = voice.finished = voice.detached = false;
  voice.priority = 0;
  voice.owner = voice.formerOwner = null;
  voice.envelope.stage = Stage.Silent;
  voice.envelope.level = 0;
}

export function hurryDecayingVoices(core: Core, font: number): void {
  for (const voice of core.voices) {
    if (voice.font !== font || voice.priority === 0 || voice.envelope.stage !== Stage.Decay) continue;
    voice.priority = 1;
    voice.envelope.fadeQuickly(core.timing);
  }
}

export function isAudible(voice: Voice): boolean {
  return voice.enabled && voice.envelope.stage !== Stage.Silent;
}

/** Stops the font's voices dead, and the layers that hold them. Deliberate: idle voices that last used it lose their reservation. */
export function dropVoicesOfFont(core: Core, font: number): void {
  for (const voice of core.voices) {
    if (voice.font !== font) continue;
    if (!voice.detached && voice.owner !== null) {
      endNote(core, voice.owner);
      voice.owner.enabled = false;
    }
    silence(core, voice);
    core.sharedVoices.idle.moveToBack(voice);
  }
}
