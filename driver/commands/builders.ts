// Commands from the game by name. Times are in driver ticks, of which a frame has three at 32 kHz and 60 Hz.

import type { GameCommand, GameId, OutputMode } from "../config.js";
import { bitsOfFloat } from "../cpu.js";
import { GAMES } from "../games/index.js";
import { sfxStateOf } from "../games/mm-sfx.js";
import { REVERB_SETTINGS, type ReverbSetting } from "../synthesis/reverb-setup.js";
import { SoundMode } from "../voices/sample-state.js";
import { ALL, Op } from "./opcodes.js";

// Original: AudioThread_QueueCmdS32, AudioThread_QueueCmdF32, AudioThread_QueueCmdS8, AudioThread_QueueCmdU16
function command(op: number, data: number, a = 0, b = 0, c = 0): GameCommand {
  return { op, args: [a, b, c], data: data >>> 0 };
}

const topByte = (value: number): number => value << 24;

export const play = (player: number, sequence: number, fadeTicks = 0): GameCommand =>
  command(Op.play, fadeTicks, player, sequence);
export const playFrom = (player: number, sequence: number, ticks: number): GameCommand =>
  command(Op.playFrom, ticks, player, sequence);
export const stop = (player: number, fadeTicks = 0): GameCommand => command(Op.stop, fadeTicks, player);
export const stopAll = (): GameCommand => command(Op.stopAll, 1);

/** `volume` is from 0 to 127. */
export const fadeTo = (player: number, volume: number, ticks: number): GameCommand =>
  command(Op.fadeTo, ticks, player, volume);
export const setVolumeScale = (player: number, scale: number): GameCommand =>
  command(Op.volumeScale, bitsOfFloat(scale), player);
export const setTempo = (player: number, bpm: number): GameCommand => command(Op.tempo, bpm, player);
export const setTempoOffset = (player: number, bpm: number): GameCommand => command(Op.tempoOffset, bpm, player);
export const setTransposition = (player: number, semitones: number): GameCommand =>
  command(Op.transposition, topByte(semitones), player);
export const setBend = (player: number, ratio: number): GameCommand => command(Op.bend, bitsOfFloat(ratio), player);
export const setPort = (player: number, port: number, value: number): GameCommand =>
  command(Op.port, topByte(value), player, 0, port);

export const setChannelPort = (player: number, channel: number, port: number, value: number): GameCommand =>
  command(Op.channelPort, topByte(value), player, channel, port);
/** A muted channel starts no notes. */
export const setChannelMuted = (player: number, channel: number, muted: boolean): GameCommand =>
  command(Op.channelMute, topByte(muted ? 1 : 0), player, channel);
/** Scales the channel's own volume, which its script goes on setting. */
export const setChannelVolumeScale = (player: number, channel: number, scale: number): GameCommand =>
  command(Op.channelVolumeScale, bitsOfFloat(scale), player, channel);
export const setChannelPan = (player: number, channel: number, pan: number): GameCommand =>
  command(Op.channelPan, topByte(pan), player, channel);
export const setChannelReverbSend = (player: number, channel: number, level: number): GameCommand =>
  command(Op.channelReverbSend, topByte(level), player, channel);
export function setChannelComb(player: number, channel: number, size: number, gain: number): GameCommand[] {
  return [
    command(Op.channelCombDelay, topByte(size), player, channel),
    command(Op.channelCombGain, gain << 16, player, channel),
  ];
}

/** Mutes or unmutes every player, as the pause menu does. */
export const setMuted = (muted: boolean): GameCommand => command(muted ? Op.mute : Op.unmute, 0, ALL);

/** "surround" is what each game's menu means by it. */
export function setOutputMode(game: GameId, mode: OutputMode): GameCommand {
  const surround = GAMES[game].hasSurround ? SoundMode.Surround : SoundMode.Matrix;
  const modes = { stereo: SoundMode.Stereo, headset: SoundMode.Headset, mono: SoundMode.Mono, surround };
  return command(Op.outputMode, modes[mode]);
}

// Original: AudioThread_ResetAudioHeap
/** Stops everything and divides the heap anew, which takes about a quarter of a second. */
export const resetToSpec = (spec: number): GameCommand => command(Op.reset, spec);

/** Loads a sequence and its fonts at once, without playing it. */
export const preload = (sequence: number): GameCommand => command(Op.preload, 0, 0, sequence, 3);

// The rest are for Majora's Mask only.

export const setCustomFunction = (slot: number): GameCommand => command(Op.customFunction, 1, 0, 0, slot);
export const shareSfxState = (player: number, channel: number): GameCommand =>
  command(Op.channelSharedState, sfxStateOf(channel), player, channel);

/** `field` is one of `SfxState`. */
export const writeSfxState = (player: number, channel: number, field: number, value: number): GameCommand =>
  command(Op.channelSharedByte, topByte(value), player, channel, field);
export const setReverb = (reverb: number, setting: ReverbSetting, value: number): GameCommand =>
  command(Op.reverb, value, REVERB_SETTINGS.indexOf(setting), reverb);
