import { PlaybackFault } from "../../../harness/fault.js";
import { Symbols } from "../../debug/symbols.js";
import { Render } from "../../render/render.js";
import type { Playable } from "../../staging/playable.js";
import { peaksOf } from "./frame-view.js";
import { NoteLog, type PlayedNote } from "./note-log.js";
import { type RenderSnapshot, RenderSnapshots, SnapshotStore } from "./snapshots.js";
import { takeTurn } from "./turn.js";

/** The next stretch of a song's outline. */
export interface SurveyPart {
  /** For each frame, the loudest sample and the RSP's load, both out of 1. */
  peaks: number[];
  loads: number[];
  notes: PlayedNote[];
  /** Set on the last part. */
  end?: { warnings: string[]; fault?: string };
}

/** Plays a song unheard and far ahead of the listener, for its length, its notes and the snapshots to seek from. */
export class Survey {
  readonly store: SnapshotStore;
  private readonly render: Render;
  private readonly snapshots: RenderSnapshots;
  private readonly notes = new NoteLog(() => this.render.position);
  private peak = 0;

  constructor(playable: Playable) {
    const write = (samples: Int16Array, frames: number): void => {
      this.peak = Math.max(this.peak, ...peaksOf(samples, frames));
    };
    const symbols = new Symbols(playable);
    this.render = new Render(playable, [{ write }], { observers: [this.notes, symbols] });
    this.snapshots = new RenderSnapshots(this.render, symbols);
    this.store = new SnapshotStore(this.snapshots.save() as RenderSnapshot);
  }

  next(): SurveyPart {
    const part: SurveyPart = { peaks: [], loads: [], notes: [] };
    try {
      if (!takeTurn(() => this.step(part))) part.end = { warnings: this.render.warnings };
    } catch (error) {
      if (!(error instanceof PlaybackFault)) throw error;
      part.end = { warnings: this.render.warnings, fault: error.message };
    }
    if (part.end) this.notes.endAll();
    return { ...part, notes: this.notes.take() };
  }

  private step({ peaks, loads }: SurveyPart): boolean {
    const { render } = this;
    this.peak = 0;
    if (!render.step()) return false;
    peaks.push(this.peak);
    loads.push(render.machine.schedule.timing.load);
    this.store.offer(render.position, () => this.snapshots.save());
    return true;
  }
}
