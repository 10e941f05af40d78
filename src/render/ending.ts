import type { Machine } from "../../harness/machine.js";
import { frameSeconds } from "../../harness/timing.js";
import { LENGTHS } from "./lengths.js";

/** Rounding keeps a reverb circling a few steps from zero for ever. This is 66 dB below full scale. */
const QUIET_LEVEL = 16;

export interface Ending {
  fadeSeconds: number;
  /** Set when the end is ours and not the song's. */
  warning?: string;
}

/** Whether any of the first `frames` stereo frames rises above the residue of rounding. */
export function hasSound(samples: Int16Array, frames: number): boolean {
  for (let i = 0; i < 2 * frames; i++) if (Math.abs(samples[i]) > QUIET_LEVEL) return true;
  return false;
}

/** Watches a song, frame by frame, for the place to stop. */
export class EndFinder {
  private readonly frameSeconds: number;
  private driverLoops = 0;
  private loops = 0;
  // The latest frame in which each happened.
  private lastJump = 0;
  private lastLoop = 0;
  private lastSound = 0;
  private lastPlaying = 0;

  constructor(
    private readonly machine: Machine,
    private readonly player: number,
  ) {
    this.frameSeconds = frameSeconds(machine.scenario.tv);
  }

  hear(samples: Int16Array, frames: number): void {
    if (hasSound(samples, frames)) this.lastSound = this.machine.state.frame;
  }

  /** Call after each frame. Gives the ending once it is time to begin it. */
  check(): Ending | undefined {
    const { driver, scenario, state } = this.machine;
    this.countLoops();
    const awaitsGame = state.nextCommand < scenario.commands.length || driver.resetting;
    if (awaitsGame || driver.enabledPlayers() !== 0) this.lastPlaying = state.frame;
    if (awaitsGame) return undefined;
    if (this.lastPlaying < state.frame) return this.checkTail();
    if (this.loops >= LENGTHS.loops) return { fadeSeconds: LENGTHS.fade };
    if (this.isPast(this.lastSound, LENGTHS.longestSilence)) {
      const warning = `stopped after ${LENGTHS.longestSilence} s of silence, with the sequence still running`;
      return { fadeSeconds: 0, warning };
    }
    if (!this.isPast(this.lastLoop, LENGTHS.longestPass)) return undefined;
    const warning = `faded out: the song neither ended nor looped in ${LENGTHS.longestPass / 60} minutes`;
    return { fadeSeconds: LENGTHS.fade, warning };
  }

  private checkTail(): Ending | undefined {
    if (this.isPast(Math.max(this.lastSound, this.lastPlaying), LENGTHS.quietTail)) return { fadeSeconds: 0 };
    if (!this.isPast(this.lastPlaying, LENGTHS.longestTail)) return undefined;
    const warning = `faded out: sound went on for ${LENGTHS.longestTail} s after the sequence had ended`;
    return { fadeSeconds: LENGTHS.fade, warning };
  }

  private countLoops(): void {
    const { driver, state } = this.machine;
    const count = driver.loopCount(this.player);
    if (count > this.driverLoops) {
      if (this.isPast(this.lastJump, LENGTHS.shortestLoop)) {
        this.loops++;
        this.lastLoop = state.frame;
      }
      this.lastJump = state.frame;
    }
    this.driverLoops = count;
  }

  private isPast(frame: number, seconds: number): boolean {
    return (this.machine.state.frame - frame) * this.frameSeconds >= seconds;
  }
}
