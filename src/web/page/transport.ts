import { type Remote, releaseProxy } from "comlink";
import type { Deck, Job, SongInfo } from "../engine/deck.js";
import type { FrameView } from "../engine/frame-view.js";
import type { Mix } from "../engine/playback.js";
import type { Cursor, Inspection, TraceLine } from "../engine/stepper.js";
import type { Speaker } from "./speaker.js";

/** What the driver mixes in one frame is queued on the AI two frames later. */
const DRIVER_LEAD_FRAMES = 2;
const FEWEST_FRAMES_PER_CALL = 4;

export interface TransportHost {
  readonly speaker: Speaker;
  readonly mix: Mix;
  changed(): void;
  finished(): void;
  /** All before the frame has been heard, and the breakpoint is the first after `from`. */
  reachedBreakpoint(from: Cursor): void;
  failed(error: unknown): void;
}

/** Plays, pauses, seeks and steps one song, and keeps the view of the frame that is being heard. */
export class Transport {
  playing = false;
  view: FrameView | undefined;
  /** In frames, with a fraction while playing. */
  position = 0;
  /** Of the frame before `position` after a step, or of the inspected frame so far. */
  trace: TraceLine[] | undefined;
  /** Set while it stands at an instruction within the frame at `position`. */
  inspection: Inspection | undefined;
  /** Counts seeks and steps, so that a search which they have overtaken can give up. */
  moves = 0;
  /** Where playing began, since a breakpoint at or before that has been dealt with. */
  private resumed: Cursor | undefined;
  /** Set once the speaker has been given all that comes before a breakpoint. */
  private breakFrom: Cursor | undefined;
  /** Views of the frames that the speaker has been given, each with the time on its clock when it is due. */
  private upcoming: { view: FrameView; due: number }[] = [];
  /** What the deck still has to do before it can play. */
  private target: number | undefined;
  private steps = 0;
  /** Counts jumps, so that an answer to a call from before one is dropped. */
  private jumps = 0;
  /** The deck has been asked to play past `position`. */
  private ahead = false;
  private exhausted = false;
  private working = false;

  constructor(
    private readonly deck: Remote<Deck>,
    private readonly song: SongInfo,
    private readonly host: TransportHost,
  ) {}

  get cursor(): Cursor {
    return this.inspection?.cursor ?? { frame: Math.floor(this.position), index: -1 };
  }

  play(): void {
    if (this.exhausted && this.upcoming.length === 0 && !this.breakFrom) this.seek(0);
    this.playing = true;
    this.steps = 0;
    this.resumed = this.cursor;
    this.trace = this.inspection = undefined;
    this.host.speaker.start().catch((error) => this.fail(error));
    this.host.changed();
  }

  pause(): void {
    if (this.playing) this.host.speaker.stop();
    this.playing = false;
    this.position = this.target ?? this.view?.frame ?? 0;
    this.host.changed();
  }

  seek(frame: number): void {
    this.moves++;
    this.steps = 0;
    this.trace = this.inspection = this.resumed = undefined;
    this.jump(frame);
  }

  standWithin(inspection: Inspection): void {
    this.steps = 0;
    this.inspection = inspection;
    this.trace = inspection.trace;
    this.jump(inspection.cursor.frame);
  }

  /** To the start of the frame that it stands within, or else of the one before, with the trace of what led there. */
  stepBack(): void {
    this.pause();
    const frame = this.position + this.steps - (this.inspection ? 0 : 1);
    this.seek(frame - 1);
    if (frame > 0) this.step();
  }

  step(): void {
    this.pause();
    this.moves++;
    this.inspection = undefined;
    this.steps++;
    this.dropUpcoming();
    void this.work();
  }

  /** Call when the mix has changed, since a paused speaker still holds sound of the old one. */
  remix(): void {
    if (!this.playing) this.dropUpcoming();
  }

  /** After this the deck is not called again. */
  close(): void {
    this.pause();
    this.moves++;
    this.jumps++;
    this.steps = 0;
    this.target = undefined;
  }

  /** Call often while playing: catches up with what is heard, and keeps the speaker fed. */
  follow(): void {
    if (!this.playing) return;
    const { upcoming } = this;
    const { speaker } = this.host;
    const finished = this.exhausted && speaker.isEmpty;
    const heard = finished ? Infinity : speaker.heardSeconds;
    while (upcoming.length > 0 && upcoming[0].due <= heard) {
      const [{ view, due }] = upcoming.splice(0, 1);
      this.view = view;
      this.position = view.frame + Math.min(1, (heard - due) / this.song.frameSeconds);
    }
    if (finished) {
      const { breakFrom } = this;
      this.pause();
      if (breakFrom) {
        this.jump(breakFrom.frame);
        this.host.reachedBreakpoint(breakFrom);
      } else this.host.finished();
    }
    void this.work();
  }

  private dropUpcoming(): void {
    if (this.ahead) this.jump(this.position);
  }

  private jump(frame: number): void {
    this.jumps++;
    this.position = this.target = Math.max(0, Math.round(frame));
    this.upcoming = [];
    this.ahead = this.exhausted = false;
    this.breakFrom = undefined;
    this.host.speaker.clear();
    this.host.changed();
    void this.work();
  }

  /** One call is under way at a time, so that dragging the slider builds up no backlog. */
  private async work(): Promise<void> {
    if (this.working) return;
    this.working = true;
    try {
      for (let call = this.nextCall(); call; call = this.nextCall()) {
        const { jumps } = this;
        const apply = await call;
        if (jumps === this.jumps) apply();
        this.host.changed();
      }
    } catch (error) {
      this.fail(error);
    }
    this.working = false;
  }

  /** Starts the most urgent call. It resolves to what is to be done with the answer. */
  private nextCall(): Promise<() => void> | undefined {
    if (this.target !== undefined) return this.callSeek(this.target);
    if (this.steps > 0) return this.callStep();
    return this.playing && !this.exhausted && this.host.speaker.wantedSeconds > 0 ? this.callPlay() : undefined;
  }

  private async callSeek(target: number): Promise<() => void> {
    const view = await this.deck.seek(target, this.host.mix.channels);
    return () => {
      if (!view) return;
      this.target = undefined;
      this.standAt(view);
    };
  }

  private async callStep(): Promise<() => void> {
    const { view, trace } = await this.deck.step(this.host.mix.channels);
    return () => {
      this.steps = Math.max(0, this.steps - 1);
      if (trace.length > 0 && !this.playing) this.trace = trace;
      this.standAt(view);
    };
  }

  private async callPlay(): Promise<() => void> {
    const { speaker, mix } = this.host;
    this.ahead = true;
    const count = Math.max(FEWEST_FRAMES_PER_CALL, Math.ceil(speaker.wantedSeconds / this.song.frameSeconds));
    const frames = await this.deck.play(count, { channels: mix.channels, loop: mix.loop });
    return () => {
      for (const { samples, view, lastHit = -1 } of frames) {
        const start = this.resumed?.frame === view.frame - 1 ? this.resumed : { frame: view.frame - 1, index: -1 };
        this.resumed = undefined;
        if (lastHit > start.index) {
          this.breakFrom = start;
          break;
        }
        speaker.give(samples, this.song.sampleRate);
        this.upcoming.push({ view, due: speaker.givenSeconds + DRIVER_LEAD_FRAMES * this.song.frameSeconds });
      }
      this.exhausted = frames.length < count || this.breakFrom !== undefined;
      if (this.exhausted) speaker.end();
    };
  }

  private standAt(view: FrameView): void {
    this.view = view;
    this.position = view.frame;
  }

  private fail(error: unknown): void {
    this.close();
    this.host.failed(error);
  }
}

/** Moves a job in the worker on until it is done, or until `goOn` says no. */
export async function finish<Result>(
  job: Remote<Job<Result>>,
  goOn: (fraction: number) => boolean,
): Promise<Result | undefined> {
  try {
    for (;;) {
      const step = await job.next();
      if (step.done) return step.value;
      if (!goOn(step.value)) return undefined;
    }
  } finally {
    job[releaseProxy]();
  }
}
