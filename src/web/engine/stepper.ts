// Steps through the scripts in either direction. The driver cannot pause within a frame, so a place in one is reached
// by going back to a snapshot, running the frame again, and reading the state as the instruction comes up.

import type { Steps } from "../../../common/steps.js";
import type { Place } from "../../../driver/index.js";
import { PlaybackFault } from "../../../harness/fault.js";
import type { Observer } from "../../../harness/machine.js";
import { describeEvent } from "../../../harness/trace/describe.js";
import type { EventKind } from "../../../harness/trace/events.js";
import { readState } from "../../debug/read-state.js";
import type { MachineState } from "../../debug/state.js";
import { Symbols } from "../../debug/symbols.js";
import { Render } from "../../render/render.js";
import type { Playable } from "../../staging/playable.js";
import { type RenderSnapshot, RenderSnapshots, type SnapshotStore } from "./snapshots.js";

/** Before the instruction of that index among all that the frame runs. -1 is the frame's start. */
export interface Cursor {
  frame: number;
  index: number;
}

/** An instruction in the listing of a sequence. */
export interface CodeAddress {
  sequence: number;
  offset: number;
}

/** Where a script stands. `channel` and `layer` are -1 for the levels above them. */
export interface ScriptPosition extends CodeAddress, Omit<Place, "offset"> {}

export interface DebugView {
  state: MachineState;
  positions: ScriptPosition[];
}

export interface TraceLine {
  kind: EventKind;
  text: string;
}

/** The machine as an instruction is about to run, and the frame's events up to there. */
export interface Inspection extends DebugView {
  cursor: Cursor;
  current: ScriptPosition;
  trace: TraceLine[];
}

export interface Move {
  from: Cursor;
  direction: -1 | 1;
  /** The nearest of these. Without them, the nearest instruction. */
  breakpoints?: readonly CodeAddress[];
  /** Only this channel's instructions and its layers', or the sequence's own for -1. */
  channel?: number;
}

export function isAt(addresses: readonly CodeAddress[], { sequence, offset }: CodeAddress): boolean {
  return addresses.some((each) => each.offset === offset && each.sequence === sequence);
}

export function debugView(symbols: Symbols): DebugView {
  const state = readState(symbols);
  const positions = state.players.flatMap(({ index: player, script, channels }) => {
    const at = (offset: number, channel = -1, layer = -1): ScriptPosition =>
      positionOf(symbols, { player, channel, layer, offset });
    const below = channels.flatMap(({ index, script, layers }) => [
      at(script.offset, index),
      ...layers.map((layer) => at(layer.script.offset, index, layer.index)),
    ]);
    return [at(script.offset), ...below];
  });
  return { state, positions };
}

export function traceInto(lines: TraceLine[], symbols: Symbols): Observer {
  return symbols.tracer((event) => lines.push({ kind: event.kind, text: describeEvent(event) }));
}

function positionOf(symbols: Symbols, { player, channel, layer, offset }: Place): ScriptPosition {
  return { player, channel, layer, ...symbols.origin(player, offset) };
}

const compare = (a: Cursor, b: Cursor): number => a.frame - b.frame || a.index - b.index;

/** Has a machine of its own, so that the one that is heard stays where it is. */
export class Stepper {
  private readonly symbols: Symbols;
  private readonly render: Render;
  private readonly snapshots: RenderSnapshots;
  /** Of the frame last inspected, which the next step most often needs again. */
  private recent: { frame: number; snapshot: RenderSnapshot } | undefined;
  private faulted = false;

  constructor(
    playable: Playable,
    private readonly store: SnapshotStore,
  ) {
    this.symbols = new Symbols(playable);
    this.render = new Render(playable, [{ write: () => {} }], { observers: [this.symbols] });
    this.snapshots = new RenderSnapshots(this.render, this.symbols);
  }

  /** Undefined if the song has no such instruction in that direction. */
  *move({ from, direction, breakpoints, channel }: Move): Steps<Inspection | undefined> {
    const isWanted = (cursor: Cursor, place: Place): boolean =>
      direction * compare(cursor, from) > 0 &&
      (channel === undefined || place.channel === channel) &&
      (!breakpoints || isAt(breakpoints, this.symbols.origin(place.player, place.offset)));
    let found: Cursor | undefined;
    const search = (cursor: Cursor, place: Place): void => {
      if ((direction < 0 || !found) && isWanted(cursor, place)) found = cursor;
    };
    if (direction > 0) {
      yield* this.seek(from.frame);
      while (!found && this.runFrame(search)) yield 0;
    } else {
      // The stretches between snapshots are searched forwards, the latest first.
      for (let last = from.frame; !found && last >= 0; ) {
        const first = this.startFor(last).frame;
        yield* this.seek(first);
        while (this.render.position <= last && this.runFrame(search)) yield 0;
        last = first - 1;
      }
    }
    return found && (yield* this.inspect(found));
  }

  private *inspect(cursor: Cursor): Steps<Inspection | undefined> {
    yield* this.seek(cursor.frame);
    const snapshot = this.recent?.frame === cursor.frame ? undefined : this.snapshots.save();
    if (snapshot) this.recent = { frame: cursor.frame, snapshot };
    const trace: TraceLine[] = [];
    let inspection: Inspection | undefined;
    const read = ({ index }: Cursor, place: Place): void => {
      if (index !== cursor.index) return;
      inspection = { ...debugView(this.symbols), cursor, current: positionOf(this.symbols, place), trace: [...trace] };
    };
    this.runFrame(read, traceInto(trace, this.symbols));
    return inspection;
  }

  private startFor(frame: number): { frame: number; snapshot: RenderSnapshot } {
    const { recent } = this;
    const stored = this.store.latestBy(frame);
    return recent && recent.frame > stored.frame && recent.frame <= frame ? recent : stored;
  }

  private *seek(frame: number): Steps<void> {
    const start = this.startFor(frame);
    const { position } = this.render;
    if (this.faulted || position < start.frame || position > frame) this.snapshots.restore(start.snapshot);
    this.faulted = false;
    while (this.render.position < frame && this.runFrame()) yield 0;
  }

  /** False at the end of the song, and at a fault, before which its instructions have still been seen. */
  private runFrame(see?: (cursor: Cursor, place: Place) => void, ...others: Observer[]): boolean {
    if (this.faulted) return false;
    const { machine, position: frame } = this.render;
    let index = 0;
    const observers: Observer[] = see
      ? [...others, { instruction: (place) => see({ frame, index: index++ }, place) }]
      : [];
    machine.observe(...observers);
    try {
      return this.render.step();
    } catch (error) {
      if (!(error instanceof PlaybackFault)) throw error;
      this.faulted = true;
      return false;
    } finally {
      for (const observer of observers) machine.unobserve(observer);
    }
  }
}
