import { join } from "node:path";
import type { Capture } from "../../../harness/capture/capture.js";
import { recordCapture } from "../../../harness/capture/record.js";
import type { JobContext } from "../../pool/job.js";
import { writeOutputs } from "../output.js";

export interface RecordTask {
  capture: Capture;
  folder: string;
}

export default function recordJob({ capture, folder }: RecordTask, context: JobContext): Promise<void> {
  return writeOutputs((outputs) => {
    outputs.folder(folder);
    return context.follow(recordCapture(capture, (name) => outputs.file(join(folder, name))));
  });
}
