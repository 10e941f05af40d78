import { type Command, Option } from "commander";
import { type HardwareOptions, hardwareOf } from "../../../harness/machine.js";
import { check, prepareCheck } from "../../check/check.js";
import { SEVERITIES, type Severity } from "../../check/codes.js";
import { atLeast, type CheckReport } from "../../check/finding.js";
import { reportLines, Totals } from "../../check/table.js";
import type { SetupOptions } from "../../input/options.js";
import type { JobContext } from "../../pool/job.js";
import { runOnPool, withSharedBytes } from "../../pool/pool.js";
import { loadEntries } from "../entries.js";
import { InputFiles } from "../input-files.js";
import { jobsOption, jobUrl, withExamples } from "../options.js";
import {
  addCacheOptions,
  addHardwareOptions,
  addInputOptions,
  type CacheFlags,
  type InputFlags,
  secondsOption,
} from "../play-options.js";
import { EXIT, fail, raiseExitStatus, say, sayJson } from "../terminal.js";

interface CheckFlags extends InputFlags, CacheFlags, HardwareOptions {
  json?: boolean;
  severity: Severity;
  seconds?: number;
  jobs?: number;
}

const ABOUT = `
Exit status: 0 no error was found, 1 at least one was, 2 an input could not be read.`;

export function define(command: Command): void {
  command
    .argument("[input...]", "songs, packs, sequences, ROMs, driver captures, or folders of them")
    .option("--json", "print JSON in place of the table")
    .addOption(
      new Option("--severity <lowest>", "print only findings of this severity or worse")
        .choices(SEVERITIES)
        .default("info"),
    )
    .addOption(secondsOption())
    .addOption(jobsOption())
    .addHelpText("after", ABOUT)
    .action(checkAll);
  withExamples(
    addHardwareOptions(addCacheOptions(addInputOptions(command))),
    "check song.ootrs --rom oot.z64",
    "check pack.zip --profile vanilla --severity warning",
    "check song.ootrs --with fanfare.ootrs --with-policy temporary",
    "check songs --json",
  );
}

async function checkAll(paths: string[], flags: CheckFlags): Promise<void> {
  const inputs = new InputFiles();
  const all = flags.all || (flags.sequence ?? flags.sfx ?? flags.ambience) === undefined;
  const { entries, setup } = await loadEntries(paths, { ...flags, all }, inputs);
  const totals = new Totals();
  const songs: object[] = [];
  // A ROM's fonts and samples are views of its whole image, which each task would otherwise copy to its worker.
  const findGameAudio: SetupOptions["findGameAudio"] = async (game) =>
    withSharedBytes(await setup.findGameAudio?.(game));
  const options = { ...setup, findGameAudio, seconds: flags.seconds, ...hardwareOf(flags) };

  await runOnPool<CheckTask, CheckReport>({
    job: jobUrl("check"),
    tasks: entries.map((entry) => () => prepareCheck(entry, options)),
    jobs: flags.jobs,
    label: "Checking",
    report(outcome, index) {
      const input = entries[index].label;
      if (!outcome.ok) {
        totals.unreadable++;
        songs.push({ input, error: outcome.message });
        return fail(`${input}: ${outcome.message}`);
      }
      const report = outcome.result;
      totals.add(report);
      if (flags.json) songs.push({ input, ...report, findings: atLeast(report.findings, flags.severity) });
      else for (const line of reportLines(input, report, flags.severity)) say(line);
    },
  });
  if (totals.withErrors > 0) raiseExitStatus(EXIT.finding);
  if (flags.json) sayJson({ songs, summary: totals });
  else if (entries.length > 1) for (const line of ["", ...totals.lines()]) say(line);
}

type CheckTask = Parameters<typeof check>;

export default function checkJob(task: CheckTask, context: JobContext): Promise<CheckReport> {
  return context.follow(check(...task));
}
