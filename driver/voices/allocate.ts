import type { Core } from "../core.js";
import type { Layer } from "../script/state.js";
import type { VoicePool } from "./pool.js";
import { decayVoice, releaseVoice } from "./release.js";
import { retuneWave, startVibrato, startVoice } from "./start.js";
import type { Voice } from "./voice.js";

/** Bits of a channel's `noteAllocPolicy`. With none of the last three, all three pools are searched. */
const Policy = { ReuseOwn: 1, ChannelOnly: 2, ChannelAndPlayer: 4, SharedOnly: 8 } as const;

const CHANNEL_POOL = 0;
const PLAYER_POOL = 1;
const SHARED_POOL = 2;

// Original: func_800E82C0 (MM: func_801963E8)
/** The voice fades within a frame and then starts the layer's note, which is late by that much. */
function reserveFor(voice: Voice, layer: Layer): Voice {
  voice.wantedParentLayer = layer;
  voice.priority = layer.channel.priority;
  return voice;
}

// Original: Audio_NoteReleaseAndTakeOwnership (MM: AudioPlayback_NoteReleaseAndTakeOwnership)
function takeOverDecaying(core: Core, voice: Voice, layer: Layer): Voice {
  voice.adsr.release(core.timing);
  voice.list.pool.releasing.moveToBack(voice);
  return reserveFor(voice, layer);
}

// Original: Audio_AllocNoteFromDisabled (MM: AudioPlayback_AllocNoteFromDisabled)
function allocFromDisabled(core: Core, pool: VoicePool, layer: Layer): Voice | null {
  const voice = pool.disabled.last;
  if (voice === null) return null;
  startVoice(core, voice, layer);
  pool.active.moveToFront(voice);
  return voice;
}

// Original: Audio_AllocNoteFromDecaying (MM: AudioPlayback_AllocNoteFromDecaying)
function allocFromDecaying(core: Core, { decaying }: VoicePool, layer: Layer): Voice | null {
  const voice = core.game.decayingNotesHavePriority
    ? decaying.lowestPriorityBelow(layer.channel.priority)
    : decaying.last;
  if (voice === null) return null;
  core.observer.voiceStolen?.(voice, layer, false);
  return takeOverDecaying(core, voice, layer);
}

// Original: Audio_AllocNoteFromActive (MM: AudioPlayback_AllocNoteFromActive)
function allocFromActive(core: Core, pool: VoicePool, layer: Layer): Voice | null {
  const releasing = pool.releasing.lowestPriorityBelow(layer.channel.priority);
  const active = pool.active.lowestPriorityBelow(releasing?.priority ?? layer.channel.priority);
  if (active !== null) {
    core.observer.voiceStolen?.(active, layer, !active.released);
    if (active.parentLayer !== null) releaseVoice(core, active.parentLayer);
    pool.releasing.moveToBack(active);
    return reserveFor(active, layer);
  }
  if (releasing === null) return null;
  if (releasing.wantedParentLayer !== null) core.observer.noteDropped?.(releasing.wantedParentLayer);
  return reserveFor(releasing, layer);
}

const STRATEGIES = [allocFromDisabled, allocFromDecaying, allocFromActive];

// Original: Audio_AllocNote (MM: AudioPlayback_AllocNote)
function allocVoice(core: Core, layer: Layer): Voice | null {
  const { channel, voice: own } = layer;
  const policy = channel.noteAllocPolicy;
  if (policy & Policy.ReuseOwn && own?.prevParentLayer === layer && own.wantedParentLayer === null)
    return takeOverDecaying(core, own, layer);

  const last =
    policy & Policy.ChannelOnly ? CHANNEL_POOL : policy & Policy.ChannelAndPlayer ? PLAYER_POOL : SHARED_POOL;
  const first = last === SHARED_POOL && policy & Policy.SharedOnly ? SHARED_POOL : CHANNEL_POOL;
  for (let strategy = 0; strategy < STRATEGIES.length; strategy++) {
    for (let scope = first; scope <= last; scope++) {
      const pool =
        scope === CHANNEL_POOL ? channel.voices : scope === PLAYER_POOL ? channel.player.voices : core.sharedVoices;
      const voice = STRATEGIES[strategy](core, pool, layer);
      if (voice !== null) return voice;
    }
  }
  layer.holdsVoice = true;
  core.observer.noteDropped?.(layer);
  return null;
}

// Original: AudioSeq_SeqLayerProcessScriptStep5 (MM: AudioScript_SeqLayerProcessScriptStep5)
/** Makes the layer's note heard: on the voice that it holds if it is legato, otherwise on the best one to be had. */
export function soundNote(core: Core, layer: Layer, sampleChanged: boolean): void {
  if (layer.legato && layer.voiceRanOut) return;
  let { voice } = layer;
  if (layer.legato && layer.holdsVoice && !sampleChanged && voice?.parentLayer === layer) {
    voice.origin.key = layer.key;
    if (layer.tunedSample === 0) retuneWave(core, voice, layer);
  } else {
    if (sampleChanged) decayVoice(core, layer);
    voice = allocVoice(core, layer);
    layer.voice = voice;
    if (voice?.parentLayer !== layer) return;
    startVibrato(voice, layer);
  }
  voice.portamento.start(layer.portamento);
}
