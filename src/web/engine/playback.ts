import { PlaybackFault } from "../../../harness/fault.js";
import type { Observer } from "../../../harness/machine.js";
import { Symbols } from "../../debug/symbols.js";
import { Render } from "../../render/render.js";
import { ALL_CHANNELS } from "../../render/track.js";
import type { Playable } from "../../staging/playable.js";
import { type FrameView, viewFrame } from "./frame-view.js";
import { RenderSnapshots, type SnapshotStore } from "./snapshots.js";
import { type CodeAddress, debugView, isAt } from "./stepper.js";
import { takeTurn } from "./turn.js";

/** A snapshot holds the full mix, so with channels left out a seek starts this much earlier, for their echo to die. */
const ECHO_FRAMES = 90;

export interface Mix {
  /** A bit for each channel that is heard. */
  channels: number;
  loop: boolean;
}

export interface PlayedFrame {
  /** Interleaved stereo. */
  samples: Int16Array;
  view: FrameView;
  /** If it ran into a breakpoint: the index of its last instruction that did. */
  lastHit?: number;
}

/** The render that is heard. */
export class Playback {
  readonly render: Render;
  readonly symbols: Symbols;
  private readonly snapshots: RenderSnapshots;
  private output: number[] = [];
  private faulted = false;
  private breakpoints: readonly CodeAddress[] | undefined;
  private instructions = 0;
  private lastHit: number | undefined;
  private readonly watcher: Observer = {
    instruction: ({ player, offset }) => {
      if (isAt(this.breakpoints ?? [], this.symbols.origin(player, offset))) this.lastHit = this.instructions;
      this.instructions++;
    },
  };

  constructor(
    private readonly playable: Playable,
    private readonly store: SnapshotStore,
  ) {
    const write = (samples: Int16Array, frames: number): void => {
      for (let i = 0; i < 2 * frames; i++) this.output.push(samples[i]);
    };
    this.symbols = new Symbols(playable);
    // An output with channels left out gets a machine of its own, whose channels can then change at any time.
    this.render = new Render(playable, [{ channels: 0, write }], { observers: [this.symbols] });
    this.snapshots = new RenderSnapshots(this.render, this.symbols);
  }

  get view(): FrameView {
    const view = viewFrame(this.render, this.playable.labels, Int16Array.from(this.output));
    return this.breakpoints ? { ...view, debug: debugView(this.symbols) } : view;
  }

  /** While it has breakpoints, even none, its views have the scripts' state. Undefined ends that. */
  debug(breakpoints: readonly CodeAddress[] | undefined): void {
    this.breakpoints = breakpoints;
    this.render.machine.unobserve(this.watcher);
    if (breakpoints) this.render.machine.observe(this.watcher);
  }

  /** Takes one turn towards standing before `frame`, or at the end if that comes first. Gives whether it is there. */
  seek(frame: number, channels: number): boolean {
    const { render } = this;
    const start = this.store.latestBy(channels === ALL_CHANNELS ? frame : frame - ECHO_FRAMES);
    const { position } = render;
    const onTheWay = position >= start.frame && position <= frame && position === render.machine.state.frame;
    if (!onTheWay || this.faulted) {
      this.snapshots.restore(start.snapshot);
      this.output = [];
      this.faulted = false;
    }
    return !takeTurn(() => render.position < frame && this.step({ channels, loop: false }));
  }

  /** Fewer than `count` at the end. With `loop`, a song that loops has no end, and any other starts again. */
  play(count: number, mix: Mix): PlayedFrame[] {
    const frames: PlayedFrame[] = [];
    while (frames.length < count && (this.step(mix) || (mix.loop && this.restart(mix)))) {
      frames.push({ samples: Int16Array.from(this.output), view: this.view, lastHit: this.lastHit });
    }
    return frames;
  }

  private restart(mix: Mix): boolean {
    return !this.faulted && this.seek(0, mix.channels) && this.step(mix);
  }

  private step({ channels, loop }: Mix): boolean {
    const { render } = this;
    if (this.faulted) return false;
    render.repeats = loop;
    render.partials[0].driver.audibleChannels.fill(channels);
    this.output = [];
    this.instructions = 0;
    this.lastHit = undefined;
    try {
      return render.step();
    } catch (error) {
      // The survey meets the same fault, and reports it. Here it is only the end.
      if (!(error instanceof PlaybackFault)) throw error;
      this.faulted = true;
      return false;
    }
  }
}
