import { VIBRATO_DEPTH_UNIT, VIBRATO_RATE_UNIT } from "../script/channel-sound-instructions.js";
import { type Channel, PORTS } from "../script/state.js";
import { byteOf, floatOf, type Handlers, halfOf, signedByteOf } from "./dispatch.js";

// Original: AudioThread_ProcessChannelCmd
export const CHANNEL_COMMANDS: Handlers<Channel> = {
  channelVolumeScale(channel, command) {
    channel.volumeStale ||= channel.volumeScale !== floatOf(command);
    channel.volumeScale = floatOf(command);
  },
  channelVolume(channel, command) {
    channel.volumeStale ||= channel.volume !== floatOf(command);
    channel.volume = floatOf(command);
  },
  channelPan(channel, command) {
    channel.panStale ||= channel.pan !== signedByteOf(command);
    channel.pan = byteOf(command);
  },
  channelPanWeight(channel, command) {
    // Deliberate: the weight is compared with the pan, and ignored if they happen to be equal.
    if (channel.pan === signedByteOf(command)) return;
    channel.panWeight = byteOf(command);
    channel.panStale = true;
  },
  channelBend(channel, command) {
    channel.bendStale ||= channel.bend !== floatOf(command);
    channel.bend = floatOf(command);
  },
  channelReverbSend(channel, command) {
    channel.reverbSend = byteOf(command);
  },
  channelPort({ ports }, command) {
    if (command.args[2] < PORTS) ports[command.args[2]] = byteOf(command);
  },
  channelMute(channel, command) {
    channel.muted = (byteOf(command) & 1) !== 0;
  },
  channelWhenMuted(channel, command) {
    channel.muteBehavior = byteOf(command);
  },
  channelVibratoDepth({ vibrato: { depth } }, command) {
    depth.set(depth.from, byteOf(command) * VIBRATO_DEPTH_UNIT, 1);
  },
  channelVibratoRate({ vibrato: { rate } }, command) {
    rate.set(rate.from, byteOf(command) * VIBRATO_RATE_UNIT, 1);
  },
  channelCombDelay(channel, command) {
    channel.combFilterSize = byteOf(command);
  },
  channelCombGain(channel, command) {
    channel.combFilterGain = halfOf(command);
  },
  channelStereo(channel, command) {
    channel.stereo = byteOf(command);
  },
};
