// Moves every voice on by one tick, and leaves a sample state for the mixer.

import type { Core } from "../core.js";
import { type Layer, MuteBehavior } from "../script/state.js";
import { AdsrState } from "./adsr.js";
import { disableVoice, isFrozen, readAttributes, releaseVoice } from "./release.js";
import { writeSampleState } from "./sample-state.js";
import { startVibrato, startVoice } from "./start.js";
import type { Voice } from "./voice.js";

/** Ends the note if its layer has moved to another voice, has stopped, or has been muted. */
function checkParentLayer(core: Core, voice: Voice, parent: Layer): void {
  const { channel } = parent;
  const isMuted = channel.player.muted && (channel.muteBehavior & MuteBehavior.StopNotes) !== 0;
  if (parent.voice !== voice && !voice.released) {
    // Deliberate: the voice fades with the attributes of its last release, not those of this note.
    voice.adsr.release(core.timing);
  } else if ((!parent.enabled && !voice.released) || isMuted) {
    releaseVoice(core, parent);
    voice.list.pool.decaying.moveToFront(voice);
  } else {
    return;
  }
  voice.priority = 1;
  voice.released = true;
}

/** Frees a voice that has fallen silent, or hands it on. Gives whether it plays again. */
function recycle(core: Core, voice: Voice): boolean {
  const { parentLayer } = voice;
  const wanted = voice.released || voice.finished ? voice.wantedParentLayer : null;
  disableVoice(core, voice);
  if (wanted === null) {
    if (parentLayer !== null) parentLayer.voiceRanOut = true;
    voice.list.pool.disabled.moveToBack(voice);
    return false;
  }
  startVoice(core, voice, wanted);
  startVibrato(voice, wanted);
  voice.portamento.start(wanted.portamento);
  voice.list.pool.active.moveToBack(voice);
  voice.wantedParentLayer = null;
  return true;
}

// Original: Audio_NoteVibratoUpdate (MM: AudioEffects_UpdatePortamentoAndVibrato)
function updateVoice(core: Core, voice: Voice, tick: number): void {
  if (voice.parentLayer !== null) checkParentLayer(core, voice, voice.parentLayer);
  else if (!voice.released) return;
  if ((voice.finished || voice.adsr.state === AdsrState.Disabled) && !recycle(core, voice)) return;

  voice.adsr.tick(core.memory, core.timing);
  voice.portamento.tick();
  voice.vibrato.tick();

  const { parentLayer } = voice;
  if (voice.released || parentLayer === null) {
    writeSampleState(core, voice, voice.attributes, voice.sampleStates[tick]);
    return;
  }
  const attributes = core.heldAttributes;
  readAttributes(attributes, parentLayer, core.game.heldStereoMask);
  if (isFrozen(parentLayer)) attributes.pitch = attributes.level = 0;
  writeSampleState(core, voice, attributes, voice.sampleStates[tick]);
  // Deliberate: set after the sample state is written, so a note's first tick always has the ordinary mode.
  voice.sampleMode = parentLayer.channel.sampleMode & 3;
}

// Original: Audio_ProcessNotes, func_800DB03C (MM: AudioPlayback_ProcessNotes, AudioSynth_SyncSampleStates)
export function tickVoices(core: Core, tick: number): void {
  const { voices } = core;
  for (let i = 0; i < voices.length; i++) {
    const voice = voices[i];
    if (voice.priority !== 0) {
      core.focus = voice.origin;
      updateVoice(core, voice, tick);
    }
    if (voice.enabled) voice.needsInit = false;
    else voice.sampleStates[tick].enabled = false;
    voice.harmonicChange = 0;
  }
}
