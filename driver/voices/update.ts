// Moves every voice on by one tick, and leaves an order for the mixer.

import type { Core } from "../core.js";
import { type Layer, WhenMuted } from "../script/state.js";
import { Stage } from "./envelope.js";
import { writeOrder } from "./order.js";
import { cutVoice, isFrozen, readSettings, silence } from "./release.js";
import { startVibrato, startVoice } from "./start.js";
import type { Voice } from "./voice.js";

/** Ends the note if its layer has moved to another voice, has stopped, or has been muted. */
function checkOwner(core: Core, voice: Voice, owner: Layer): void {
  const { channel } = owner;
  if (owner.voice !== voice && !voice.detached) {
    // Deliberate: the voice fades with the settings of its last release, not those of this note.
    voice.envelope.fadeQuickly(core.timing);
  } else if ((!owner.enabled && !voice.detached) || (channel.player.muted && channel.whenMuted & WhenMuted.StopNotes)) {
    cutVoice(core, owner);
    voice.list.pool.decaying.moveToFront(voice);
  } else {
    return;
  }
  voice.priority = 1;
  voice.detached = true;
}

/** Frees a voice that has fallen silent, or hands it on. Gives whether it plays again. */
function recycle(core: Core, voice: Voice): boolean {
  const { owner } = voice;
  const heir = voice.detached || voice.finished ? voice.heir : null;
  silence(core, voice);
  if (heir === null) {
    if (owner !== null) owner.voiceRanOut = true;
    voice.list.pool.idle.moveToBack(voice);
    return false;
  }
  startVoice(core, voice, heir);
  startVibrato(voice, heir);
  voice.glide.start(heir.glide);
  voice.list.pool.active.moveToBack(voice);
  voice.heir = null;
  return true;
}

function updateVoice(core: Core, voice: Voice, tick: number): void {
  if (voice.owner !== null) checkOwner(core, voice, voice.owner);
  else if (!voice.detached) return;
  if ((voice.finished || voice.envelope.stage === Stage.Silent) && !recycle(core, voice)) return;

  voice.envelope.tick(core.memory, core.timing);
  voice.glide.tick();
  voice.vibrato.tick();

  const { owner } = voice;
  if (voice.detached || owner === null) {
    writeOrder(core, voice, voice.released, voice.orders[tick]);
    return;
  }
  const settings = core.heldSettings;
  readSettings(settings, owner, core.game.heldStereoMask);
  if (isFrozen(owner)) settings.pitch = settings.level = 0;
  writeOrder(core, voice, settings, voice.orders[tick]);
  // Deliberate: set after the order, so a note's first tick always has the ordinary mode.
  voice.sampleMode = owner.channel.sampleMode & 3;
}

export function tickVoices(core: Core, tick: number): void {
  const { voices } = core;
  for (let i = 0; i < voices.length; i++) {
    const voice = voices[i];
    if (voice.priority !== 0) {
      core.focus = voice.origin;
      updateVoice(core, voice, tick);
    }
    if (voice.enabled) voice.fresh = false;
    else voice.orders[tick].enabled = false;
    voice.octaveChange = 0;
  }
}
