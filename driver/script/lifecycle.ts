import type { Core } from "../core.js";
import { Resident } from "../data/resident.js";
import { LoadStatus, Table } from "../loading/catalog.js";
import { loadFontsOf, loadSequence } from "../loading/sync-load.js";
import { decayNote, releaseNote, releaseVoicesOfFont } from "../voices/release.js";
import type { Channel, Layer, Player } from "./state.js";
import { Fade, INHERITED_SURROUND, Inherit, LAYERS, NO_FONT, resetChannel, Sound, TICKS_PER_BEAT } from "./state.js";

// Original: AudioSeq_SeqChannelSetLayer (MM: AudioScript_SeqChannelSetLayer)
/** Gives the layer, ready for `script.start`, or null if every layer is in use. */
export function allocLayer(core: Core, channel: Channel, index: number): Layer | null {
  let layer = channel.layers[index];
  if (layer !== null) {
    decayNote(core, layer);
  } else if (core.freeLayerCount > 0) {
    layer = core.freeLayers[--core.freeLayerCount];
    channel.layers[index] = layer;
  } else {
    core.report("table-overflow", `all ${core.game.layers} layers are in use, so layer ${index} does not start`);
    return null;
  }
  layer.channel = channel;
  layer.script.player = channel.player.index;
  layer.script.channel = channel.index;
  layer.script.layer = index;
  resetLayer(layer, channel);
  return layer;
}

function resetLayer(layer: Layer, channel: Channel): void {
  layer.enabled = true;
  layer.resting = layer.legato = layer.holdsVoice = layer.voiceRanOut = false;
  layer.ignoreDrumPan = layer.needsUpdate = false;
  layer.delay = layer.gateDelay = layer.transposition = layer.stereo = layer.portamento.mode = 0;
  layer.patch.sound = Sound.Inherited;
  layer.patch.instrument = layer.patch.releaseRate = 0;
  layer.patch.envelope = channel.patch.envelope;
  layer.gate = 0x80;
  layer.pan = 0x40;
  layer.surround = INHERITED_SURROUND;
  layer.reverbSend = channel.reverbSend;
  layer.inherits = Inherit.All;
  layer.voice = null;
  layer.pitch = layer.bend = 1;
  layer.level = 0;
}

// Original: AudioSeq_SeqLayerDisable (MM: AudioScript_SeqLayerDisable)
export function stopLayer(core: Core, layer: Layer): void {
  if (layer.channel.player.cutOff) releaseNote(core, layer);
  else decayNote(core, layer);
  layer.enabled = false;
}

// Original: AudioSeq_SeqLayerFree (MM: AudioScript_SeqLayerFree)
export function freeLayer(core: Core, channel: Channel, index: number): void {
  const layer = channel.layers[index];
  if (layer === null) return;
  core.freeLayers[core.freeLayerCount++] = layer;
  stopLayer(core, layer);
  channel.layers[index] = null;
}

function freeLayers(core: Core, channel: Channel): void {
  for (let index = 0; index < LAYERS; index++) freeLayer(core, channel, index);
}

// Original: AudioSeq_SequenceChannelEnable (MM: AudioScript_SequenceChannelEnable)
export function startChannel(core: Core, channel: Channel, script: number): void {
  channel.enabled = true;
  channel.stopped = false;
  channel.script.start(script);
  channel.delay = 0;
  freeLayers(core, channel);
}

// Original: AudioSeq_SequenceChannelDisable (MM: AudioScript_SequenceChannelDisable)
export function stopChannel(core: Core, channel: Channel): void {
  freeLayers(core, channel);
  channel.voices.giveAllTo(core.sharedVoices);
  channel.enabled = false;
  channel.stopped = true;
}

// Original: AudioSeq_SequencePlayerDisable (MM: AudioScript_SequencePlayerDisable)
/** Stops the player, lets its notes ring out, and offers its sequence and font for eviction. */
export function stopPlayer(core: Core, player: Player): void {
  const { catalog, game } = core;
  const wasCutOff = player.cutOff;
  // Original: AudioSeq_SequencePlayerDisableChannels (MM: AudioScript_SequencePlayerDisableChannels)
  for (const channel of player.channels) stopChannel(core, channel);
  player.voices.giveAllTo(core.sharedVoices);
  if (!player.enabled) return;
  player.enabled = false;
  player.cutOff = true;

  if (catalog.isLoaded(Table.Sequences, player.sequence)) {
    catalog.setStatus(Table.Sequences, player.sequence, LoadStatus.Discardable);
  }
  if (catalog.isLoaded(Table.Fonts, player.font)) {
    if (wasCutOff && game.cutOffReleasesFont) releaseVoicesOfFont(core, player.font);
    catalog.setStatus(Table.Fonts, player.font, LoadStatus.MaybeDiscardable);
  }
  const cache = core.caches[Table.Fonts];
  const side = cache.sideOf(player.font);
  if (side >= 0) cache.nextSide = game.sparesStoppedFont ? side ^ 1 : side;
}

// Original: AudioSeq_SequencePlayerDisableAsFinished (MM: AudioScript_SequencePlayerDisableAsFinished)
/** Stops the player and its notes at once. */
export function cutOffPlayer(core: Core, player: Player): void {
  player.cutOff = true;
  stopPlayer(core, player);
}

// Original: AudioSeq_ResetSequencePlayer (MM: AudioScript_ResetSequencePlayer)
export function resetPlayer(player: Player): void {
  player.halted = false;
  player.delay = player.tick = player.transposition = player.noteAllocPolicy = 0;
  player.tempo = 120 * TICKS_PER_BEAT;
  player.tempoOffset = player.tempoPhase = 0;
  player.velocities = Resident.DefaultVelocities;
  player.gates = Resident.DefaultGates;
  player.fade = Fade.In;
  player.fadeTicks = player.fadeTicksLeft = player.fadeStep = player.savedVolume = 0;
  player.volume = 1;
  player.muteScale = 0.5;
  player.sections.length = player.lastLoopTick = 0;
  for (const channel of player.channels) resetChannel(channel);
}

// Original: AudioLoad_SyncInitSeqPlayerInternal
/** Loads a sequence and its fonts and starts it. If it does not fit, the player is left stopped. */
export function startSequence(core: Core, player: Player, sequence: number, skipTicks: number): boolean {
  const { catalog } = core;
  player.skipTicks = skipTicks;
  if (sequence >= catalog.count(Table.Sequences)) {
    const reason = `there is no sequence ${sequence}: the table has ${catalog.count(Table.Sequences)}`;
    core.report("missing-sequence", reason);
    return false;
  }
  stopPlayer(core, player);
  const font = loadFontsOf(core, sequence);
  const data = loadSequence(core, sequence);
  if (data === 0) return false;

  resetPlayer(player);
  player.sequence = sequence;
  player.font = font === NO_FONT && core.game.allowsNoFont ? NO_FONT : catalog.resolve(Table.Fonts, font) & 0xff;
  player.data = data;
  player.dataSize = catalog.sizeOf(Table.Sequences, sequence);
  player.script.start(data);
  player.enabled = true;
  player.cutOff = false;
  return true;
}
