import { type CushionOptions, checkedCushion } from "./cushioned-output.js";
import {
  createRingBuffer,
  EMPTY_CHECKSUM,
  PacketKind,
  PROCESSOR_NAME,
  type ProcessorOptions,
  type SinkStats,
} from "./sink-protocol.js";
import { SinkSender } from "./sink-sender.js";

/** Room in the ring for each millisecond of buffer: a word is a frame, and no game plays faster than 96 kHz. */
const RING_WORDS_PER_MS = 96;

export interface WorkletSinkOptions extends CushionOptions {
  /** Where the host serves `n64-audio/worklet`. */
  workletUrl: string | URL;
  /** Whether samples go through a SharedArrayBuffer. By default they do where the page is cross-origin isolated. */
  sharedMemory?: boolean;
  /** Called about every 20 ms while the context runs. Unlike a timer, it keeps its pace in a background tab. */
  onStats?(stats: SinkStats): void;
}

/** Plays what the DAC put out through Web Audio. */
export class WorkletSink {
  /** Connect this to the context's destination. */
  readonly node: AudioWorkletNode;
  private readonly sender: SinkSender;
  private sampleRate = 1;
  private reported: SinkStats = {
    underruns: 0,
    underrunFrames: 0,
    droppedFrames: 0,
    bufferedMs: 0,
    speed: 1,
    receivedFrames: 0,
    checksum: EMPTY_CHECKSUM,
  };

  static async create(context: BaseAudioContext, options: WorkletSinkOptions): Promise<WorkletSink> {
    const cushion = checkedCushion(options);
    if (!context.audioWorklet) throw new Error("AudioWorklet needs a page served by HTTPS or from localhost");
    if (options.sharedMemory && !globalThis.crossOriginIsolated) {
      throw new Error("Shared memory needs a cross-origin isolated page");
    }
    await context.audioWorklet.addModule(options.workletUrl);
    const shared = options.sharedMemory ?? globalThis.crossOriginIsolated;
    const ring = shared ? createRingBuffer(cushion.maxBufferMs * RING_WORDS_PER_MS) : undefined;
    return new WorkletSink(context, { ...cushion, ring }, options.onStats);
  }

  private constructor(
    context: BaseAudioContext,
    processorOptions: ProcessorOptions,
    onStats?: (stats: SinkStats) => void,
  ) {
    this.node = new AudioWorkletNode(context, PROCESSOR_NAME, {
      numberOfInputs: 0,
      outputChannelCount: [2],
      processorOptions,
    });
    const { port } = this.node;
    this.sender = new SinkSender((words) => port.postMessage(words, [words.buffer]), processorOptions.ring);
    port.onmessage = ({ data }: MessageEvent<SinkStats>): void => {
      this.reported = data;
      onStats?.(this.stats);
    };
  }

  /** The worklet's last report, with the frames that are on their way to it or found no room added in. */
  get stats(): SinkStats {
    const { reported, sender, sampleRate } = this;
    const refusedFrames = Math.round((sender.refusedFrames * this.node.context.sampleRate) / sampleRate);
    return {
      ...reported,
      bufferedMs: reported.bufferedMs + (1000 * (sender.sentFrames - reported.receivedFrames)) / sampleRate,
      droppedFrames: reported.droppedFrames + refusedFrames,
    };
  }

  /** Copies the first `frames` interleaved stereo frames of `samples`. */
  push(samples: Int16Array, frames: number, sampleRate: number): void {
    this.sender.push(samples, frames, sampleRate);
    this.sampleRate = sampleRate;
  }

  /** Plays out what is waiting. The silence after it is no underrun, and pushing starts the sound again. */
  end(): void {
    this.sender.signal(PacketKind.end);
  }

  /** Forgets what is waiting, as for a seek. */
  clear(): void {
    this.sender.signal(PacketKind.clear);
  }

  close(): void {
    this.node.port.postMessage("close");
    this.node.port.onmessage = null;
    this.node.disconnect();
  }
}
