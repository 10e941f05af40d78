import { type Comparison, type VerifyOptions, verifyCapture } from "../../../harness/capture/compare.js";
import type { JobContext } from "../../pool/job.js";
import { InputFiles } from "../input-files.js";

export interface VerifyTask extends VerifyOptions {
  folder: string;
}

export default function verifyJob(task: VerifyTask, context: JobContext): Promise<Comparison> {
  return context.follow(verifyCapture(new InputFiles().capture(task.folder), task));
}
