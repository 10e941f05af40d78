import { frameSeconds } from "../../ai/timing.js";
import type { Machine, Observer } from "../../harness/machine.js";
import { LENGTHS } from "../staging/lengths.js";

/** Rounding leaves a reverb in a limit cycle a few steps from zero. This is 66 dB below full scale. */
const QUIET_LEVEL = 16;

export interface Ending {
  fadeSeconds: number;
  /** Set when a time limit ends the render, and not the song itself. */
  warning?: string;
}

/** Whether any of the first `frames` stereo frames rises above the residue of rounding. */
export function hasSound(samples: Int16Array, frames: number): boolean {
  for (let i = 0; i < 2 * frames; i++) if (Math.abs(samples[i]) > QUIET_LEVEL) return true;
  return false;
}

export class SeenSoFar {
  driverLoops = 0;
  loops = 0;
  /** The length of the passes that were played over again. */
  repeatedFrames = 0;
  // The latest frame in which each happened.
  lastJump = 0;
  lastLoop = 0;
  lastSound = 0;
  lastPlaying = 0;
  /** Set from the frame in which the ending should begin. */
  ending: Ending | undefined = undefined;
}

/** Watches a song, frame by frame, for the place to stop. */
export class EndFinder implements Observer {
  readonly seen = new SeenSoFar();
  /** While this is set, the last loop never comes. */
  repeats = false;
  private machine!: Machine;

  constructor(private readonly player: number) {}

  onAttach(machine: Machine): void {
    this.machine = machine;
  }

  onSamples(samples: Int16Array, frames: number): void {
    if (hasSound(samples, frames)) this.seen.lastSound = this.machine.state.frame;
  }

  onFrame(): void {
    this.countLoops();
    this.seen.ending ??= this.check();
  }

  private check(): Ending | undefined {
    const { driver, scenario, state } = this.machine;
    const awaitsGame = state.nextCommand < scenario.commands.length || driver.resetting;
    if (awaitsGame || driver.enabledPlayers() !== 0) this.seen.lastPlaying = state.frame;
    if (awaitsGame) return undefined;
    if (this.seen.lastPlaying < state.frame) return this.checkTail();
    if (scenario.fadeAfter !== undefined) return this.checkLimit(scenario.fadeAfter);
    if (this.seen.loops >= LENGTHS.loops) return { fadeSeconds: LENGTHS.fade };
    if (this.isPast(this.seen.lastSound, LENGTHS.longestSilence)) {
      const warning = `stopped after ${LENGTHS.longestSilence} s of silence, with the sequence still running`;
      return { fadeSeconds: 0, warning };
    }
    if (!this.isPast(this.seen.lastLoop, LENGTHS.longestPass)) return undefined;
    const warning = `faded out: the song neither ended nor looped in ${LENGTHS.longestPass / 60} minutes`;
    return { fadeSeconds: LENGTHS.fade, warning };
  }

  private checkLimit(seconds: number): Ending | undefined {
    if (!this.isPast(0, seconds)) return undefined;
    const warning = `faded out after ${seconds} s, with the effect still playing`;
    return { fadeSeconds: LENGTHS.shortFade, ...(this.machine.scenario.sfx && { warning }) };
  }

  private checkTail(): Ending | undefined {
    if (this.isPast(Math.max(this.seen.lastSound, this.seen.lastPlaying), LENGTHS.quietTail)) return { fadeSeconds: 0 };
    if (!this.isPast(this.seen.lastPlaying, LENGTHS.longestTail)) return undefined;
    const warning = `faded out: sound went on for ${LENGTHS.longestTail} s after the sequence had ended`;
    return { fadeSeconds: LENGTHS.fade, warning };
  }

  private countLoops(): void {
    const { driver, state } = this.machine;
    const count = driver.loopCount(this.player);
    if (count > this.seen.driverLoops) {
      if (this.isPast(this.seen.lastJump, LENGTHS.shortestLoop)) {
        if (this.repeats && this.seen.loops === LENGTHS.loops - 1)
          this.seen.repeatedFrames += state.frame - this.seen.lastLoop;
        else this.seen.loops++;
        this.seen.lastLoop = state.frame;
      }
      this.seen.lastJump = state.frame;
    }
    this.seen.driverLoops = count;
  }

  private isPast(frame: number, seconds: number): boolean {
    return (this.machine.state.frame - frame) * frameSeconds(this.machine.scenario.tv) >= seconds;
  }
}
