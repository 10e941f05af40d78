import { FRAME_CLOCKS, VI_CLOCK_RATE } from "../../ai/timing.js";
import type { Steps } from "../../common/steps.js";
import { RSP_CLOCK } from "../../rsp/rsp.js";
import type { RspCapture } from "../capture/capture.js";
import { runTasks } from "../capture/run-tasks.js";
import type { EventSink } from "./events.js";
import { addCommands } from "./task-events.js";
import { Timeline, type TraceFilter } from "./timeline.js";

/** These tasks have no time of their own, so each counts as a frame and they run back to back on an NTSC clock. */
export function* traceRspCapture(capture: RspCapture, sink: EventSink, filter: TraceFilter = {}): Steps<void> {
  const count = Math.min(capture.tasks.length, (filter.frames?.last ?? Infinity) + 1);
  const tasks = runTasks(capture);
  let [index, start] = [0, 0];
  const timeline = new Timeline({ tv: "ntsc", frame: () => index, clock: () => start }, sink, filter);
  for (; index < count; index++) {
    const { cycles = 0, commandCycles = [] } = timeline.noteFault(() => tasks.next().value) ?? {};
    const clocks = (cycles * VI_CLOCK_RATE.ntsc) / RSP_CLOCK;
    const span = { cycles, start, end: start + Math.ceil(clocks) };
    const load = clocks / FRAME_CLOCKS.ntsc;
    timeline.add({ kind: "rsp.task", commands: commandCycles.length, ...span, load, late: false });
    addCommands(timeline, span, { list: capture.tasks[index], commandCycles });
    start = span.end;
    yield (index + 1) / count;
  }
}
