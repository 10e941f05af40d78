/** The commands that the game sends. Those to channels take the player and the channel as their first two arguments. */
export const Op = {
  channelVolumeScale: 0x01,
  channelVolume: 0x02,
  channelPan: 0x03,
  channelBend: 0x04,
  channelReverbSend: 0x05,
  channelPort: 0x06,
  channelPanWeight: 0x07,
  channelMute: 0x08,
  channelWhenMuted: 0x09,
  channelVibratoDepth: 0x0a,
  channelVibratoRate: 0x0b,
  channelCombDelay: 0x0c,
  channelCombGain: 0x0d,
  channelStereo: 0x0e,
  channelSampleStart: 0x0f,
  channelSharedState: 0x10,
  channelReverbIndex: 0x11,
  channelSurround: 0x12,
  channelFilter: 0x13,
  channelGain: 0x14,
  /** Not the original's. It stands for the game writing a byte of the memory that it shares with a channel. */
  channelSharedByte: 0x3f,

  volumeScale: 0x41,
  port: 0x46,
  tempo: 0x47,
  transposition: 0x48,
  tempoOffset: 0x49,
  fadeTo: 0x4a,
  fadeBy: 0x4b,
  fadeBack: 0x4c,
  bend: 0x4d,
  fineTempoOffset: 0x4e,

  preload: 0x81,
  play: 0x82,
  stop: 0x83,
  playFrom: 0x85,
  channelMask: 0x90,
  replaceDrum: 0xe0,
  replaceEffect: 0xe1,
  replaceInstrument: 0xe2,
  popPersistentCache: 0xe3,
  customFunction: 0xe4,
  pointRowAtRam: 0xe5,
  reverb: 0xe6,
  outputMode: 0xf0,
  mute: 0xf1,
  unmute: 0xf2,
  loadInstrument: 0xf3,
  loadSampleBank: 0xf4,
  loadFont: 0xf5,
  discardFonts: 0xf6,
  reset: 0xf9,
  loadSequence: 0xfc,
  stopAll: 0xfe,
} as const;

/** As a channel, stands for those of the player's mask; as a player, for all of them. */
export const ALL = 0xff;

export const FIRST_PLAYER_OP = 0x40;
export const FIRST_GLOBAL_OP = 0x80;

export type OpName = keyof typeof Op;
