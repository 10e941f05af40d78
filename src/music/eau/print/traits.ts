import type { Channel, DelayStage, PostStage } from "../../../formats/eau/model.js";
import { stageLatency } from "../synth/post.js";
import { FRAMES_PER_MS } from "../synth/units.js";
import type { Member } from "./families.js";

/** A sound ends when it has fallen to this share of its highest level: -42 dB. */
export const SILENCE = 1 / 128;

/** Transposing a sample also speeds up its envelope and its echoes, by 6% a semitone. */
const KEY_WEIGHT = 0.1;
const VELOCITY_WEIGHT = 0.5 / 127;
const LFO_WEIGHT = 0.3;
/** A straight fade has the energy of a hold a third as long. */
const FADE_SHARE = 1 / 3;

/** Whether a stage's effect on a note depends on its level and on what else is sounding. */
export function distorts({ kind }: PostStage): boolean {
  return kind === "gain" || kind === "waveshaper";
}

/** Where a note lies among the others of its channel. Distance is roughly the error in playing one for another. */
export function traitsOf({ voice, post }: Channel, beatMs: number, { note, span }: Member): number[] {
  const lfos = [
    ...(voice.mode === "fm" ? [voice.rangeLfo ?? [], voice.mixLfo ?? []].flat() : []),
    ...post.filter((stage) => stage.kind === "tremolo"),
  ];
  const lfoPhases = lfos.flatMap(({ periodBeats, depth }) => {
    const angle = periodBeats > 0 ? (2 * Math.PI * note.ms) / (periodBeats * beatMs) : 0;
    return [Math.cos(angle), Math.sin(angle)].map((value) => value * depth * LFO_WEIGHT);
  });
  const velocityOnlyScales = (voice.mode === "trivial" || voice.mode === "drum") && !post.some(distorts);
  return [
    note.key * KEY_WEIGHT,
    velocityOnlyScales ? 0 : note.velocity * VELOCITY_WEIGHT,
    Math.log(span.heldMs + FADE_SHARE * (span.soundingMs - span.heldMs)),
    ...lfoPhases,
  ];
}

/** How long a channel's post stages ring on after a note, at most. It may be infinite. */
export function tailMs({ post }: Channel, beatMs: number): number {
  const frames = post.map((stage) => stageLatency(stage, beatMs) * (stage.kind === "delay" ? echoCount(stage) : 1));
  return frames.reduce((sum, each) => sum + each, 0) / FRAMES_PER_MS;
}

function echoCount({ dry, wet, store, feedback }: DelayStage): number {
  const first = wet * store;
  const floor = SILENCE * Math.max(dry, first);
  if (first <= floor) return 0;
  return feedback < 1 ? 1 + Math.floor(Math.log(floor / first) / Math.log(feedback)) : Number.POSITIVE_INFINITY;
}
