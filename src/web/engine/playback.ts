import { PlaybackFault } from "../../../harness/fault.js";
import { Render } from "../../render/render.js";
import { ALL_CHANNELS } from "../../render/track.js";
import type { Playable } from "../../staging/playable.js";
import { type FrameView, viewFrame } from "./frame-view.js";
import { RenderSnapshots, type SnapshotStore } from "./snapshots.js";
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
}

/** The render that is heard. */
export class Playback {
  readonly render: Render;
  private readonly snapshots: RenderSnapshots;
  private output: number[] = [];
  private faulted = false;

  constructor(
    private readonly playable: Playable,
    private readonly store: SnapshotStore,
  ) {
    const write = (samples: Int16Array, frames: number): void => {
      for (let i = 0; i < 2 * frames; i++) this.output.push(samples[i]);
    };
    // An output with channels left out gets a machine of its own, whose channels can then change at any time.
    this.render = new Render(playable, [{ channels: 0, write }]);
    this.snapshots = new RenderSnapshots(this.render);
  }

  get view(): FrameView {
    return viewFrame(this.render, this.playable.labels, Int16Array.from(this.output));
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
      frames.push({ samples: Int16Array.from(this.output), view: this.view });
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
