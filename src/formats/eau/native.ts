import { InputError } from "../../../harness/errors.js";
import { LIMITS } from "../../../harness/limits.js";
import type { Eau } from "./model.js";
import { createSoundBank, Player } from "./synth/player.js";
import { BLOCK_FRAMES, clamp, FRAMES_PER_MS, NATIVE_RATE } from "./synth/units.js";

/** Egg's own, after a song's last event. */
export const END_FADE_MS = 250;
const LOOP_PASSES = 2;
const LOOP_FADE_MS = 5000;

export interface NativeOptions {
  /** Exactly this long: a looping song repeats with no fade, and any other is followed by silence. */
  seconds?: number;
}

export interface NativeRender {
  sampleRate: number;
  channels: number;
  /** How many the blocks hold in all. */
  frames: number;
  /** Interleaved samples. Each block is overwritten by the next. */
  blocks: Iterable<Int16Array>;
  /** Complete once the blocks have been read. */
  warnings: string[];
}

/** A straight line from full level to silence, in frames. */
interface Fade {
  start: number;
  end: number;
}

/** Plays a file with its own voices: to its end, or through two loops and a fade. */
export function renderNative(eau: Eau, { seconds }: NativeOptions = {}): NativeRender {
  const fade = finalFade(eau, seconds !== undefined);
  const frames = seconds === undefined ? fade.end : Math.round(seconds * NATIVE_RATE);
  if (!(frames >= 0 && frames <= LIMITS.renderSeconds * NATIVE_RATE)) {
    throw new InputError(`A render lasts from 0 to ${LIMITS.renderSeconds} seconds, not ${frames / NATIVE_RATE}`);
  }
  const warnings = [...eau.warnings];
  return { sampleRate: NATIVE_RATE, channels: 2, frames, blocks: blocks(eau, frames, fade, warnings), warnings };
}

function finalFade({ lengthMs, loop, stopsDead }: Eau, endless: boolean): Fade {
  const fade = (startMs: number, ms: number): Fade => ({
    start: startMs * FRAMES_PER_MS,
    end: (startMs + ms) * FRAMES_PER_MS,
  });
  if (!loop) return fade(lengthMs, stopsDead ? 0 : END_FADE_MS);
  return fade(endless ? Number.POSITIVE_INFINITY : loop.ms + LOOP_PASSES * (lengthMs - loop.ms), LOOP_FADE_MS);
}

function* blocks(eau: Eau, frames: number, fade: Fade, warnings: string[]): Generator<Int16Array> {
  const player = new Player(eau, { stereo: true, repeat: true, sounds: createSoundBank() });
  const sides = [new Float32Array(BLOCK_FRAMES), new Float32Array(BLOCK_FRAMES)];
  const block = new Int16Array(2 * BLOCK_FRAMES);
  for (let first = 0; first < frames; first += BLOCK_FRAMES) {
    for (const samples of sides) samples.fill(0);
    if (first < fade.end) player.render(sides);
    for (const [side, samples] of sides.entries()) {
      for (let frame = 0; frame < BLOCK_FRAMES; frame++) {
        block[2 * frame + side] = toSample(samples[frame] * fadeGain(fade, first + frame));
      }
    }
    yield block.subarray(0, 2 * Math.min(BLOCK_FRAMES, frames - first));
  }
  if (player.droppedNotes > 0) warnings.push(`${player.droppedNotes} notes found no free voice and were left out`);
}

function fadeGain({ start, end }: Fade, frame: number): number {
  if (frame < start) return 1;
  return frame < end ? (end - frame) / (end - start) : 0;
}

/** Egg truncates, and reaches -32768 only by clipping. */
function toSample(level: number): number {
  return level < -1 ? -0x8000 : Math.trunc(clamp(level, -1, 1) * 0x7fff);
}
