const FADE_SECONDS = 0.003;

/** Hides the jump where a channel's sound stops, resumes or is cut, by adding the opposite step and fading it out. */
export class Declicker {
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
