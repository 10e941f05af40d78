import { join } from "node:path";
import { type Command, Option } from "commander";
import { InputError } from "../../../common/errors.js";
import { plural } from "../../../common/text.js";
import {
  describeWorstCycles,
  type Verdict,
  type VerifyOptions,
  verdictOf,
  verifyCapture,
} from "../../../harness/capture/compare.js";
import type { CycleError } from "../../../harness/capture/cycle-check.js";
import { isRom } from "../../formats/rom/header.js";
import { parseRomOverrides, type RomOverrides } from "../../formats/rom/overrides.js";
import { isZip } from "../../formats/zip.js";
import type { JobContext } from "../../pool/job.js";
import { runOnPool } from "../../pool/pool.js";
import { DUMP_FILES, discover, type Found } from "../discover.js";
import { naming } from "../errors.js";
import { addImageOptions, type ImageFlags, readHints } from "../images.js";
import { InputFiles, statOf } from "../input-files.js";
import { jobsOption, jobUrl, withExamples } from "../options.js";
import { addInputOptions } from "../play-options.js";
import { EXIT, fail, raiseExitStatus, say } from "../terminal.js";

interface VerifyFlags extends VerifyOptions, ImageFlags {
  before?: string;
  after?: string;
  romOverride?: string[];
  jobs?: number;
}

export function define(command: Command): void {
  command
    .argument(
      "[input...]",
      "captures, folders of captures or of dumps, or a ROM whose microcode is to check our kernels",
    )
    .option("--before <dump>", "RDRAM, or a save state, from just before an audio task")
    .option("--after <dump>", "the same from just after it")
    .addOption(
      new Option(
        "--replay-ai",
        "answer the driver's AI reads with the recorded values, for a capture from an emulator whose AI timing differs",
      ),
    )
    .addOption(jobsOption())
    .action(verify);
  withExamples(
    addInputOptions(addImageOptions(command), (name) => name === "romOverride"),
    "verify captures/oot/melody",
    "verify captures/rsp captures/mm --jobs 4",
    "verify --before before.bin --after after.bin",
    "verify game.z64",
  );
}

/** What one job checks. */
type Subject =
  | ({ kind: "capture"; path: string } & VerifyOptions)
  | ({ kind: "dumps"; before: string; after: string } & ImageFlags)
  | { kind: "rom"; path: string; overrides: RomOverrides };

async function verify(paths: string[], flags: VerifyFlags): Promise<void> {
  const subjects = [
    ...namedDumps(flags),
    ...discover(paths, { description: "captures or dumps", namedFiles: true, dumps: true }).map((found) => ({
      label: found.path,
      make: () => subjectOf(found, flags),
    })),
  ];
  if (subjects.length === 0)
    throw new InputError("there is nothing to verify: name a capture or a ROM, or use --before and --after");
  let passed = 0;
  let worst: CycleError | undefined;
  await runOnPool<Subject, Verdict>({
    job: jobUrl("verify"),
    tasks: subjects.map(({ make }) => make),
    jobs: flags.jobs,
    label: "Verifying",
    report(outcome, index) {
      const { label } = subjects[index];
      if (!outcome.ok) return fail(`${label}: ${outcome.message}`);
      const { result } = outcome;
      const [summary, ...details] = result.lines;
      for (const line of [`${result.passed ? "ok  " : "FAIL"}  ${label}: ${summary}`, ...details]) say(line);
      if (result.passed) passed++;
      else raiseExitStatus(EXIT.finding);
      if (result.worstCycles && result.worstCycles.severity > (worst?.severity ?? -1)) {
        worst = { ...result.worstCycles, where: `${label}, ${result.worstCycles.where}` };
      }
    },
  });
  if (subjects.length > 1)
    say(`${passed} of ${plural(subjects.length, "capture")} match, ${describeWorstCycles(worst)}`);
}

function namedDumps({ before, after, task, dmem }: VerifyFlags): { label: string; make(): Subject }[] {
  if (before === undefined && after === undefined) return [];
  if (before === undefined || after === undefined)
    throw new InputError("--before and --after go together: give both dumps");
  return [{ label: `${before} and ${after}`, make: () => ({ kind: "dumps", before, after, task, dmem }) }];
}

function subjectOf({ path, kind, problem }: Found, { replayAi, task, dmem, romOverride = [] }: VerifyFlags): Subject {
  if (problem) throw problem;
  if (kind === "capture") return { kind, path, replayAi };
  if (kind === "file") return { kind: "rom", path, overrides: parseRomOverrides(romOverride) };
  const [before, after, own] = [DUMP_FILES.before, DUMP_FILES.after, DUMP_FILES.dmem].map((name) => join(path, name));
  return { kind, before, after, task, dmem: dmem ?? (statOf(own) && own) };
}

export default async function verifyJob(subject: Subject, context: JobContext): Promise<Verdict> {
  const inputs = new InputFiles();
  if (subject.kind === "capture")
    return verdictOf(await context.follow(verifyCapture(inputs.capture(subject.path), subject)));
  if (subject.kind === "dumps") {
    const { openImage, readMemory } = await import("../../evidence/image.js");
    const { verifyDumps } = await import("../../evidence/verify-dumps.js");
    const [before, after, hints] = [
      inputs.read(subject.before),
      inputs.read(subject.after),
      readHints(subject, inputs),
    ];
    const image = await naming("before", () => openImage(before, hints));
    return verifyDumps(image, await naming("after", () => readMemory(after)));
  }
  const bytes = inputs.read(subject.path);
  if (!isRom(bytes) && !isZip(bytes)) {
    throw new InputError(
      "not a capture, which is a folder, nor a ROM. " +
        "For dumps and save states use --before and --after, and for a log use trace --replay",
    );
  }
  const { readRom } = await import("../../formats/rom/rom.js");
  const { verifyCartridge } = await import("../../evidence/verify-cartridge.js");
  return context.follow(verifyCartridge(readRom(bytes, subject.overrides), subject.overrides.microcodeText));
}
