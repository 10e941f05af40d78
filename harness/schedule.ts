/**
 * When tasks and transfers end, and what follows when they end too late.
 *
 * As in the games, a task starts at the retrace after the one that built it, beside the next update and its transfers.
 * With a budget, the audio thread waits for both and drops the retraces that come meanwhile, so the AI runs dry and
 * the music drags. Without one nothing waits, as in the captures.
 */
import { FRAME_CLOCKS, type TvType, VI_CLOCK_RATE } from "../ai/timing.js";
import { RSP_CLOCK } from "../rsp/rsp.js";

/** The cost of one frame. Times are in VI clocks since power-on. */
export interface FrameTiming {
  /** The driver was still waiting, and did not update. */
  missed: boolean;
  /** 0 if there was no task. */
  taskCycles: number;
  transferCycles: number;
  /** The task's share of one frame of the RSP's time. */
  load: number;
  taskStart: number;
  taskEnd: number;
  /** The task needs more of a frame than the budget gives it. */
  late: boolean;
}

export interface ScheduleState {
  /** When the audio thread can take a retrace again. */
  busyUntil: number;
  /** When the latest task ends. */
  rspBusyUntil: number;
  peakLoad: number;
  lateTasks: number;
  missedRetraces: number;
}

export class Schedule {
  readonly state: ScheduleState = { busyUntil: 0, rspBusyUntil: 0, peakLoad: 0, lateTasks: 0, missedRetraces: 0 };
  /** Of the latest frame. The object is reused. */
  readonly timing: FrameTiming = {
    missed: false,
    taskCycles: 0,
    transferCycles: 0,
    load: 0,
    taskStart: 0,
    taskEnd: 0,
    late: false,
  };
  private readonly frameClocks: number;
  private readonly clocksPerCycle: number;

  /** `budget` is the share of each frame that graphics leaves to audio. */
  constructor(
    tv: TvType,
    private readonly budget: number | undefined,
  ) {
    if (budget !== undefined && !(budget > 0 && budget <= 1)) {
      throw new RangeError(`The RSP budget is a share of a frame, above 0 and at most 1, not ${budget}`);
    }
    this.frameClocks = FRAME_CLOCKS[tv];
    this.clocksPerCycle = VI_CLOCK_RATE[tv] / RSP_CLOCK;
  }

  /** Whether the driver is free to update at this retrace. */
  beginFrame(frame: number): boolean {
    const { state, timing } = this;
    timing.missed = state.busyUntil > frame * this.frameClocks;
    timing.transferCycles = 0;
    if (timing.missed) state.missedRetraces++;
    return !timing.missed;
  }

  addTransfer(cycles: number): void {
    this.timing.transferCycles += cycles;
  }

  endFrame(frame: number, taskCycles: number): void {
    const { state, timing, frameClocks, budget } = this;
    if (budget !== undefined && !timing.missed) {
      const transfersEnd = frame * frameClocks + timing.transferCycles * this.clocksPerCycle;
      state.busyUntil = Math.max(transfersEnd, state.rspBusyUntil);
    }
    const taskClocks = taskCycles * this.clocksPerCycle;
    timing.taskCycles = taskCycles;
    timing.load = taskClocks / frameClocks;
    timing.taskStart = Math.max(frame + 1, Math.ceil(state.busyUntil / frameClocks)) * frameClocks;
    timing.taskEnd = timing.taskStart + Math.ceil(taskClocks / (budget ?? 1));
    timing.late = budget !== undefined && timing.taskEnd > timing.taskStart + frameClocks;
    if (taskCycles > 0) state.rspBusyUntil = timing.taskEnd;
    if (timing.late) state.lateTasks++;
    state.peakLoad = Math.max(state.peakLoad, timing.load);
  }
}
