import { FRAME_CLOCKS, VI_CLOCK_RATE } from "../../ai/timing.js";
import type { Steps } from "../../common/steps.js";
import { disassembleCommand } from "../../rsp/disassembler.js";
import { MICROCODES } from "../../rsp/microcodes/index.js";
import { disassembleInstruction } from "../../rsp/processor/disassembler.js";
import type { ProcessorObserver } from "../../rsp/processor/processor.js";
import { RSP_CLOCK } from "../../rsp/rsp.js";
import type { TaskCapture } from "../capture/capture.js";
import { runTasks } from "../capture/record.js";
import { ProgramRunner } from "../capture/task-runners.js";
import type { EventSink, RspSpan } from "./events.js";
import { addCommands } from "./task-events.js";
import { Timeline, type TraceFilter } from "./timeline.js";

const CLOCKS_PER_CYCLE = VI_CLOCK_RATE.ntsc / RSP_CLOCK;

/** These tasks have no time of their own, so each counts as a frame and they run back to back on an NTSC clock. */
export function* traceRspCapture(capture: TaskCapture, sink: EventSink, filter: TraceFilter = {}): Steps<void> {
  const count = Math.min(capture.tasks.length, (filter.frames?.last ?? Infinity) + 1);
  const tasks = runTasks(capture);
  const programs = capture.kind === "rsp-program" ? new ProgramRunner(capture) : undefined;
  let [index, start] = [0, 0];
  const timeline = new Timeline({ tv: "ntsc", frame: () => index, clock: () => start }, sink, filter);
  for (; index < count; index++) {
    const { cycles = 0, commandCycles = [] } = timeline.noteFault(() => tasks.next().value) ?? {};
    const span = addTask(timeline, cycles, commandCycles.length);
    if (capture.kind === "rsp") {
      const disassemble = (w0: number, w1: number): string => disassembleCommand(w0, w1, MICROCODES[capture.microcode]);
      addCommands(timeline, span, { list: capture.tasks[index], commandCycles, disassemble });
    }
    // A second run, since the task's own event comes first and needs its length.
    if (timeline.wants("rsp.instruction") || timeline.wants("rsp.dma"))
      programs?.run(index, instructionTracer(timeline));
    start = span.end;
    yield (index + 1) / count;
  }
}

/** Adds a task that starts at the timeline's present clock. */
export function addTask(timeline: Timeline, cycles: number, commands: number): RspSpan {
  const [start, clocks] = [timeline.time.clock(), cycles * CLOCKS_PER_CYCLE];
  const span = { cycles, start, end: start + Math.ceil(clocks) };
  timeline.add({ kind: "rsp.task", commands, ...span, load: clocks / FRAME_CLOCKS.ntsc, late: false });
  return span;
}

function instructionTracer(timeline: Timeline): ProcessorObserver {
  const start = timeline.time.clock();
  let now = 0;
  const time = (): { cycle: number; start: number } => ({
    cycle: now,
    start: start + Math.floor(now * CLOCKS_PER_CYCLE),
  });
  return {
    onInstruction(pc, word, cycle, stalls) {
      now = cycle + stalls;
      const text = disassembleInstruction(word, pc);
      timeline.add({ kind: "rsp.instruction", pc, word: word >>> 0, text, stalls, ...time() });
    },
    onTransfer(toRdram, spAddress, address, bytes) {
      timeline.add({ kind: "rsp.dma", toRdram, spAddress, address, bytes, ...time() });
    },
  };
}
