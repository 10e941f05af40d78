import type { Steps } from "../../common/steps.js";
import { Machine } from "../machine.js";
import type { Capture, DriverCapture, RspCapture } from "./capture.js";
import { FrameRecorder } from "./frame-recorder.js";
import { runTasks } from "./run-tasks.js";
import { type CreateCaptureFile, DriverCaptureWriter, RspCaptureWriter } from "./writer.js";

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

function* recordTasks(capture: RspCapture, create: CreateCaptureFile): Steps<void> {
  const writer = new RspCaptureWriter(create);
  for (const record of runTasks(capture)) {
    writer.add(record);
    yield (record.task + 1) / capture.tasks.length;
  }
  writer.finish(capture);
}
