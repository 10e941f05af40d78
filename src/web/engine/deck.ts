import { type ProxyMarked, proxy } from "comlink";
import { frameSeconds } from "../../../ai/timing.js";
import type { ByteSink } from "../../../common/sink.js";
import type { Steps } from "../../../common/steps.js";
import { oneLine } from "../../../common/text.js";
import type { GameId } from "../../../driver/index.js";
import { describeEvent } from "../../../harness/trace/describe.js";
import type { EventKind } from "../../../harness/trace/events.js";
import { tracer } from "../../../harness/trace/tracer.js";
import { check } from "../../check/check.js";
import type { CheckReport } from "../../check/finding.js";
import { Render } from "../../render/render.js";
import { writeWavs } from "../../render/wav.js";
import type { Playable } from "../../staging/playable.js";
import type { FrameView } from "./frame-view.js";
import type { Loaded } from "./library.js";
import { type Mix, Playback, type PlayedFrame } from "./playback.js";
import { Survey, type SurveyPart } from "./survey.js";
import { advance } from "./turn.js";

export interface SongInfo {
  title: string;
  game: GameId;
  tv: string;
  sampleRate: number;
  frameSeconds: number;
  /** The built-in font replaces sounds that a ROM would supply. */
  standIn: boolean;
  /** The game's own numbers for the fonts that are the game's, by their ids on the cartridge. */
  gameFonts: Record<number, number>;
  warnings: string[];
}

export interface TraceLine {
  kind: EventKind;
  text: string;
}

/** Long work that the page moves on a turn at a time. */
export interface Job<Result> extends ProxyMarked {
  next(): IteratorResult<number, Result>;
}

/** One song, as the page sees it through the worker. No call takes long. */
export class Deck {
  private readonly surveyor: Survey;
  private readonly playback: Playback;

  constructor(private readonly loaded: Loaded) {
    const { playable } = loaded;
    this.surveyor = new Survey(playable);
    this.playback = new Playback(playable, this.surveyor.store);
  }

  describe(): SongInfo {
    const { title, scenario, songs, labels, warnings } = this.loaded.playable;
    return {
      title: oneLine(title),
      game: scenario.game,
      tv: scenario.tv,
      sampleRate: this.playback.render.sampleRate,
      frameSeconds: frameSeconds(scenario.tv),
      standIn: songs.some((song) => song.standIn),
      gameFonts: Object.fromEntries(
        Object.entries(labels).flatMap(([id, label]) => (label?.gameFont === undefined ? [] : [[id, label.gameFont]])),
      ),
      warnings,
    };
  }

  survey(): SurveyPart {
    return this.surveyor.next();
  }

  /** Undefined until it is there: call again. */
  seek(frame: number, channels: number): FrameView | undefined {
    return this.playback.seek(frame, channels) ? this.playback.view : undefined;
  }

  play(count: number, mix: Mix): PlayedFrame[] {
    return this.playback.play(count, mix);
  }

  /** Runs one frame unheard, and tells what happened in it. */
  step(channels: number): { view: FrameView; trace: TraceLine[] } {
    const { playback } = this;
    const trace: TraceLine[] = [];
    const { machine } = playback.render;
    const observer = tracer(
      (event) => trace.push({ kind: event.kind, text: describeEvent(event) }),
      {},
      this.loaded.playable.labels,
    );
    machine.observe(observer);
    try {
      playback.play(1, { channels, loop: false });
    } finally {
      machine.unobserve(observer);
    }
    return { view: playback.view, trace };
  }

  check(): Job<CheckReport> {
    return jobOf(check(...this.loaded.checked));
  }

  exportWav(channels: number): Job<Blob> {
    return jobOf(exportWav(this.loaded.playable, channels));
  }
}

function jobOf<Result>(steps: Steps<Result>): Job<Result> {
  return proxy({ next: () => advance(steps) });
}

/** The file that `n64-audio render` writes. Its parts become blobs at once, which a browser can keep on disk. */
function* exportWav(playable: Playable, channels: number): Steps<Blob> {
  const parts: Blob[] = [];
  const sink: ByteSink = {
    append: (bytes) => parts.push(new Blob([bytes.slice()])),
    rewriteStart: (header) => parts.splice(0, 1, new Blob([header.slice()])),
  };
  yield* writeWavs([{ sink, channels }], (outputs) => new Render(playable, outputs));
  return new Blob(parts, { type: "audio/wav" });
}
