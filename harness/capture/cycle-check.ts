import { MICROCODES } from "../../rsp/microcodes/index.js";
import type { FrameRecord, TaskCapture, TaskRecord } from "./capture.js";
import { describeCommand, type Mismatch } from "./differences.js";

/** A count passes if it is within either. */
interface Tolerance {
  share: number;
  cycles: number;
}

const DRIVER_TASK: Tolerance = { share: 0.01, cycles: 0 };
const COMMAND: Tolerance = { share: 0.05, cycles: 10 };
const EXACT: Tolerance = { share: 0, cycles: 0 };

export interface CycleError {
  /** Such as "frame 12" or "task 3". */
  where: string;
  /** Such as "cycles of command 5". */
  subject: string;
  expected: number;
  actual: number;
  /** The error as a multiple of what is allowed. */
  severity: number;
}

/** Judges the cycle counts that both recordings have. */
export class CycleCheck {
  worst: CycleError | undefined;
  firstFailure: (Mismatch & { where: string }) | undefined;

  frame(expected: FrameRecord, actual: FrameRecord): void {
    this.judge(
      `frame ${expected.frame}`,
      "cycles of the task",
      DRIVER_TASK,
      expected.task?.cycles,
      actual.task?.cycles,
    );
  }

  task(capture: TaskCapture, expected: TaskRecord, actual: TaskRecord): void {
    const where = `task ${expected.task}`;
    if (capture.kind === "rsp-program") {
      this.judge(where, "cycles of the program", EXACT, expected.cycles, actual.cycles);
      return;
    }
    const list = capture.tasks[expected.task];
    expected.commandCycles?.forEach((cycles, index) => {
      const context = (): string[] => [
        `command ${index}: ${describeCommand(list, index, MICROCODES[capture.microcode])}`,
      ];
      this.judge(where, `cycles of command ${index}`, COMMAND, cycles, actual.commandCycles?.[index], context);
    });
    this.list(where, expected.cycles, actual.cycles);
  }

  list(where: string, expected?: number, actual?: number): void {
    this.judge(where, "cycles of the task", COMMAND, expected, actual);
  }

  private judge(
    where: string,
    subject: string,
    tolerance: Tolerance,
    expected?: number,
    actual?: number,
    context?: () => string[],
  ): void {
    if (expected === undefined || actual === undefined) return;
    const allowed = Math.max(expected * tolerance.share, tolerance.cycles);
    const severity = actual === expected ? 0 : Math.abs(actual - expected) / allowed;
    if (!this.worst || severity > this.worst.severity) this.worst = { where, subject, expected, actual, severity };
    if (severity <= 1 || this.firstFailure) return;
    const range = allowed > 0 ? `${expected}, give or take ${Math.floor(allowed)}` : `${expected}`;
    this.firstFailure = { where, subject, expected: range, actual: String(actual), context: context?.() };
  }
}
