import { type CheckOptions, checkSource } from "../../check/check.js";
import type { CheckReport } from "../../check/finding.js";
import type { Source } from "../../input/source.js";
import type { JobContext } from "../../pool/job.js";

export interface CheckTask {
  source: Source;
  options: CheckOptions;
}

export default function checkJob({ source, options }: CheckTask, context: JobContext): Promise<CheckReport> {
  return context.follow(checkSource(source, options));
}
