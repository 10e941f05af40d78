import type { SinkStats } from "../../output/sink-protocol.js";
import { WorkletSink } from "../../output/worklet-sink.js";

/**
 * How far ahead sound is made, in seconds. That covers the worker's other jobs, but it is also how long a mute takes
 * to be heard, so it grows only at an underrun and shrinks again with each report.
 */
const AHEAD = { least: 0.25, most: 1, growth: 0.25, shrinkage: 0.0002 } as const;
/** Reports come in bursts, so the clock between them is smoothed. It jumps when it is further out than this. */
const CLOCK_SLACK_SECONDS = 0.08;
const CLOCK_SMOOTHING = 0.1;

const VOLUME_KEY = "n64-audio volume";
/** Short enough to follow the slider, and long enough not to click. */
const VOLUME_RAMP_SECONDS = 0.01;

/** A browser may forbid storage, and then the volume is not remembered. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function storedVolume(): number {
  const volume = Number(withStorage((storage) => storage.getItem(VOLUME_KEY)) ?? 1);
  return volume >= 0 && volume <= 1 ? volume : 1;
}

/** Equal steps of the slider then sound about equal. */
const gainOf = (volume: number): number => volume ** 2;

const now = (): number => performance.now() / 1000;

/** The sound device, and a clock of how much of what it was given has been heard. */
export class Speaker {
  /** Called about every 20 ms while the device runs. */
  onReport: () => void = () => {};
  /** Since the last `clear`. */
  givenSeconds = 0;
  /** From 0 to 1. It is applied after the emulator, so meters and saved files do not change with it. */
  volume = storedVolume();
  private amplifier: GainNode | undefined;
  private context: AudioContext | undefined;
  private opening: Promise<void> | undefined;
  private sink: WorkletSink | undefined;
  private aheadSeconds: number = AHEAD.least;
  private underruns = 0;
  private reportedSeconds = -Infinity;
  private clockOrigin = -Infinity;

  /** Browsers allow this only once the user has done something on the page. */
  async start(): Promise<void> {
    this.context ??= new AudioContext();
    this.opening ??= this.open(this.context);
    await Promise.all([this.context.resume(), this.opening]);
  }

  /** What is waiting stays, and is heard after the next `start`. */
  stop(): void {
    void this.context?.suspend();
  }

  setVolume(volume: number): void {
    this.volume = volume;
    this.amplifier?.gain.setTargetAtTime(gainOf(volume), this.amplifier.context.currentTime, VOLUME_RAMP_SECONDS);
    withStorage((storage) => storage.setItem(VOLUME_KEY, String(volume)));
  }

  get wantedSeconds(): number {
    return this.sink ? this.aheadSeconds - this.sink.stats.bufferedMs / 1000 : 0;
  }

  get isEmpty(): boolean {
    return this.sink?.stats.bufferedMs === 0;
  }

  get heardSeconds(): number {
    return Math.min(now() - this.clockOrigin, this.reportedSeconds + CLOCK_SLACK_SECONDS);
  }

  give(samples: Int16Array, sampleRate: number): void {
    this.sink?.push(samples, samples.length / 2, sampleRate);
    this.givenSeconds += samples.length / 2 / sampleRate;
  }

  end(): void {
    this.sink?.end();
  }

  clear(): void {
    this.sink?.clear();
    this.givenSeconds = 0;
    this.reportedSeconds = -Infinity;
  }

  private async open(context: AudioContext): Promise<void> {
    this.sink = await WorkletSink.create(context, {
      workletUrl: "worklet.js",
      sharedMemory: false,
      maxSpeedChange: 0,
      maxBufferMs: 2000,
      onStats: (stats) => this.takeReport(stats, context.baseLatency + (context.outputLatency ?? 0)),
    });
    this.amplifier = new GainNode(context, { gain: gainOf(this.volume) });
    this.sink.node.connect(this.amplifier).connect(context.destination);
  }

  private takeReport({ bufferedMs, underruns }: SinkStats, latency: number): void {
    const change = underruns > this.underruns ? AHEAD.growth : -AHEAD.shrinkage;
    this.aheadSeconds = Math.min(AHEAD.most, Math.max(AHEAD.least, this.aheadSeconds + change));
    this.underruns = underruns;

    this.reportedSeconds = this.givenSeconds - bufferedMs / 1000 - latency;
    const origin = now() - this.reportedSeconds;
    const error = origin - this.clockOrigin;
    this.clockOrigin = Math.abs(error) > CLOCK_SLACK_SECONDS ? origin : this.clockOrigin + CLOCK_SMOOTHING * error;
    this.onReport();
  }
}
