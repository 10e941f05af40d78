import { frameSeconds } from "../../ai/timing.js";
import type { Steps } from "../../common/steps.js";
import type { EventSink } from "../../harness/trace/events.js";
import type { TraceFilter } from "../../harness/trace/timeline.js";
import { tracer } from "../../harness/trace/tracer.js";
import type { Playable } from "../staging/playable.js";
import { Runner, type RunOptions } from "./runner.js";

export interface TraceOptions extends RunOptions {
  seconds?: number;
  filter?: TraceFilter;
}

/** Plays something under a tracer. `seconds` sets the length, and so does the filter's last frame if it has one. */
export function* tracePlayable(playable: Playable, sink: EventSink, options: TraceOptions = {}): Steps<void> {
  const { seconds, filter } = options;
  const length = seconds === undefined ? playable.frames : Math.ceil(seconds / frameSeconds(playable.scenario.tv));
  const end = Math.min(length ?? Infinity, (filter?.frames?.last ?? Infinity) + 1);
  const frames = end === Infinity ? undefined : end;
  yield* new Runner(playable, { ...options, frames, observers: [tracer(sink, filter, playable.labels)] }).run();
}
