import { channelMask } from "../../render/track.js";
import type { Mix } from "../engine/playback.js";

/** The listener's switches. Mute and solo combine as the flags of `render` do. */
export class Mixer implements Mix {
  readonly mute = new Set<number>();
  readonly solo = new Set<number>();
  loop = false;

  get channels(): number {
    return channelMask(this.solo.size > 0 ? [...this.solo] : undefined, [...this.mute]);
  }

  isHeard(channel: number): boolean {
    return ((this.channels >> channel) & 1) === 1;
  }

  toggle(kind: "mute" | "solo", channel: number): void {
    if (!this[kind].delete(channel)) this[kind].add(channel);
  }

  hearAll(): void {
    this.mute.clear();
    this.solo.clear();
  }
}
