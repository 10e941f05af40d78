import { CHANNELS } from "../../driver/index.js";
export const ALL_CHANNELS = 0xffff;

/** A bit for each channel that is heard: those of `solo`, or all without it, less those of `mute`. */
export function channelMask(solo?: readonly number[], mute: readonly number[] = []): number {
  const bits = (channels: readonly number[]): number => channels.reduce((mask, channel) => mask | (1 << channel), 0);
  return (solo ? bits(solo) : ALL_CHANNELS) & ~bits(mute);
}

export function channelsIn(mask: number): number[] {
  return Array.from({ length: CHANNELS }, (_, channel) => channel).filter((channel) => (mask >> channel) & 1);
}
