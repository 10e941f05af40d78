import { FRAME_BYTES } from "../../ai/registers.js";
import type { ByteSink } from "../../common/sink.js";
import { pcmBytes, wavHeader } from "../../common/wav/write.js";

const BLOCK_SAMPLES = 64 * 1024;
/** Stands in a header that cannot be mended, as on a pipe. Players then read to the end. */
const UNKNOWN_FRAMES = Math.floor(0x7fff_f000 / FRAME_BYTES);

/** Writes 16-bit stereo as a WAV file while it is made, in constant memory. */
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
