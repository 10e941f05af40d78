import { f32, s16 } from "../cpu.js";
import { checkPort } from "../script/common-instructions.js";
import { Fade, type Player, TICKS_PER_BEAT } from "../script/state.js";
import { byteOf, floatOf, type Handlers, signedByteOf } from "./dispatch.js";

/** Deliberate: a change without a fade is not marked, so it is heard only when the sequence next runs an instruction. */
function fade(player: Player, volume: number, ticks: number): void {
  if (player.fade === Fade.Out) return;
  if (ticks === 0) {
    player.volume = volume;
    return;
  }
  player.fade = Fade.None;
  player.fadeTicksLeft = ticks & 0xffff;
  player.fadeStep = f32(f32(volume - player.volume) / f32(ticks));
}

function fadeAndRemember(player: Player, volume: number, ticks: number): void {
  if (player.fade !== Fade.Out) player.savedVolume = player.volume;
  fade(player, volume, ticks);
}

// Original: AudioThread_ProcessSeqPlayerCmd
export const PLAYER_COMMANDS: Handlers<Player> = {
  volumeScale(player, command) {
    player.volumeChanged ||= player.volumeScale !== floatOf(command);
    player.volumeScale = floatOf(command);
  },
  port({ ports }, command, core) {
    ports[checkPort(core, command.args[2])] = byteOf(command);
  },
  tempo(player, { data }) {
    player.tempo = (data * TICKS_PER_BEAT) & 0xffff;
  },
  tempoOffset(player, { data }) {
    player.tempoOffset = s16(data * TICKS_PER_BEAT);
  },
  fineTempoOffset(player, { data }) {
    player.tempoOffset = s16(data);
  },
  transposition(player, command) {
    player.transposition = signedByteOf(command);
  },
  bend(player, command) {
    player.bend = floatOf(command);
  },
  fadeTo: (player, { args, data }) => fadeAndRemember(player, f32(args[1] / 127), data),
  fadeBy: (player, { args, data }) => fadeAndRemember(player, f32(f32(args[1] / 100) * player.volume), data),
  fadeBack: (player, { data }) => fade(player, player.savedVolume, data),
};
