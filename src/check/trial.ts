import { frameSeconds } from "../../ai/timing.js";
import type { Steps } from "../../common/steps.js";
import { Watcher } from "../../harness/diagnostics/watcher.js";
import { PlaybackFault } from "../../harness/fault.js";
import { type HardwareOptions, Machine } from "../../harness/machine.js";
import { LevelMeter } from "../analysis/loudness.js";
import { EndFinder, type Ending } from "../render/ending.js";
import type { Playable } from "../render/playable.js";
import { frameAt } from "../staging/lengths.js";
import { type Moment, rounded } from "./finding.js";
import { standInsOf } from "./font-findings.js";

const FRAMES_PER_STEP = 16;
/** Progress is a guess: half way after a minute. */
const TYPICAL_FRAMES = 3600;
/** The end of a loop rings on into its start, which can be the busiest moment of the song. */
const SEAM_FRAMES = 180;

export interface TrialOptions extends HardwareOptions {
  /** Exactly this long. By default to the end, or until every channel has come back after the loop. */
  seconds?: number;
}

/** One playing of a scenario, with all that was seen and measured. */
export class Trial {
  readonly machine: Machine;
  readonly watcher: Watcher;
  /** Dropped once a stand-in has sounded, since its levels are not the game's. */
  meter: LevelMeter | undefined;
  fault: PlaybackFault | undefined;
  /** Set once `render` would stop. */
  ending: Ending | undefined;
  /** The frame in which the main song's sequence stopped. */
  stopFrame: number | undefined;
  peakLoadFrame = 0;
  private readonly finder: EndFinder;
  private readonly player: number;
  private readonly frames: number | undefined;

  constructor(
    readonly playable: Pick<Playable, "scenario" | "songs" | "frames">,
    options: TrialOptions,
  ) {
    const { scenario, songs } = playable;
    const onSamples = (samples: Int16Array, frames: number): void => {
      this.finder.hear(samples, frames);
      this.meter?.add(samples, frames);
    };
    const onRateChange = (rate: number): void => this.meter?.setSampleRate(rate);
    this.player = songs[0]?.player ?? 0;
    this.machine = new Machine(scenario, { ...options, observer: { onSamples, onRateChange } });
    this.watcher = new Watcher(this.machine, this.player);
    this.finder = new EndFinder(this.machine, this.player);
    this.meter = new LevelMeter(this.machine.ai.sampleRate, 2);
    const { seconds } = options;
    this.frames = seconds === undefined ? playable.frames : frameAt(seconds, scenario.tv);
  }

  *run(): Steps<this> {
    const { state } = this.machine;
    try {
      while (this.frames === undefined ? !this.hasSeenEnough() : state.frame < this.frames) {
        this.step();
        if (state.frame % FRAMES_PER_STEP !== 0) continue;
        this.dropMeaninglessLevels();
        yield state.frame / (this.frames ?? state.frame + TYPICAL_FRAMES);
      }
    } catch (error) {
      if (!(error instanceof PlaybackFault)) throw error;
      this.fault = error;
    }
    this.dropMeaninglessLevels();
    return this;
  }

  seconds(frames: number): number {
    return rounded(frames * frameSeconds(this.playable.scenario.tv), 3);
  }

  at(frame: number): Moment {
    return { frame, seconds: this.seconds(frame) };
  }

  private step(): void {
    const { driver, schedule, state } = this.machine;
    const { frame } = state;
    const { passes } = this.watcher;
    const player = driver.players[this.player];
    const { peakLoad } = schedule.state;
    this.machine.runFrame();
    if (schedule.state.peakLoad > peakLoad) this.peakLoadFrame = frame;
    this.stopFrame = player.enabled ? undefined : (this.stopFrame ?? frame);
    const ending = this.finder.check(false);
    this.ending ??= ending;
    if (this.finder.seen.loops > passes.turns.length) passes.turned(player, frame);
  }

  private dropMeaninglessLevels(): void {
    if (this.meter && standInsOf(this).channels !== 0) this.meter = undefined;
  }

  private hasSeenEnough(): boolean {
    const { passes } = this.watcher;
    const { frame } = this.machine.state;
    if (passes.stackGrows && frame - passes.turns[passes.turns.length - 1] <= passes.turns[0]) return false;
    if (this.ending) return true;
    if (!passes.loop || frame < passes.loop.end + SEAM_FRAMES || frame % FRAMES_PER_STEP !== 0) return false;
    return passes.absentChannels().length === 0;
  }
}
