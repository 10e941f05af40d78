import type {
  DelayStage,
  DetuneStage,
  GainStage,
  PostStage,
  TremoloStage,
  WaveshaperStage,
} from "../../../formats/eau/model.js";
import { beatFrames, beatStep, type Clock, CYCLE, clamp, FRAMES_PER_MS } from "./units.js";
import { SINE, WAVE_SHIFT } from "./waves.js";

/** One stage on one side. It works in place. */
export type Effect = (samples: Float32Array, frames: number) => void;

export type Side = "mono" | "left" | "right";

const SPREAD_FRAMES = 20 * FRAMES_PER_MS;

export function createEffect(stage: PostStage, side: Side, clock: Clock): Effect {
  switch (stage.kind) {
    case "gain":
      return gain(stage);
    case "delay":
      return delay(stage, side, clock);
    case "tremolo":
      return tremolo(stage, sineOscillator(stage, side, clock));
    case "detune":
      return detune(stage, sineOscillator(stage, side, clock), clock);
    case "waveshaper":
      return waveshaper(stage);
  }
}

/** The longest that a stage holds a sound back, in frames, leaving out feedback. */
export function stageLatency(stage: PostStage, beatMs: number): number {
  if (stage.kind === "detune") return lineLength((beatFrames(stage.periodBeats, beatMs) * stage.depth) / 16);
  return stage.kind === "delay" ? lineLength(beatFrames(stage.periodBeats, beatMs)) : 0;
}

function lineLength(frames: number): number {
  return clamp(Math.floor(frames), 10, 100_000);
}

function gain({ gain: factor, clip, gate }: GainStage): Effect {
  return (samples, frames) => {
    for (let frame = 0; frame < frames; frame++) {
      const sample = clamp(samples[frame] * factor, -clip, clip);
      samples[frame] = Math.abs(sample) < gate ? 0 : sample;
    }
  };
}

function delay(stage: DelayStage, side: Side, { beatMs }: Clock): Effect {
  const { dry, wet, store, feedback } = stage;
  const spread = Math.floor(stage.spread * SPREAD_FRAMES) * { mono: 0, left: -1, right: 1 }[side];
  const line = new Float32Array(lineLength(beatFrames(stage.periodBeats, beatMs) + spread));
  let position = 0;
  return (samples, frames) => {
    for (let frame = 0; frame < frames; frame++) {
      const echo = line[position];
      line[position] = store * samples[frame] + feedback * echo;
      samples[frame] = dry * samples[frame] + wet * echo;
      if (++position === line.length) position = 0;
    }
  };
}

/** Gives a function that returns the next sample each time. */
function sineOscillator(stage: TremoloStage | DetuneStage, side: Side, clock: Clock): () => number {
  const step = beatStep(stage.periodBeats, clock.beatMs);
  const start = stage.phases[side === "right" ? 1 : 0] * (CYCLE - 1);
  let phase = (Math.round(start) + Math.imul(step, clock.startFrame)) | 0;
  return () => {
    phase = (phase + step) | 0;
    return SINE[phase >>> WAVE_SHIFT];
  };
}

function tremolo({ depth }: TremoloStage, sine: () => number): Effect {
  return (samples, frames) => {
    for (let frame = 0; frame < frames; frame++) samples[frame] *= 1 + (depth / 2) * (sine() - 1);
  };
}

/** A chorus: the sound mixed with itself from a moving distance back. */
function detune(stage: DetuneStage, sine: () => number, { beatMs }: Clock): Effect {
  const { mix } = stage;
  const line = new Float32Array(stageLatency(stage, beatMs));
  const reach = (line.length - 1) / 2;
  let position = 0;
  return (samples, frames) => {
    for (let frame = 0; frame < frames; frame++) {
      line[position] = samples[frame];
      const back = Math.fround(Math.fround(sine() + 1) * reach) | 0;
      samples[frame] = mix * line[(position - back + line.length) % line.length] + (1 - mix) * samples[frame];
      if (++position === line.length) position = 0;
    }
  };
}

/** Deliberate: Egg reads the curve half a point off centre, so silence comes out as a constant offset. */
function waveshaper({ levels }: WaveshaperStage): Effect {
  const curve = Float32Array.from([...levels.map((level) => -level).reverse(), 0, ...levels]);
  const last = curve.length - 1;
  return (samples, frames) => {
    for (let frame = 0; frame < frames; frame++) {
      const position = ((samples[frame] + 1) * curve.length) / 2;
      if (position > 0 && position < last) {
        const point = position | 0;
        samples[frame] = curve[point] + (curve[point + 1] - curve[point]) * (position - point);
      } else {
        // Deliberate: a position beyond 31 bits, as from a runaway SUB filter, overflows to the bottom of the curve.
        samples[frame] = curve[position > 0 && position < 2 ** 31 ? last : 0];
      }
    }
  };
}
