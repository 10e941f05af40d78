import type { Command } from "commander";
import { plural } from "../../../common/text.js";
import {
  type Comparison,
  describeComparison,
  describeWorstCycles,
  type VerifyOptions,
  verifyCapture,
} from "../../../harness/capture/compare.js";
import type { CycleError } from "../../../harness/capture/cycle-check.js";
import type { JobContext } from "../../pool/job.js";
import { runOnPool } from "../../pool/pool.js";
import { discover } from "../discover.js";
import { InputFiles } from "../input-files.js";
import { jobsOption, jobUrl, withExamples } from "../options.js";
import { EXIT, fail, raiseExitStatus, say } from "../terminal.js";

interface VerifyFlags {
  replayAi?: boolean;
  jobs?: number;
}

export function define(command: Command): void {
  command
    .argument("<capture...>", "capture folders, or folders that hold them")
    .option(
      "--replay-ai",
      "answer the driver's AI reads with the recorded values, for a capture from an emulator whose AI timing differs",
    )
    .addOption(jobsOption())
    .action(verify);
  withExamples(command, "verify captures/oot/melody", "verify captures/rsp captures/mm --jobs 4");
}

async function verify(paths: string[], { replayAi, jobs }: VerifyFlags): Promise<void> {
  const captures = discover(paths, { description: "captures" });
  let passed = 0;
  let worst: CycleError | undefined;
  await runOnPool<VerifyTask, Comparison>({
    job: jobUrl("verify"),
    tasks: captures.map(({ path, problem }) => () => {
      if (problem) throw problem;
      return { folder: path, replayAi };
    }),
    jobs,
    label: "Verifying",
    report(outcome, index) {
      const { path } = captures[index];
      if (!outcome.ok) return fail(`${path}: ${outcome.message}`);
      const { difference, worstCycles } = outcome.result;
      const [summary, ...details] = describeComparison(outcome.result);
      for (const line of [`${difference ? "FAIL" : "ok  "}  ${path}: ${summary}`, ...details]) say(line);
      if (difference) raiseExitStatus(EXIT.finding);
      else passed++;
      if (worstCycles && worstCycles.severity > (worst?.severity ?? -1)) {
        worst = { ...worstCycles, where: `${path}, ${worstCycles.where}` };
      }
    },
  });
  if (captures.length > 1)
    say(`${passed} of ${plural(captures.length, "capture")} match, ${describeWorstCycles(worst)}`);
}

interface VerifyTask extends VerifyOptions {
  folder: string;
}

export default function verifyJob(task: VerifyTask, context: JobContext): Promise<Comparison> {
  return context.follow(verifyCapture(new InputFiles().capture(task.folder), task));
}
