import type { Core } from "../core.js";
import { f32, s8 } from "../cpu.js";
import { loadForGame } from "../loading/async-load.js";
import { checkTable, Table } from "../loading/catalog.js";
import { discardFontsOf, popPersistentCache } from "../loading/eviction.js";
import { Medium, mediumOf } from "../loading/sample.js";
import { loadedFont, TUNED_SAMPLE_BYTES } from "../loading/soundfont.js";
import { loadFontsOf, loadInstrument, loadSequence } from "../loading/sync-load.js";
import { cutOffPlayer, startSequence } from "../script/lifecycle.js";
import { skipAhead } from "../script/sequencer.js";
import { Fade, MuteBehavior, type Player } from "../script/state.js";
import { beginReset } from "../session.js";
import { isAudible } from "../voices/release.js";
import type { Voice } from "../voices/voice.js";
import { type Handlers, halfOf } from "./dispatch.js";

const Preload = { Sequence: 1, Fonts: 2 } as const;
const StopAll = { Release: 1, StreamedOnly: 2 } as const;
const UNMUTE_ENDS_FROZEN_NOTES = 1;

// Original: AudioThread_SetFadeInTimer
/** The sequence's first `vol` instruction then rises from silence. */
export function fadeIn(player: Player, ticks: number): void {
  if (ticks === 0) return;
  player.fade = Fade.In;
  player.fadeTicks = player.fadeTicksLeft = ticks & 0xffff;
  player.volume = player.fadeStep = 0;
}

// Original: AudioThread_SetFadeOutTimer
function fadeOut(player: Player, ticks: number): void {
  player.fade = Fade.Out;
  player.fadeTicksLeft = ticks & 0xffff;
  player.fadeStep = -f32(player.volume / f32(ticks));
}

export function setMuted(players: Player[], muted: boolean): void {
  for (const player of players) {
    player.muted = muted;
    player.volumeChanged = true;
  }
}

export function unmute(core: Core, players: Player[], how: number): void {
  for (const voice of how === UNMUTE_ENDS_FROZEN_NOTES ? core.voices : []) {
    const behavior = voice.parentLayer?.channel.muteBehavior ?? 0;
    if (!voice.released && behavior & MuteBehavior.FreezeVoices) voice.finished = true;
  }
  setMuted(players, false);
}

function isStreamed({ memory }: Core, { isWave, source }: Voice): boolean {
  return !isWave && source !== 0 && mediumOf(memory, memory.s32(source)) !== Medium.Ram;
}

// Original: func_800E66C0 (MM: AudioThread_CountAndReleaseNotes)
function stopAll(core: Core, flags: number): void {
  if (flags === StopAll.Release) {
    for (const player of core.runningPlayers()) if (player.enabled) cutOffPlayer(core, player);
  }
  if ((flags & StopAll.Release) === 0) return;
  for (const voice of core.voices) {
    if (isAudible(voice) && (flags < StopAll.StreamedOnly || isStreamed(core, voice))) voice.adsr.release(core.timing);
  }
}

// Original: Audio_SetFontInstrument (MM: AudioPlayback_SetFontInstrument)
/** Commands that point a slot of a loaded font at the game's own data. The games differ in where the font's id is. */
export function replacementCommands(fontArgument: 0 | 1): Handlers<Core> {
  return {
    replaceDrum(core, { args, data }) {
      const font = loadedFont(core, args[fontArgument]);
      const index = args[fontArgument + 1];
      if (font !== null && index < font.drumCount) core.memory.set32(font.drums + 4 * index, data);
    },
    replaceEffect(core, { args, data }) {
      const font = loadedFont(core, args[fontArgument]);
      const index = args[fontArgument + 1];
      if (font !== null && index < font.effectCount)
        core.memory.copy(font.effects + TUNED_SAMPLE_BYTES * index, data, TUNED_SAMPLE_BYTES);
    },
    replaceInstrument(core, { args, data }) {
      const font = loadedFont(core, args[fontArgument]);
      const index = args[fontArgument + 1];
      if (font !== null && index < font.instrumentCount) core.memory.set32(font.instruments + 4 * index, data);
    },
  };
}

// Original: AudioThread_ProcessGlobalCmd
export const GLOBAL_COMMANDS: Handlers<Core> = {
  // Original: AudioLoad_SyncLoadSeqParts
  preload(core, { args: [, sequence, parts] }) {
    if (sequence >= core.catalog.count(Table.Sequences)) return;
    if (parts & Preload.Fonts) loadFontsOf(core, sequence);
    if (parts & Preload.Sequence) loadSequence(core, sequence);
  },
  // Original: AudioLoad_SyncInitSeqPlayer
  play(core, { args: [index, sequence], data }) {
    startSequence(core, core.players[index], sequence, 0);
    fadeIn(core.players[index], data);
  },
  // Original: AudioLoad_SyncInitSeqPlayerSkipTicks
  playFrom(core, { args: [index, sequence], data }) {
    if (startSequence(core, core.players[index], sequence, data)) skipAhead(core, core.players[index]);
  },
  stop(core, { args, data }) {
    const player = core.players[args[0]];
    if (!player.enabled) return;
    if (data === 0) cutOffPlayer(core, player);
    else fadeOut(player, data);
  },
  channelMask(core, command) {
    core.players[command.args[0]].commandMask = halfOf(command);
  },
  outputMode(core, { data }) {
    core.outputMode = s8(data);
  },
  mute: (core) => setMuted(core.runningPlayers(), true),
  unmute: (core, { data }) => unmute(core, core.runningPlayers(), data),
  stopAll: (core, { data }) => stopAll(core, data),
  reset: (core, { data }) => beginReset(core, data & 0xff),
  loadInstrument: (core, { args: [font, instrument, drum] }) => loadInstrument(core, font, instrument, drum),
  loadSampleBank: (core, { args }) => loadForGame(core, Table.SampleBanks, args[0]),
  loadFont: (core, { args }) => loadForGame(core, Table.Fonts, args[0]),
  loadSequence: (core, { args }) => loadForGame(core, Table.Sequences, args[0]),
  discardFonts: (core, { args }) => discardFontsOf(core, args[1]),
  popPersistentCache: (core, { data }) => popPersistentCache(core, checkTable(data)),
};
