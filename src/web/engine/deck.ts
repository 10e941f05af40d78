import { type ProxyMarked, proxy } from "comlink";
import { frameSeconds } from "../../../ai/timing.js";
import type { ByteSink } from "../../../common/sink.js";
import type { Steps } from "../../../common/steps.js";
import { oneLine } from "../../../common/text.js";
import { type GameId, Op } from "../../../driver/index.js";
import { check } from "../../check/check.js";
import type { CheckReport } from "../../check/finding.js";
import type { SequenceListing } from "../../debug/symbols.js";
import { Render } from "../../render/render.js";
import { writeWavs } from "../../render/wav.js";
import type { Playable } from "../../staging/playable.js";
import type { FrameView } from "./frame-view.js";
import type { Loaded } from "./library.js";
import { type Mix, Playback, type PlayedFrame } from "./playback.js";
import type { ProgramChoices } from "./programs.js";
import { type CodeAddress, type Inspection, type Move, Stepper, type TraceLine, traceInto } from "./stepper.js";
import { Survey, type SurveyPart } from "./survey.js";
import { advance } from "./turn.js";

export interface SongInfo {
  title: string;
  game: GameId;
  /** The id of the one that it starts with. */
  sequence: number;
  tv: string;
  sampleRate: number;
  frameSeconds: number;
  /** The built-in font replaces sounds that a ROM would supply. */
  standIn: boolean;
  /** The game's own numbers for the fonts that are the game's, by their ids on the cartridge. */
  gameFonts: Record<number, number>;
  programs: ProgramChoices | undefined;
  warnings: string[];
}

/** Long work that the page moves on a turn at a time. */
export interface Job<Result> extends ProxyMarked {
  next(): IteratorResult<number, Result>;
}

/** One song, as the page sees it through the worker. No call takes long. */
export class Deck {
  private readonly surveyor: Survey;
  private readonly playback: Playback;
  private stepper: Stepper | undefined;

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
      sequence: scenario.commands.find(({ op }) => op === Op.play)?.args[1] ?? 0,
      tv: scenario.tv,
      sampleRate: this.playback.render.sampleRate,
      frameSeconds: frameSeconds(scenario.tv),
      standIn: songs.some((song) => song.standIn),
      gameFonts: Object.fromEntries(
        Object.entries(labels).flatMap(([id, label]) => (label?.gameFont === undefined ? [] : [[id, label.gameFont]])),
      ),
      programs: this.loaded.programs,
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
    const observer = traceInto(trace, playback.symbols);
    machine.observe(observer);
    try {
      playback.play(1, { channels, loop: false });
    } finally {
      machine.unobserve(observer);
    }
    return { view: playback.view, trace };
  }

  debug(breakpoints: readonly CodeAddress[] | undefined): void {
    this.playback.debug(breakpoints);
  }

  listing(sequence: number): SequenceListing {
    return this.playback.symbols.listing(sequence);
  }

  /** One at a time: a job that is left unfinished must not be moved on after the next has begun. */
  move(move: Move): Job<Inspection | undefined> {
    this.stepper ??= new Stepper(this.loaded.playable, this.surveyor.store);
    return jobOf(this.stepper.move(move));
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
