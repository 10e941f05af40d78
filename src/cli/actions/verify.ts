import { plural } from "../../../common/text.js";
import type { Comparison } from "../../../harness/capture/compare.js";
import type { CycleError } from "../../../harness/capture/cycle-check.js";
import { describeComparison, describeWorstCycles } from "../../../harness/capture/report.js";
import { runOnPool } from "../../pool/pool.js";
import type { VerifyFlags } from "../commands/verify.js";
import { discover } from "../discover.js";
import type { VerifyTask } from "../jobs/verify.js";
import { jobUrl } from "../places.js";
import { EXIT, fail, raiseExitStatus, say } from "../terminal.js";

export async function verify(paths: string[], { replayAi, jobs }: VerifyFlags): Promise<void> {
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
