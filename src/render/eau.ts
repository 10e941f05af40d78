import type { Steps } from "../../common/steps.js";
import { plural } from "../../common/text.js";
import type { Eau } from "../formats/eau/model.js";
import { msLeft } from "../music/eau/notes.js";
import { Player, SynthCache } from "../music/eau/synth/player.js";
import { BLOCK_FRAMES, clamp, endFadeGain, FRAMES_PER_MS, NATIVE_RATE } from "../music/eau/synth/units.js";
import { framesIn, LENGTHS } from "../staging/lengths.js";
import type { RenderOptions } from "./render.js";
import { ALL_CHANNELS, type Cut, type Renderer, type RenderOutput, Track } from "./track.js";

export type NativeOptions = Pick<RenderOptions, "seconds" | "rate">;

/** Plays a file with its own voices, in constant memory. It ends by the same rules as a `Render`. */
export class NativeRender implements Renderer {
  readonly sampleRate: number;
  readonly length: number;
  private readonly outputs: { player: Player; track: Track }[];
  private readonly sides = [new Float32Array(BLOCK_FRAMES), new Float32Array(BLOCK_FRAMES)];
  private readonly block = new Int16Array(2 * BLOCK_FRAMES);

  constructor(
    private readonly eau: Eau,
    outputs: readonly RenderOutput[],
    { seconds, rate = NATIVE_RATE }: NativeOptions = {},
  ) {
    const cut = cutOf(eau, seconds, rate);
    const cache = new SynthCache();
    this.sampleRate = rate;
    this.length = cut.end;
    this.outputs = outputs.map(({ channels = ALL_CHANNELS, write }) => {
      const audible = { ...eau, channels: eau.channels.filter(({ id }) => channels & (1 << id)) };
      const track = new Track(rate, cut, write);
      track.onRateChange(NATIVE_RATE);
      return { player: new Player(audible, { stereo: true, repeat: true, cache }), track };
    });
  }

  get heard(): boolean[] {
    return this.outputs.map(({ track }) => track.heard);
  }

  get inputWarnings(): string[] {
    return this.eau.warnings;
  }

  get warnings(): string[] {
    const dropped = Math.max(0, ...this.outputs.map(({ player }) => player.droppedNotes));
    return dropped > 0 ? [`no voice was free for ${plural(dropped, "note")}`] : [];
  }

  *run(): Steps<void> {
    for (let first = 0; this.outputs.some(({ track }) => track.written < this.length); first += BLOCK_FRAMES) {
      for (const { player, track } of this.outputs) track.onSamples(this.nextBlock(player, first), BLOCK_FRAMES);
      yield this.outputs[0].track.written / this.length;
    }
  }

  private nextBlock(player: Player, firstFrame: number): Int16Array {
    const { eau, sides, block } = this;
    const framesLeft = msLeft(eau, 0) * FRAMES_PER_MS - firstFrame;
    if (framesLeft <= 0) return block.fill(0);
    for (const samples of sides) samples.fill(0);
    player.render(sides);
    for (const [side, samples] of sides.entries()) {
      for (let frame = 0; frame < BLOCK_FRAMES; frame++) {
        block[2 * frame + side] = toSample(samples[frame] * endFadeGain(framesLeft - frame, eau.fadeMs));
      }
    }
    return block;
  }
}

function cutOf({ loop, lengthMs, fadeMs }: Eau, seconds: number | undefined, rate: number): Cut {
  if (seconds !== undefined || !loop) {
    return { fadeFrom: Number.POSITIVE_INFINITY, end: framesIn(seconds ?? (lengthMs + fadeMs) / 1000, rate) };
  }
  const looped = (loop.ms + LENGTHS.loops * (lengthMs - loop.ms)) / 1000;
  return { fadeFrom: framesIn(looped, rate), end: framesIn(looped + LENGTHS.fade, rate) };
}

/** Egg truncates, and reaches -32768 only by clipping. */
function toSample(level: number): number {
  return level < -1 ? -0x8000 : Math.trunc(clamp(level, -1, 1) * 0x7fff);
}
