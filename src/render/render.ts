import { frameSeconds } from "../../ai/timing.js";
import { InputError } from "../../common/errors.js";
import { complete, type Steps } from "../../common/steps.js";
import { Op } from "../../driver/index.js";
import { Machine, type Observer } from "../../harness/machine.js";
import { frameAt, framesIn } from "../staging/lengths.js";
import type { Playable } from "../staging/playable.js";
import { hasSound, type SeenSoFar } from "./ending.js";
import { Runner, type RunOptions } from "./runner.js";
import { ALL_CHANNELS, type Cut, type Renderer, type RenderOutput, Track } from "./track.js";
import { machineWarnings, StandInWatcher } from "./warnings.js";

/** How far ahead the first sound is looked for. */
const FRAMES_AHEAD = 600;

export interface RenderOptions extends Omit<RunOptions, "frames"> {
  /** Exactly this long, with no fade. By default a capture's frames, or as `LENGTHS` says. */
  seconds?: number;
  /** Resamples after the DAC. By default the DAC's own rate. */
  rate?: number;
}

/** What a render knows beyond the state of its machines. */
export interface RenderProgress {
  /** Frames of output. */
  written: number;
  cut: Cut;
  seen: SeenSoFar;
}

/**
 * Hands what the DAC played to one or more outputs.
 *
 * The full mix always runs, and decides the length. An output with fewer channels has a machine of its own in step
 * with it, whose voices are allocated alike.
 */
export class Render implements Renderer {
  /** The machine of the full mix. */
  readonly machine: Machine;
  readonly sampleRate: number;
  /** The machines of the outputs that have fewer channels. */
  readonly partials: Machine[] = [];
  private readonly runner: Runner;
  private readonly standIns: StandInWatcher;
  private readonly tracks: Track[];
  private readonly cut: Cut = { fadeFrom: Infinity, end: Infinity };

  constructor(
    playable: Playable,
    outputs: readonly RenderOutput[],
    private readonly options: RenderOptions = {},
  ) {
    const { scenario } = playable;
    const { seconds, observers = [] } = options;
    const frames = seconds === undefined ? playable.frames : frameAt(seconds, scenario.tv);
    this.standIns = new StandInWatcher(playable);
    const own: Observer[] = [this.standIns, { onFrame: () => this.endFrame() }];
    this.runner = new Runner(playable, { ...options, frames, observers: [...own, ...observers] });
    this.machine = this.runner.machine;
    const dacRate = this.machine.ai.sampleRate;
    this.sampleRate = options.rate ?? soundingRate(playable) ?? dacRate;
    if (dacRate === 0) throw new InputError("the driver cannot set the DAC to its spec's sample rate");
    this.tracks = outputs.map(({ channels = ALL_CHANNELS, write }) => {
      const track = new Track(this.sampleRate, this.cut, write);
      track.onRateChange(dacRate);
      (channels === ALL_CHANNELS ? this.machine : this.addPartial(channels)).observe(track);
      return track;
    });
    if (seconds !== undefined) this.cut.end = framesIn(seconds, this.sampleRate);
    else if (frames !== undefined) this.cut.end = Math.floor(this.outputFrames(frames) + 1e-6);
  }

  get length(): number | undefined {
    return this.cut.end === Infinity ? undefined : this.cut.end;
  }

  get heard(): boolean[] {
    return this.tracks.map((track) => track.heard);
  }

  get inputWarnings(): string[] {
    return this.standIns.warnings;
  }

  get warnings(): string[] {
    const warnings = machineWarnings(this.machine);
    const { ending, frames } = this.runner;
    if (frames === undefined && ending?.warning) warnings.unshift(ending.warning);
    if (this.options.rate === undefined && this.tracks.some((track) => track.resampled)) {
      const rate = Math.round(this.sampleRate);
      warnings.push(`the DAC changed its rate: parts that it did not play at ${rate} Hz are resampled to that`);
    }
    return warnings;
  }

  /** The frame that runs next, as a render without repeats would count it. */
  get position(): number {
    return this.machine.state.frame - this.runner.finder.seen.repeatedFrames;
  }

  /** While this is set, a song that loops plays its last pass again in place of fading. */
  set repeats(repeats: boolean) {
    this.runner.finder.repeats = repeats && this.length === undefined;
  }

  /** Undefined once a resampler has been fed, since what that holds is not saved. */
  saveProgress(): RenderProgress | undefined {
    const { tracks, cut, runner } = this;
    if (this.machine.state.frame > 0 && tracks.some((track) => track.isResampling)) return undefined;
    return structuredClone({ written: tracks[0].written, cut, seen: runner.finder.seen });
  }

  /** Call once the machines have been restored. */
  restoreProgress({ written, cut, seen }: RenderProgress): void {
    Object.assign(this.cut, cut);
    Object.assign(this.runner.finder.seen, seen);
    for (const track of this.tracks) track.jump(written, this.machine.ai.sampleRate);
  }

  /** Runs one frame. False, with nothing done, once the outputs are complete. */
  step(): boolean {
    if (this.isComplete()) return false;
    this.machine.runFrame();
    return true;
  }

  run(): Steps<void> {
    return this.runner.run(() => this.isComplete());
  }

  private endFrame(): void {
    const { machine, partials, cut } = this;
    for (let i = 0; i < partials.length; i++) {
      partials[i].runFrame();
      // The driver adds a sample of its own output to its random number, which must not differ between the machines.
      partials[i].driver.random = machine.driver.random;
    }
    const { ending } = this.runner;
    if (!ending || cut.end !== Infinity) return;
    cut.fadeFrom = Math.ceil(this.outputFrames(machine.state.frame));
    cut.end = cut.fadeFrom + framesIn(ending.fadeSeconds, this.sampleRate);
  }

  private isComplete(): boolean {
    for (let i = 0; i < this.tracks.length; i++) if (this.tracks[i].written < this.cut.end) return false;
    return true;
  }

  private outputFrames(videoFrames: number): number {
    return videoFrames * frameSeconds(this.machine.scenario.tv) * this.sampleRate;
  }

  private addPartial(channels: number): Machine {
    const partial = new Machine(this.machine.scenario, { ...this.options, observers: [] });
    partial.driver.audibleChannels.fill(channels);
    this.partials.push(partial);
    return partial;
  }
}

/** The DAC's rate when the first sound comes, if a change of spec can make that differ from the rate at start-up. */
function soundingRate(playable: Playable): number | undefined {
  if (!playable.scenario.commands.some(({ op }) => op === Op.reset)) return undefined;
  let rate: number | undefined;
  const onSamples = (samples: Int16Array, count: number): void => {
    if (hasSound(samples, count)) rate ??= runner.machine.ai.sampleRate;
  };
  const frames = Math.min(playable.frames ?? Infinity, FRAMES_AHEAD);
  const runner = new Runner(playable, { frames, observers: [{ onSamples }] });
  complete(runner.run(() => rate !== undefined || runner.isOver));
  return rate ?? runner.machine.ai.sampleRate;
}

/** Plays the full mix unheard, to find the channels that get a voice. Gives a bit for each. */
export function* soundedChannels(playable: Playable, options: RenderOptions): Steps<number> {
  const render = new Render(playable, [{ write: () => {} }], { ...options, rate: undefined });
  yield* render.run();
  return render.machine.driver.soundedChannels;
}
