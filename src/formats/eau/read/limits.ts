import { InputError } from "../../../../common/errors.js";
import type { Channel, Eau } from "../model.js";

/** A few bytes of EAU can ask for hours of synthesis. These bound that, far above what real files use. */
export const EAU_LIMITS = {
  events: 1_000_000,
  /** On one channel. A stage can hold 800 kB of delay line. */
  postStages: 16,
  /** A loop with more events than this in each millisecond is not repeated. */
  loopEventsPerMs: 16,
  /** The lengths of all the drums that are struck, at every depth. They are kept in memory. */
  drumSeconds: 600,
  /** The same, with each length multiplied by the voices, filters and post stages that make the sound. */
  drumVoiceSeconds: 10_000,
} as const;

/** Egg's own limit on the notes that one tuned channel plays at once. */
export const VOICES_PER_CHANNEL = 32;

/** Refuses a file whose drums would take too much memory or time, before any is synthesised. */
export function checkDrumCost(eau: Eau): void {
  let seconds = 0;
  let voiceSeconds = 0;
  for (const sound of struckSounds(eau)) {
    const length = sound.lengthMs / 1000;
    seconds += length;
    // Setting a sound up costs something however short it is.
    voiceSeconds += Math.max(1, length) * sound.channels.reduce((sum, channel) => sum + load(sound, channel), 0);
  }
  refuseAbove(seconds, EAU_LIMITS.drumSeconds, "seconds of sound");
  refuseAbove(voiceSeconds, EAU_LIMITS.drumVoiceSeconds, "voice-seconds of synthesis");
}

function refuseAbove(amount: number, limit: number, unit: string): void {
  if (amount <= limit) return;
  throw new InputError(`EAU: its drums need ${Math.ceil(amount)} ${unit}, and the limit is ${limit}`);
}

function* struckSounds(eau: Eau): Generator<Eau> {
  for (const channel of eau.channels) {
    if (channel.voice.mode !== "drum") continue;
    for (const key of new Set(struckKeys(eau, channel))) {
      const sound = channel.voice.drums.get(key)?.sound;
      if (!sound) continue;
      yield sound;
      yield* struckSounds(sound);
    }
  }
}

function struckKeys(eau: Eau, channel: Channel): number[] {
  return eau.events.flatMap((event) => (event.kind === "note" && event.channel === channel.id ? event.key : []));
}

function load(sound: Eau, channel: Channel): number {
  const voices = Math.min(struckKeys(sound, channel).length, VOICES_PER_CHANNEL);
  const filters = channel.voice.mode === "sub" ? channel.voice.stages : 0;
  return 1 + channel.post.length + voices * (1 + filters / 2);
}
