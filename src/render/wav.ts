import { FRAME_BYTES } from "../../ai/registers.js";
import type { ByteSink } from "../../common/sink.js";
import type { Steps } from "../../common/steps.js";
import { pcmBytes, wavHeader } from "../../common/wav/write.js";
import type { Renderer, RenderOutput } from "./track.js";

const BLOCK_SAMPLES = 64 * 1024;
/** The length for a header that cannot be rewritten, as on a pipe. Players then read to the end. */
const UNKNOWN_FRAMES = Math.floor(0x7fff_f000 / FRAME_BYTES);

export interface WavFile extends Pick<RenderOutput, "channels"> {
  sink: ByteSink;
}

/** Starts a renderer with an output for each file, and writes them while it plays. Gives it back when it has finished. */
export function* writeWavs(files: readonly WavFile[], start: (outputs: RenderOutput[]) => Renderer): Steps<Renderer> {
  const wavs = files.map(({ sink }) => new WavStream(sink));
  const renderer = start(files.map(({ channels }, index) => ({ channels, write: wavs[index].write })));
  for (const wav of wavs) wav.begin(renderer.sampleRate, renderer.length);
  yield* renderer.run();
  for (const wav of wavs) wav.end();
  return renderer;
}

/** 16-bit stereo, in constant memory. */
export class WavStream {
  private readonly block = new Int16Array(BLOCK_SAMPLES);
  private readonly blockBytes = pcmBytes(this.block);
  private filled = 0;
  private frames = 0;
  private sampleRate = 0;

  constructor(private readonly sink: ByteSink) {}

  /** Call before `write`. Throws at once if `frames` is more than a WAV file holds. */
  begin(sampleRate: number, frames: number = UNKNOWN_FRAMES): void {
    this.sampleRate = sampleRate;
    this.sink.append(wavHeader({ sampleRate, channels: 2 }, frames));
  }

  /** A `SampleSink`. */
  readonly write = (samples: Int16Array, frames: number): void => {
    const { block } = this;
    for (let from = 0; from < 2 * frames; ) {
      const { filled } = this;
      const count = Math.min(2 * frames - from, BLOCK_SAMPLES - filled);
      for (let i = 0; i < count; i++) block[filled + i] = samples[from + i];
      from += count;
      this.filled = (filled + count) % BLOCK_SAMPLES;
      if (this.filled === 0) this.sink.append(this.blockBytes);
    }
    this.frames += frames;
  };

  end(): void {
    this.sink.append(pcmBytes(this.block.subarray(0, this.filled)));
    this.sink.rewriteStart(wavHeader({ sampleRate: this.sampleRate, channels: 2 }, this.frames));
  }
}
