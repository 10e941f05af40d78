import { PlaybackFault } from "../../harness/fault.js";
import type { Observer } from "../../harness/machine.js";
import type { TraceFilter } from "../../harness/trace/timeline.js";
import { type Breakpoint, parseBreakpoint } from "./breakpoints.js";
import type { Stop } from "./state.js";
import type { Symbols } from "./symbols.js";
import { type Hit, stopAt, watch } from "./watch.js";

/** A script that never yields reaches its breakpoint tens of thousands of times in one frame. */
const MAX_STOPS_IN_FRAME = 4096;

/** Returns breakpoint stops one at a time. A frame always runs to its end, so its later stops are queued. */
export class Search {
  /** The machine's next frame when the last call returned. */
  frame: number;
  private readonly observers: Observer[];
  /** The frame breakpoints that are yet to be reached. */
  private readonly frames: Breakpoint[];
  private readonly stops: Stop[] = [];

  /** `key` tells whether a later request is for the same search. */
  constructor(
    readonly key: string,
    private readonly symbols: Symbols,
    texts: readonly string[],
    filter: TraceFilter,
  ) {
    const onHit = (hit: Hit): void => {
      if (this.stops.length < MAX_STOPS_IN_FRAME) this.stops.push(stopAt(symbols, hit));
    };
    this.frame = symbols.machine.state.frame;
    const breakpoints = texts.map((text) => parseBreakpoint(text, symbols));
    // A frame's breakpoint needs no part of that frame to run, so the machine is left exactly there.
    this.frames = breakpoints.filter(({ type }) => type === "frame");
    this.observers = watch(
      breakpoints.filter(({ type }) => type !== "frame"),
      symbols,
      onHit,
      filter,
    );
  }

  /** `runFrame` gives false when the time is up. A fault is thrown once the stops before it have been handed out. */
  next(runFrame: () => boolean): Stop | undefined {
    const { machine } = this.symbols;
    machine.observe(...this.observers);
    try {
      while (this.stops.length === 0 && !this.stopsAtFrame() && runFrame());
    } catch (error) {
      if (this.stops.length === 0 || !(error instanceof PlaybackFault)) throw error;
    } finally {
      for (const observer of this.observers) machine.unobserve(observer);
      this.frame = machine.state.frame;
    }
    return this.stops.shift();
  }

  private stopsAtFrame(): boolean {
    const { frame } = this.symbols.machine.state;
    const index = this.frames.findIndex((each) => each.type === "frame" && each.frame === frame);
    if (index >= 0) this.stops.push(stopAt(this.symbols, { breakpoint: this.frames.splice(index, 1)[0] }));
    return index >= 0;
  }
}
