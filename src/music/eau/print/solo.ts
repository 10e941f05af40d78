import type { Channel, Eau, EauEvent } from "../../../formats/eau/model.js";
import { Player, type SynthCache } from "../synth/player.js";
import { clamp, endFadeGain, FRAMES_PER_MS } from "../synth/units.js";

interface Excerpt {
  /** In the song, for the sake of its LFOs. */
  startMs: number;
  lengthMs: number;
  /** From the excerpt's start until the song has faded out. */
  leftMs: number;
}

/** Gives a function that plays events on one channel from silence, and returns left and right. */
export function soloPlayer(
  eau: Eau,
  channel: Channel,
  { startMs, lengthMs, leftMs }: Excerpt,
  cache: SynthCache,
): (events: EauEvent[]) => Float32Array[] {
  const run = (events: EauEvent[]): Float32Array[] => {
    const sides = [0, 1].map(() => new Float32Array(lengthMs * FRAMES_PER_MS));
    const solo = { ...eau, channels: [channel], events, lengthMs };
    new Player(solo, { stereo: true, repeat: false, cache, startMs }).render(sides);
    return sides;
  };
  // A waveshaper turns silence into a constant offset, which belongs to no note.
  const idle = channel.post.some(({ kind }) => kind === "waveshaper") ? run([]) : undefined;
  const endFrame = leftMs * FRAMES_PER_MS;
  return (events) => {
    const sides = run(events);
    for (const [side, samples] of sides.entries()) {
      for (let frame = 0; frame < samples.length; frame++) {
        const level = (samples[frame] - (idle?.[side][frame] ?? 0)) * endFadeGain(endFrame - frame, eau.fadeMs);
        // A runaway filter gives NaN, which the native output also plays as silence.
        samples[frame] = clamp(level, -1, 1) || 0;
      }
    }
    return sides;
  };
}

/** The root of the sum of squares. */
export function loudness(sides: readonly Float32Array[]): number {
  let energy = 0;
  for (const samples of sides) for (let frame = 0; frame < samples.length; frame++) energy += samples[frame] ** 2;
  return Math.sqrt(energy);
}
