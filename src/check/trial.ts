import { frameSeconds } from "../../ai/timing.js";
import type { Steps } from "../../common/steps.js";
import { rounded } from "../../common/text.js";
import { Watcher } from "../../harness/diagnostics/watcher.js";
import { PlaybackFault } from "../../harness/fault.js";
import type { HardwareOptions, Machine, Observer } from "../../harness/machine.js";
import { LevelMeter } from "../analysis/loudness.js";
import { Runner } from "../render/runner.js";
import { ALL_CHANNELS } from "../render/track.js";
import { frameAt } from "../staging/lengths.js";
import { mainPlayer, type Playable, type StagedSong } from "../staging/playable.js";
import type { Moment } from "./finding.js";

/** Frames between two checks of whether the run can stop. */
const LOOK_FRAMES = 16;
/** The end of a loop rings on into its start, which can be the busiest moment of the song. */
const SEAM_FRAMES = 180;

export interface TrialOptions extends HardwareOptions {
  /** Exactly this long. By default to the end, or until every channel has come back after the loop. */
  seconds?: number;
}

export interface StandIns {
  /** Stand-ins replace the whole of one of the game's fonts, so its size is not known. */
  wholeFont: boolean;
  /** Nor is it known which of its slots are empty. */
  unknownSlots: boolean;
  /** A bit for each channel that played a synthetic sound in place of the game's. */
  channels: number;
}

export function lacksFont(song: StagedSong): boolean {
  return song.standIn && song.borrowed.length === 0;
}

/** One run of a scenario, with all that was seen and measured. */
export class Trial implements Observer {
  readonly machine: Machine;
  readonly watcher: Watcher;
  /** Dropped once a stand-in has sounded, since its levels are not the game's. */
  meter: LevelMeter | undefined;
  fault: PlaybackFault | undefined;
  /** The frame in which the main song's sequence stopped. */
  stopFrame: number | undefined;
  peakLoadFrame = 0;
  private peakLoad = 0;
  readonly runner: Runner;

  constructor(
    readonly playable: Playable,
    options: TrialOptions,
  ) {
    const frames = options.seconds === undefined ? undefined : frameAt(options.seconds, playable.scenario.tv);
    this.watcher = new Watcher(mainPlayer(playable));
    this.runner = new Runner(playable, { ...options, frames, observers: [this.watcher] });
    this.machine = this.runner.machine;
    this.meter = new LevelMeter(this.machine.ai.sampleRate, 2);
    this.machine.observe(this);
  }

  *run(): Steps<this> {
    const { runner } = this;
    try {
      yield* runner.run(runner.frames === undefined ? () => this.hasSeenEnough() : undefined);
    } catch (error) {
      if (!(error instanceof PlaybackFault)) throw error;
      this.fault = error;
    }
    this.dropMeaninglessLevels();
    return this;
  }

  get standIns(): StandIns {
    const songs = this.playable.songs.filter(({ standIn }) => standIn);
    const unknownSlots = songs.some((song) => song.unknownSlots);
    if (songs.some(lacksFont)) return { wholeFont: true, unknownSlots, channels: ALL_CHANNELS };
    const uses = songs.flatMap((song) => this.watcher.sounds.played(song.player, song.borrowed));
    return { wholeFont: false, unknownSlots, channels: uses.reduce((bits, { channels }) => bits | channels, 0) };
  }

  seconds(frames: number): number {
    return rounded(frames * frameSeconds(this.playable.scenario.tv), 3);
  }

  at(frame: number): Moment {
    return { frame, seconds: this.seconds(frame) };
  }

  onSamples(samples: Int16Array, frames: number): void {
    this.meter?.add(samples, frames);
  }

  onRateChange(rate: number): void {
    this.meter?.setSampleRate(rate);
  }

  onFrame(): void {
    const { driver, schedule, state } = this.machine;
    const frame = state.frame - 1;
    const { passes } = this.watcher;
    const player = driver.players[mainPlayer(this.playable)];
    if (schedule.state.peakLoad > this.peakLoad) [this.peakLoad, this.peakLoadFrame] = [schedule.state.peakLoad, frame];
    this.stopFrame = player.enabled ? undefined : (this.stopFrame ?? frame);
    if (this.runner.finder.seen.loops > passes.turns.length) passes.turned(player, frame);
    if (state.frame % LOOK_FRAMES === 0) this.dropMeaninglessLevels();
  }

  private dropMeaninglessLevels(): void {
    if (this.meter && this.standIns.channels !== 0) this.meter = undefined;
  }

  private hasSeenEnough(): boolean {
    const { passes } = this.watcher;
    const { frame } = this.machine.state;
    if (passes.stackGrows && frame - passes.turns[passes.turns.length - 1] <= passes.turns[0]) return false;
    if (this.runner.ending) return true;
    if (!passes.loop || frame < passes.loop.end + SEAM_FRAMES || frame % LOOK_FRAMES !== 0) return false;
    return passes.absentChannels().length === 0;
  }
}
