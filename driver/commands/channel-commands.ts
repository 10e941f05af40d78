import { VIBRATO_DEPTH_UNIT, VIBRATO_RATE_UNIT } from "../script/channel-sound-instructions.js";
import { type Channel, PORTS } from "../script/state.js";
import { assignByte, byteOf, floatOf, type Handlers, halfOf, signedByteOf } from "./dispatch.js";

// Original: AudioThread_ProcessChannelCmd
export const CHANNEL_COMMANDS: Handlers<Channel> = {
  channelVolumeScale(channel, command) {
    channel.volumeChanged ||= channel.volumeScale !== floatOf(command);
    channel.volumeScale = floatOf(command);
  },
  channelVolume(channel, command) {
    channel.volumeChanged ||= channel.volume !== floatOf(command);
    channel.volume = floatOf(command);
  },
  channelPan(channel, command) {
    channel.panChanged ||= channel.pan !== signedByteOf(command);
    channel.pan = byteOf(command);
  },
  channelPanWeight(channel, command) {
    // Deliberate: the weight is compared with the pan, and ignored if they happen to be equal.
    if (channel.pan === signedByteOf(command)) return;
    channel.panWeight = byteOf(command);
    channel.panChanged = true;
  },
  channelBend(channel, command) {
    channel.bendChanged ||= channel.bend !== floatOf(command);
    channel.bend = floatOf(command);
  },
  channelReverbSend: assignByte("reverbSend"),
  channelPort({ ports }, command) {
    if (command.args[2] < PORTS) ports[command.args[2]] = byteOf(command);
  },
  channelMute(channel, command) {
    channel.muted = (byteOf(command) & 1) !== 0;
  },
  channelWhenMuted: assignByte("muteBehavior"),
  channelVibratoDepth({ vibrato: { depth } }, command) {
    depth.set(depth.from, byteOf(command) * VIBRATO_DEPTH_UNIT, 1);
  },
  channelVibratoRate({ vibrato: { rate } }, command) {
    rate.set(rate.from, byteOf(command) * VIBRATO_RATE_UNIT, 1);
  },
  channelCombDelay: assignByte("combFilterSize"),
  channelCombGain(channel, command) {
    channel.combFilterGain = halfOf(command);
  },
  channelStereo: assignByte("stereo"),
};
