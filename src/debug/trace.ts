import { frameSeconds } from "../../ai/timing.js";
import type { Steps } from "../../common/steps.js";
import { PlaybackFault } from "../../harness/fault.js";
import type { Observer } from "../../harness/machine.js";
import type { EventSink } from "../../harness/trace/events.js";
import type { TraceFilter } from "../../harness/trace/timeline.js";
import { Runner, type RunOptions } from "../render/runner.js";
import type { Playable } from "../staging/playable.js";
import { type Breakpoint, parseBreakpoint } from "./breakpoints.js";
import type { MachineState, Stop } from "./state.js";
import { Symbols } from "./symbols.js";
import { type Hit, stopAt, watch } from "./watch.js";

const AT_FAULT: Breakpoint = { text: "fault", type: "event", kinds: ["fault"] };

export interface TraceOptions extends RunOptions {
  seconds?: number;
  filter?: TraceFilter;
  /** As `parseBreakpoint` takes them. The first that is reached ends the trace, and so does a fault. */
  breakpoints?: readonly string[];
  /** With breakpoints, this is called once, after the last event, whether or not one was reached. */
  onStop?(stop: Stop): void;
}

/** Plays something under a tracer. `seconds` sets the length, and so does the filter's last frame if it has one. */
export function* tracePlayable(playable: Playable, sink: EventSink, options: TraceOptions = {}): Steps<void> {
  const { seconds, filter = {}, breakpoints: texts = [] } = options;
  const length = seconds === undefined ? playable.frames : Math.ceil(seconds / frameSeconds(playable.scenario.tv));
  const end = Math.min(length ?? Infinity, (filter.frames?.last ?? Infinity) + 1);
  const symbols = new Symbols(playable);
  const breakpoints = texts.map((text) => parseBreakpoint(text, symbols));
  // A frame that is asked for is reached even if the song has ended by then.
  const lastWanted = Math.max(-1, ...breakpoints.map((each) => (each.type === "frame" ? each.frame : -1)));

  let stop: Stop | undefined;
  const onHit = (hit: Partial<Hit>): void => {
    if (stop) return;
    stop = stopAt(symbols, hit);
    options.onStop?.({ ...stop, state: narrowed(stop.state, filter) });
  };
  const observers: Observer[] = [symbols, symbols.tracer((event) => void (stop || sink(event)), filter)];
  if (texts.length > 0)
    observers.push(...watch(breakpoints, symbols, onHit, filter), ...watch([AT_FAULT], symbols, onHit));
  try {
    const runner = new Runner(playable, { ...options, frames: end === Infinity ? undefined : end, observers });
    yield* runner.run(() => stop !== undefined || (runner.isOver && runner.machine.state.frame > lastWanted));
  } catch (error) {
    // A fault later in the frame of the stop lies past the end of the trace.
    if (!(error instanceof PlaybackFault && stop && stop.event?.kind !== "fault")) throw error;
  }
  if (texts.length > 0) onHit({});
}

function narrowed(state: MachineState, { players, channels }: TraceFilter): MachineState {
  const hasPlayer = (index: number): boolean => players?.includes(index) ?? true;
  const hasChannel = (index = -1): boolean => channels?.includes(index) ?? true;
  return {
    ...state,
    players: state.players
      .filter(({ index }) => hasPlayer(index))
      .map((player) => ({ ...player, channels: player.channels.filter(({ index }) => hasChannel(index)) })),
    voices: state.voices.filter(({ player, channel }) => hasPlayer(player) && hasChannel(channel)),
  };
}
