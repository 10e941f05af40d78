import { frameSeconds } from "../../ai/timing.js";
import type { Steps } from "../../common/steps.js";
import type { HardwareOptions } from "../../harness/machine.js";
import type { EventSink } from "../../harness/trace/events.js";
import type { TraceFilter } from "../../harness/trace/timeline.js";
import { Tracer } from "../../harness/trace/tracer.js";
import { EndFinder } from "./ending.js";
import type { Playable } from "./playable.js";

export interface TraceOptions extends HardwareOptions {
  seconds?: number;
  filter?: TraceFilter;
}

/**
 * Plays something under a tracer, a frame to a step. Unless `seconds` or the filter's last frame says otherwise, a
 * capture runs its frames, and a song stops where a render would end or begin to fade.
 */
export function* tracePlayable(playable: Playable, sink: EventSink, options: TraceOptions = {}): Steps<void> {
  const { scenario, songs } = playable;
  const { seconds, filter } = options;
  const length = seconds === undefined ? playable.frames : Math.ceil(seconds / frameSeconds(scenario.tv));
  const end = Math.min(length ?? Infinity, (filter?.frames?.last ?? Infinity) + 1);
  let finder: EndFinder | undefined;
  const onSamples = (samples: Int16Array, frames: number): void => finder?.hear(samples, frames);
  const tracer = Tracer.start(scenario, { ...options, observer: { onSamples } }, sink, filter);
  const { state } = tracer.machine;
  if (end === Infinity) finder = new EndFinder(tracer.machine, songs[0]?.player ?? 0);
  while (state.frame < end) {
    tracer.runFrame();
    yield state.frame / end;
    if (finder?.check(false)) return;
  }
}
