// Decides which scripts are due on each tick, and runs them: a sequence, then its channels, each followed by its layers.

import type { Core } from "../core.js";
import { DriverFault } from "../fault.js";
import { LoadStatus, Table } from "../loading/catalog.js";
import { PortamentoMode } from "../voices/modulation.js";
import { decayNote } from "../voices/release.js";
import { updateLevels } from "./levels.js";
import { stopChannel, stopLayer, stopPlayer } from "./lifecycle.js";
import { countLoop } from "./loops.js";
import { notesAreSuppressed, playNote, setLevelAndGate } from "./notes.js";
import { Outcome } from "./script.js";
import { CHANNELS, type Channel, LAYERS, type Layer, MuteBehavior, type Player } from "./state.js";

/** Several times what a console could run in a frame. */
const INSTRUCTIONS_PER_TICK = 100_000;

/** An hour and a half, and the instructions that the busiest song needs in that time. */
export const MAX_SKIPPED_TICKS = 1_000_000;
const INSTRUCTIONS_PER_SKIP = 20_000_000;

/** Runs the script up to its next note or rest. Gives false if it ends instead. */
function readNote(core: Core, layer: Layer): boolean {
  const { channel } = layer;
  const { dialect } = core.game;
  const set = channel.largeNotes ? dialect.largeLayer : dialect.shortLayer;
  do {
    const outcome = core.interpreter.run(set, layer, layer.script, channel.player);
    // Deliberate: the delays of the other levels end a layer.
    if (outcome !== Outcome.Note && outcome !== Outcome.Rest) return false;
    if (outcome === Outcome.Note) setLevelAndGate(core, layer);
    layer.resting = outcome === Outcome.Rest || notesAreSuppressed(layer);
  } while (layer.resting && layer.delay === 0 && !core.game.zeroDelayYields);
  return true;
}

// Original: AudioSeq_SeqLayerProcessScriptStep1 (MM: AudioScript_SeqLayerProcessScriptStep1)
function advanceLayer(core: Core, layer: Layer): void {
  if (!layer.legato || layer.voice?.wantedParentLayer === layer) decayNote(core, layer);
  const shape = layer.portamento.mode & ~PortamentoMode.TimedByNote;
  if (shape === PortamentoMode.ArriveOnce || shape === PortamentoMode.LeaveOnce) layer.portamento.mode = 0;
  layer.needsUpdate = true;

  if (!readNote(core, layer)) {
    stopLayer(core, layer);
    return;
  }
  countLoop(layer.script);
  if (!layer.resting) playNote(core, layer);
  if (layer.resting && (layer.voice !== null || layer.legato)) decayNote(core, layer);
}

// Original: AudioSeq_SeqLayerProcessScript (MM: AudioScript_SeqLayerProcessScript)
function tickLayer(core: Core, layer: Layer): void {
  if (layer.delay <= 1) {
    advanceLayer(core, layer);
  } else if (--layer.delay <= layer.gateDelay && !layer.resting) {
    decayNote(core, layer);
    layer.resting = true;
  }
}

function advanceChannel(core: Core, channel: Channel): void {
  const outcome = core.interpreter.run(core.game.dialect.channel, channel, channel.script, channel.player);
  if (outcome === Outcome.Waiting) channel.delay = channel.script.wait;
  if (outcome !== Outcome.Ended) return;
  core.observer.channelEnded?.(channel);
  stopChannel(core, channel);
}

// Original: AudioSeq_SequenceChannelProcessScript (MM: AudioScript_SequenceChannelProcessScript)
function tickChannel(core: Core, channel: Channel): void {
  if (!channel.halted) {
    if (channel.player.muted && channel.muteBehavior & MuteBehavior.StopScript) return;
    if (channel.delay > 1) channel.delay--;
    else advanceChannel(core, channel);
  }
  for (let i = 0; i < LAYERS; i++) {
    const layer = channel.layers[i];
    if (layer?.enabled) tickLayer(core, layer);
  }
}

/** A sequence tick falls on the share of driver ticks that the tempo is of the highest tempo. */
function sequenceTickIsDue({ timing, game }: Core, player: Player): boolean {
  const tempo = player.tempo + player.tempoOffset;
  player.tempoPhase = (player.tempoPhase + (game.capsTotalTempo ? Math.min(tempo, timing.maxTempo) : tempo)) & 0xffff;
  if (player.tempoPhase < timing.maxTempo) return false;
  player.tempoPhase -= timing.maxTempo;
  return true;
}

function runSequenceTick(core: Core, player: Player): void {
  if (player.delay > 1) {
    player.delay--;
  } else {
    player.volumeChanged = true;
    const outcome = core.interpreter.run(core.game.dialect.sequence, player, player.script, player);
    if (outcome === Outcome.Suspended) return;
    if (outcome === Outcome.Ended) stopPlayer(core, player);
    else player.delay = player.script.wait;
  }
  for (let i = 0; i < CHANNELS; i++) {
    if (player.channels[i].enabled) tickChannel(core, player.channels[i]);
  }
  core.observer.tick?.(player);
  player.tick++;
}

// Original: AudioSeq_SequencePlayerProcessSequence (MM: AudioScript_SequencePlayerProcessSequence)
function runScripts(core: Core, player: Player): void {
  const { catalog } = core;
  // This is how an eviction stops the music.
  if (!catalog.isLoaded(Table.Sequences, player.sequence) || !catalog.isLoaded(Table.Fonts, player.font)) {
    stopPlayer(core, player);
    return;
  }
  catalog.setStatus(Table.Sequences, player.sequence, LoadStatus.Complete);
  catalog.setStatus(Table.Fonts, player.font, LoadStatus.Complete);
  if (player.muted && player.muteBehavior & MuteBehavior.StopScript) return;
  if (sequenceTickIsDue(core, player) && !player.halted) runSequenceTick(core, player);
}

// Original: AudioSeq_ProcessSequences (MM: AudioScript_ProcessSequences)
/** One driver tick of every player. */
export function tickPlayers(core: Core): void {
  core.interpreter.instructionsLeft = INSTRUCTIONS_PER_TICK;
  for (let i = 0; i < core.playerCount; i++) {
    const player = core.players[i];
    if (!player.enabled) continue;
    runScripts(core, player);
    updateLevels(core, player);
  }
}

// Original: AudioSeq_SkipForwardSequence (MM: AudioScript_SkipForwardSequence)
/** Runs the player's `skipTicks` at once, without notes. */
export function skipAhead(core: Core, player: Player): void {
  if (player.skipTicks > MAX_SKIPPED_TICKS) {
    throw new DriverFault("bad-operand", `cannot skip ${player.skipTicks} ticks: the limit is ${MAX_SKIPPED_TICKS}`);
  }
  core.interpreter.instructionsLeft = INSTRUCTIONS_PER_SKIP;
  // A script that restarts its player sets the count to 0 under us, which leaves -1 and mutes the player, as in the game.
  for (; player.skipTicks > 0; player.skipTicks--) {
    if (player.enabled) runScripts(core, player);
    updateLevels(core, player);
  }
  core.focus = null;
}
