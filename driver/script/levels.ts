// Carries changes of volume, pan and bend down from a player through its channels to its layers.

import type { Core } from "../core.js";
import { f32 } from "../cpu.js";
import { stopPlayer } from "./lifecycle.js";
import { CHANNELS, type Channel, Fade, LAYERS, MuteBehavior, type Player } from "./state.js";

// Original: Audio_SequenceChannelProcessSound (MM: AudioScript_SequenceChannelProcessSound)
function updateChannel(channel: Channel, player: Player): void {
  const volumeChanged = channel.volumeChanged || player.volumeChanged;
  // Deliberate: when the player's bend returns to 1, sounding notes keep the last one.
  const bendChanged = channel.bendChanged || player.bend !== 1;
  const { panChanged } = channel;
  if (volumeChanged) {
    let volume = f32(f32(channel.volume * channel.volumeScale) * player.appliedVolume);
    if (player.muted && channel.muteBehavior & MuteBehavior.Soften) volume = f32(volume * player.muteScale);
    channel.appliedVolume = f32(volume * volume);
  }
  if (panChanged) channel.weightedPan = channel.pan * channel.panWeight;

  for (let i = 0; i < LAYERS; i++) {
    const layer = channel.layers[i];
    if (layer === null || !layer.enabled || layer.voice === null) continue;
    const isNew = layer.needsUpdate;
    if (isNew || bendChanged) layer.appliedPitch = f32(layer.pitch * f32(channel.bend * player.bend));
    if (isNew || volumeChanged) layer.appliedLevel = f32(layer.level * channel.appliedVolume);
    if (isNew || panChanged)
      layer.appliedPan = ((channel.weightedPan + layer.pan * (0x80 - channel.panWeight)) >> 7) & 0x7f;
    layer.needsUpdate = false;
  }
  channel.volumeChanged = channel.bendChanged = channel.panChanged = false;
}

// Original: Audio_SequencePlayerProcessSound (MM: AudioScript_SequencePlayerProcessSound)
export function updateLevels(core: Core, player: Player): void {
  if (player.fadeTicksLeft !== 0 && (player.skipTicks === 0 || core.game.fadesWhileSkipping)) {
    player.volume = Math.min(Math.max(f32(player.volume + player.fadeStep), 0), 1);
    player.volumeChanged = true;
    if (--player.fadeTicksLeft === 0 && player.fade === Fade.Out) {
      stopPlayer(core, player);
      return;
    }
  }
  if (player.volumeChanged) player.appliedVolume = f32(player.volume * player.volumeScale);
  for (let i = 0; i < CHANNELS; i++) {
    if (player.channels[i].enabled) updateChannel(player.channels[i], player);
  }
  player.volumeChanged = false;
}
