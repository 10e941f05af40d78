import type { Core } from "../core.js";
import type { Layer } from "../script/state.js";
import type { VoicePool } from "./pool.js";
import { cutVoice, releaseVoice } from "./release.js";
import { retuneWave, startVibrato, startVoice } from "./start.js";
import type { Voice } from "./voice.js";

/** Bits of a channel's `voicePolicy`. With none of the last three, all three pools are searched. */
const Policy = { ReuseOwn: 1, ChannelOnly: 2, ChannelAndPlayer: 4, SharedOnly: 8 } as const;

const CHANNEL_POOL = 0;
const PLAYER_POOL = 1;
const SHARED_POOL = 2;

/** The voice fades within a frame and then starts the layer's note, which is late by that much. */
function promise(voice: Voice, layer: Layer): Voice {
  voice.heir = layer;
  voice.priority = layer.channel.priority;
  return voice;
}

function takeOverTail(core: Core, voice: Voice, layer: Layer): Voice {
  voice.envelope.fadeQuickly(core.timing);
  voice.list.pool.promised.moveToBack(voice);
  return promise(voice, layer);
}

function takeIdle(core: Core, pool: VoicePool, layer: Layer): Voice | null {
  const voice = pool.idle.last;
  if (voice === null) return null;
  startVoice(core, voice, layer);
  pool.active.moveToFront(voice);
  return voice;
}

function takeDecaying(core: Core, { decaying }: VoicePool, layer: Layer): Voice | null {
  const voice = core.game.tailsHavePriority ? decaying.weakerThan(layer.channel.priority) : decaying.last;
  if (voice === null) return null;
  core.observer.voiceStolen?.(voice, layer, false);
  return takeOverTail(core, voice, layer);
}

function takeBusy(core: Core, pool: VoicePool, layer: Layer): Voice | null {
  const promised = pool.promised.weakerThan(layer.channel.priority);
  const active = pool.active.weakerThan(promised?.priority ?? layer.channel.priority);
  if (active !== null) {
    core.observer.voiceStolen?.(active, layer, !active.detached);
    if (active.owner !== null) cutVoice(core, active.owner);
    pool.promised.moveToBack(active);
    return promise(active, layer);
  }
  if (promised === null) return null;
  if (promised.heir !== null) core.observer.noteDropped?.(promised.heir);
  return promise(promised, layer);
}

const STRATEGIES = [takeIdle, takeDecaying, takeBusy];

function findVoice(core: Core, layer: Layer): Voice | null {
  const { channel, voice: own } = layer;
  const policy = channel.voicePolicy;
  if (policy & Policy.ReuseOwn && own?.formerOwner === layer && own.heir === null)
    return takeOverTail(core, own, layer);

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

/** Makes the layer's note heard: on the voice that it holds if it is legato, otherwise on the best one to be had. */
export function sound(core: Core, layer: Layer, sampleChanged: boolean): void {
  if (layer.legato && layer.voiceRanOut) return;
  let { voice } = layer;
  if (layer.legato && layer.holdsVoice && !sampleChanged && voice?.owner === layer) {
    voice.origin.key = layer.key;
    if (layer.tunedSample === 0) retuneWave(core, voice, layer);
  } else {
    if (sampleChanged) releaseVoice(core, layer);
    voice = findVoice(core, layer);
    layer.voice = voice;
    if (voice?.owner !== layer) return;
    startVibrato(voice, layer);
  }
  voice.glide.start(layer.glide);
}
