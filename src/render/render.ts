import { frameSeconds } from "../../ai/timing.js";
import { InputError } from "../../common/errors.js";
import type { Steps } from "../../common/steps.js";
import { type HardwareOptions, Machine } from "../../harness/machine.js";
import { framesIn } from "../staging/lengths.js";
import { ALL_CHANNELS } from "./channels.js";
import { EndFinder, type SeenSoFar } from "./ending.js";
import type { Playable } from "./playable.js";
import { soundingRate } from "./sounding-rate.js";
import { type Cut, type SampleSink, Track } from "./track.js";
import { machineWarnings } from "./warnings.js";

/** Progress is guessed until the end is known: half way after this long. */
const TYPICAL_SECONDS = 90;
const FRAMES_PER_STEP = 16;

export interface RenderOptions extends HardwareOptions {
  /** Exactly this long, with no fade. By default a capture's frames, or as `LENGTHS` says. */
  seconds?: number;
  /** Resamples after the DAC. By default the DAC's own rate. */
  rate?: number;
}

export interface RenderOutput {
  /** A bit for each channel that is heard. By default all. */
  channels?: number;
  write: SampleSink;
}

/** What a render knows beyond the state of its machines. */
export interface RenderProgress {
  /** Frames of output. */
  written: number;
  cut: Cut;
  seen?: SeenSoFar;
}

/**
 * Plays something to its end, and hands what the DAC played to one or more outputs as it goes.
 *
 * The full mix always runs, and decides the length. An output with fewer channels has a machine of its own in step
 * with it, whose voices are allocated alike.
 */
export class Render {
  /** The machine of the full mix. */
  readonly machine: Machine;
  /** Of the outputs, in Hz. The DAC's own is seldom a whole number. */
  readonly sampleRate: number;
  /** The machines of the outputs that have fewer channels. */
  readonly partials: Machine[] = [];
  /** While this is set, a song that loops plays its last pass again in place of fading. */
  repeats = false;
  private readonly tracks: Track[];
  private readonly cut: Cut = { fadeFrom: Infinity, end: Infinity };
  private readonly ownWarnings: string[] = [];
  private readonly finder: EndFinder | undefined;

  constructor(
    playable: Playable,
    outputs: readonly RenderOutput[],
    private readonly options: RenderOptions = {},
  ) {
    const { scenario, frames, songs } = playable;
    const fullTracks: Track[] = [];
    this.machine = this.startMachine(playable, fullTracks, true);
    this.sampleRate = options.rate ?? soundingRate(scenario, frames) ?? this.machine.ai.sampleRate;
    if (this.machine.ai.sampleRate === 0)
      throw new InputError("the driver cannot set the DAC to its spec's sample rate");
    this.tracks = outputs.map(({ channels = ALL_CHANNELS, write }) => {
      const track = new Track(this.sampleRate, this.cut, write);
      track.setDacRate(this.machine.ai.sampleRate);
      if (channels === ALL_CHANNELS) fullTracks.push(track);
      else this.addPartial(playable, track, channels);
      return track;
    });
    if (options.seconds !== undefined) this.cut.end = framesIn(options.seconds, this.sampleRate);
    else if (frames !== undefined)
      this.cut.end = Math.floor(frames * frameSeconds(scenario.tv) * this.sampleRate + 1e-6);
    else this.finder = new EndFinder(this.machine, songs[0]?.player ?? 0);
  }

  /** In frames of output, or undefined until the end has been found. */
  get length(): number | undefined {
    return this.cut.end === Infinity ? undefined : this.cut.end;
  }

  /** For each output, whether it has held any sound so far. */
  get heard(): boolean[] {
    return this.tracks.map((track) => track.heard);
  }

  /** What went wrong so far, beyond the playable's own warnings. */
  get warnings(): string[] {
    const warnings = [...this.ownWarnings, ...machineWarnings(this.machine)];
    if (this.options.rate === undefined && this.tracks.some((track) => track.resampled)) {
      const rate = Math.round(this.sampleRate);
      warnings.push(`the DAC changed its rate: parts that it did not play at ${rate} Hz are resampled to that`);
    }
    return warnings;
  }

  /** The frame that runs next, as a render without repeats would count it. */
  get position(): number {
    return this.machine.state.frame - (this.finder?.seen.repeatedFrames ?? 0);
  }

  /** Undefined once a resampler has been fed, since what that holds is not saved. */
  saveProgress(): RenderProgress | undefined {
    const { tracks, cut, finder } = this;
    if (this.machine.state.frame > 0 && tracks.some((track) => track.isResampling)) return undefined;
    return structuredClone({ written: tracks[0].written, cut, seen: finder?.seen });
  }

  /** Call once the machines have been restored. */
  restoreProgress({ written, cut, seen }: RenderProgress): void {
    Object.assign(this.cut, cut);
    if (this.finder) Object.assign(this.finder.seen, seen);
    for (const track of this.tracks) track.jump(written, this.machine.ai.sampleRate);
  }

  /** Runs one frame. False, with nothing done, once the outputs are complete. */
  step(): boolean {
    if (this.isComplete()) return false;
    const { machine, partials } = this;
    machine.runFrame();
    for (let i = 0; i < partials.length; i++) {
      partials[i].runFrame();
      // The driver stirs a sample of its own output into its random numbers.
      partials[i].driver.random = machine.driver.random;
    }
    const ending = this.cut.end === Infinity ? this.finder?.check(this.repeats) : undefined;
    if (ending) {
      this.cut.fadeFrom = Math.ceil(this.elapsedFrames());
      this.cut.end = this.cut.fadeFrom + framesIn(ending.fadeSeconds, this.sampleRate);
      if (ending.warning) this.ownWarnings.push(ending.warning);
    }
    return true;
  }

  *run(): Steps<void> {
    while (this.step()) {
      if (this.machine.state.frame % FRAMES_PER_STEP !== 0) continue;
      const elapsed = this.elapsedFrames();
      yield Math.min(1, elapsed / (this.length ?? elapsed + TYPICAL_SECONDS * this.sampleRate));
    }
  }

  private isComplete(): boolean {
    for (let i = 0; i < this.tracks.length; i++) if (this.tracks[i].written < this.cut.end) return false;
    return true;
  }

  private elapsedFrames(): number {
    const { state, scenario } = this.machine;
    return state.frame * frameSeconds(scenario.tv) * this.sampleRate;
  }

  private addPartial(playable: Playable, track: Track, channels: number): void {
    const partial = this.startMachine(playable, [track], false);
    partial.driver.audibleChannels.fill(channels);
    this.partials.push(partial);
  }

  private startMachine({ scenario }: Playable, tracks: readonly Track[], isFullMix: boolean): Machine {
    const onSamples = (samples: Int16Array, frames: number): void => {
      if (isFullMix) this.finder?.hear(samples, frames);
      for (let i = 0; i < tracks.length; i++) tracks[i].write(samples, frames);
    };
    const onRateChange = (dacRate: number): void => {
      for (const track of tracks) track.setDacRate(dacRate);
    };
    return new Machine(scenario, { ...this.options, observer: { onSamples, onRateChange } });
  }
}

/** Plays the full mix unheard, to find the channels that get a voice. Gives a bit for each. */
export function* soundedChannels(playable: Playable, options: RenderOptions): Steps<number> {
  const render = new Render(playable, [{ write: () => {} }], { ...options, rate: undefined });
  yield* render.run();
  return render.machine.driver.soundedChannels;
}
