import { PullOutput } from "./pull-output.js";

/** Long enough to hold several deliveries of the slowest host. */
const CONTROL_SECONDS = 0.25;
/** An error in the cushion shrinks with this time constant. */
const CORRECTION_SECONDS = 2.5;
/**
 * The low-water mark falls at once but rises with this time constant. A host that emulates whole frames skips one
 * every few seconds, and the cushion has to be there when it does.
 */
const RECOVERY_SECONDS = 5;
/** The first delivery may be a video frame short of the later ones. */
const START_MARGIN_SECONDS = 0.02;
/** The share of a change in speed that is made at once, so that jitter is not heard as flutter. */
const SPEED_SMOOTHING = 0.3;

export interface CushionOptions {
  /** The sound that should still be waiting when the host's next delivery comes, from 20 to 50 ms. Default 25. */
  cushionMs?: number;
  /** The largest change of speed. Default 0.005; 0 suits a host that paces itself by how much is waiting. */
  maxSpeedChange?: number;
  /** When more than this is waiting, the oldest sound is dropped. Default 250. */
  maxBufferMs?: number;
}

export interface OutputStats {
  /** Times that the sound ran out, and the device's frames of silence that followed. */
  underruns: number;
  underrunFrames: number;
  /** The device's frames that were thrown away because too much was waiting. */
  droppedFrames: number;
  bufferedMs: number;
  /** 1 is true pitch. */
  speed: number;
}

export function checkedCushion(options: CushionOptions): Required<CushionOptions> {
  const { cushionMs = 25, maxSpeedChange = 0.005, maxBufferMs = 250 } = options;
  checkRange("cushionMs", cushionMs, 20, 50);
  checkRange("maxSpeedChange", maxSpeedChange, 0, 0.02);
  checkRange("maxBufferMs", maxBufferMs, 100, 10_000);
  return { cushionMs, maxSpeedChange, maxBufferMs };
}

function checkRange(name: string, value: number, min: number, max: number): void {
  if (!(value >= min && value <= max)) throw new RangeError(`${name} is from ${min} to ${max}, not ${value}`);
}

/**
 * Joins a host that pushes sound by one clock to a device that pulls it by another. It steers the lowest level of its
 * buffer, not the mean, so the cushion holds whatever the size and jitter of the deliveries.
 */
export class CushionedOutput {
  private readonly output: PullOutput;
  private readonly declickers: [Declicker, Declicker];
  private readonly cushionFrames: number;
  private readonly maxFrames: number;
  private readonly maxSpeedChange: number;
  private readonly counts = { underruns: 0, underrunFrames: 0, droppedFrames: 0 };
  private phase: "idle" | "playing" | "starved" = "idle";
  private ended = false;
  private jumps = false;
  private waitedFrames = 0;
  private watchedFrames = 0;
  private lowestLevel = Infinity;
  private lowWater = 0;

  constructor(
    private readonly deviceRate: number,
    options: CushionOptions = {},
  ) {
    const { cushionMs, maxSpeedChange, maxBufferMs } = checkedCushion(options);
    this.output = new PullOutput(deviceRate);
    this.declickers = [new Declicker(deviceRate), new Declicker(deviceRate)];
    this.cushionFrames = Math.round((cushionMs * deviceRate) / 1000);
    this.maxFrames = Math.round((maxBufferMs * deviceRate) / 1000);
    this.maxSpeedChange = maxSpeedChange;
  }

  get stats(): OutputStats {
    return { ...this.counts, bufferedMs: (1000 * this.level) / this.deviceRate, speed: this.output.resampler.speed };
  }

  push(samples: Int16Array, frames: number, sampleRate: number): void {
    if (this.level > this.maxFrames) this.dropToCushion();
    this.output.push(samples, frames, sampleRate);
    this.ended = false;
  }

  /** Plays out what is waiting. The silence after it is no underrun. */
  end(): void {
    this.output.resampler.end();
    this.ended = true;
    if (this.phase === "starved") this.phase = "idle";
  }

  /** Forgets what is waiting, as for a seek. */
  clear(): void {
    this.end();
    this.output.resampler.skip(this.level);
    this.stop("idle");
    this.jumps = true;
  }

  pull(left: Float32Array, right: Float32Array): void {
    const wanted = left.length;
    if (this.phase !== "playing") this.waitForCushion(wanted);
    const playing = this.phase === "playing";
    const frames = playing ? this.output.pull(left, right) : 0;
    left.fill(0, frames);
    right.fill(0, frames);
    const runsOut = playing && frames < wanted;
    this.smooth(left, right, 0, frames, this.jumps);
    this.smooth(left, right, frames, wanted, this.jumps || runsOut);
    this.jumps = false;
    if (runsOut) this.stop(this.ended ? "idle" : "starved");
    else if (playing) this.steer(wanted);
    if (this.phase === "starved") this.counts.underrunFrames += wanted - frames;
  }

  private get level(): number {
    return this.output.resampler.available;
  }

  /** However long the sound starts after the first delivery, that much is in hand at each later one. */
  private waitForCushion(frames: number): void {
    if (this.level > 0) this.waitedFrames += frames;
    if (this.waitedFrames <= this.cushionFrames + START_MARGIN_SECONDS * this.deviceRate) return;
    this.phase = "playing";
    this.lowWater = this.cushionFrames;
    this.jumps = true;
  }

  private stop(phase: "idle" | "starved"): void {
    if (phase === "starved") this.counts.underruns++;
    this.phase = phase;
    this.waitedFrames = 0;
    this.restartWatch();
  }

  private dropToCushion(): void {
    const excess = this.level - this.cushionFrames;
    this.output.resampler.skip(excess);
    this.counts.droppedFrames += excess;
    this.jumps = true;
  }

  private steer(frames: number): void {
    this.lowestLevel = Math.min(this.lowestLevel, this.level);
    this.watchedFrames += frames;
    if (this.watchedFrames < CONTROL_SECONDS * this.deviceRate) return;
    const recovery = ((this.lowestLevel - this.lowWater) * CONTROL_SECONDS) / RECOVERY_SECONDS;
    this.lowWater = Math.min(this.lowestLevel, this.lowWater + recovery);
    const correction = (this.lowWater - this.cushionFrames) / this.deviceRate / CORRECTION_SECONDS;
    const target = 1 + Math.max(-this.maxSpeedChange, Math.min(this.maxSpeedChange, correction));
    const { resampler } = this.output;
    resampler.speed += SPEED_SMOOTHING * (target - resampler.speed);
    this.restartWatch();
  }

  private restartWatch(): void {
    this.watchedFrames = 0;
    this.lowestLevel = Infinity;
  }

  private smooth(left: Float32Array, right: Float32Array, start: number, end: number, jumps: boolean): void {
    this.declickers[0].smooth(left, start, end, jumps);
    this.declickers[1].smooth(right, start, end, jumps);
  }
}

const FADE_SECONDS = 0.003;

/** Hides the jump where a channel's sound stops, resumes or is cut, by adding the opposite step and fading it out. */
class Declicker {
  private readonly retention: number;
  private lastOutput = 0;
  private offset = 0;

  constructor(sampleRate: number) {
    this.retention = Math.exp(-1 / (sampleRate * FADE_SECONDS));
  }

  /** Smooths `channel` from `start` to `end` in place. `jumps` says that it does not follow on from what came before. */
  smooth(channel: Float32Array, start: number, end: number, jumps: boolean): void {
    if (start === end) return;
    if (jumps) this.offset = this.lastOutput - channel[start];
    for (let index = start; index < end && Math.abs(this.offset) > 1e-6; index++) {
      this.offset *= this.retention;
      channel[index] += this.offset;
    }
    this.lastOutput = channel[end - 1];
  }
}
