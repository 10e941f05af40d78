import { InputError } from "../../common/errors.js";
import type { Steps } from "../../common/steps.js";
import { explainFault, PlaybackFault } from "../fault.js";
import { Machine } from "../machine.js";
import type { Capture, DriverCapture, TaskCapture, TaskRecord } from "./capture.js";
import { DriverCaptureWriter } from "./driver-writer.js";
import { FrameRecorder } from "./frame-recorder.js";
import { ListRunner, ProgramRunner } from "./task-runners.js";
import { type CreateCaptureFile, RspCaptureWriter } from "./writer.js";

/** Runs a capture's inputs and writes a whole capture of our own behaviour. */
export function recordCapture(capture: Capture, create: CreateCaptureFile): Steps<void> {
  return capture.kind === "driver" ? recordFrames(capture, create) : recordTasks(capture, create);
}

function* recordFrames(capture: DriverCapture, create: CreateCaptureFile): Steps<void> {
  const recorder = new FrameRecorder();
  const machine = new Machine(capture.scenario, { observers: [recorder] });
  const writer = new DriverCaptureWriter(create);
  while (machine.state.frame < capture.frames) {
    writer.add(recorder.recordFrame(machine));
    yield machine.state.frame / capture.frames;
  }
  writer.finish(capture, machine.ai.sampleRate);
}

function* recordTasks(capture: TaskCapture, create: CreateCaptureFile): Steps<void> {
  const writer = new RspCaptureWriter(create);
  for (const record of runTasks(capture)) {
    writer.add(record);
    yield (record.task + 1) / capture.tasks.length;
  }
  writer.finish(capture);
}

/** Runs each task of a capture of the RSP alone. */
export function* runTasks(capture: TaskCapture): Generator<TaskRecord, void> {
  const runner = capture.kind === "rsp" ? new ListRunner(capture) : new ProgramRunner(capture);
  for (let task = 0; task < capture.tasks.length; task++) {
    let record: TaskRecord;
    try {
      record = runner.run(task);
    } catch (error) {
      throw error instanceof InputError ? new PlaybackFault(error, task, "task") : explainFault(error, task, "task");
    }
    yield record;
  }
}
