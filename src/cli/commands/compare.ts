import { type Command, InvalidArgumentError } from "commander";
import { InputError } from "../../../common/errors.js";
import { complete } from "../../../common/steps.js";
import { isWav } from "../../../common/wav/chunks.js";
import { readWav, type Wav } from "../../../common/wav/read.js";
import { CAPTURE_FILES, type ReadCaptureFile } from "../../../harness/capture/capture.js";
import { type Comparison, compareCaptures, describeComparison } from "../../../harness/capture/compare.js";
import { type ComparedSound, compareWavs } from "../../analysis/compare.js";
import { formatComparison } from "../../analysis/summary.js";
import { refuseUnsupported } from "../../formats/unsupported.js";
import { discover } from "../discover.js";
import { naming } from "../errors.js";
import { InputFiles, statOf } from "../input-files.js";
import { withExamples } from "../options.js";
import { writeOutput } from "../output.js";
import { isStandardOutput } from "../output-file.js";
import { EXIT, note, raiseExitStatus, say, warn } from "../terminal.js";

interface CompareFlags {
  align?: boolean;
  minSnr?: number;
  report?: string;
  json?: boolean;
}

const ABOUT_INPUTS = `
Two captures are compared frame by frame, as verify does. If the other input is a WAV file,
or --align or --min-snr is given, only a capture's output.wav is compared.`;

export function define(command: Command): void {
  command
    .argument("<reference>", "a WAV file or a capture")
    .argument("<recording>", "the WAV file or capture to compare with it")
    .option("--align", "first find the recording's delay, gain and clock drift, and take them out")
    .option(
      "--min-snr <dB>",
      "fail if the signal-to-error ratio is lower than this in any 100 ms, near silence aside",
      decibels,
    )
    .option("--report <file>", "write an HTML page with waveforms, their difference and spectrograms")
    .option("--json", "print JSON in place of text")
    .addHelpText("after", ABOUT_INPUTS)
    .action(compare);
  withExamples(
    command,
    "compare captures/oot/melody ours/melody",
    "compare before.wav after.wav",
    "compare render.wav line-in.wav --align --min-snr 30 --report report.html",
  );
}

function decibels(text: string): number {
  const [, number] = /^([-+]?(?:\d+\.?\d*|\.\d+)) ?(?:dB)?$/i.exec(text) ?? [];
  if (number) return Number(number);
  throw new InvalidArgumentError("Expected a number of decibels, such as 40.");
}

interface Side {
  path: string;
  /** Present for a capture. */
  files?: ReadCaptureFile;
}

interface Verdict {
  passed: boolean;
  lines: string[];
  json: object;
}

async function compare(referencePath: string, recordingPath: string, flags: CompareFlags): Promise<void> {
  const { align, minSnr, report } = flags;
  const inputs = new InputFiles();
  const [a, b] = [referencePath, recordingPath].map((path) => openSide(path, inputs));
  if (report !== undefined) inputs.checkOutput(report);
  let sound: ComparedSound | undefined;
  const compareSound = async (): Promise<ComparedSound> =>
    (sound ??= compareWavs(await wavOf(a, inputs), await wavOf(b, inputs), { align, minSnr }));

  const byFrames = a.files && b.files && !align && minSnr === undefined;
  const verdict = byFrames ? await captureVerdict([a, b] as Required<Side>[]) : soundVerdict(await compareSound());
  if (report !== undefined) {
    const { comparisonReport } = await import("../../analysis/report/report.js");
    const page = comparisonReport(await compareSound(), { reference: a.path, recording: b.path });
    await writeOutput(report, Buffer.from(page), inputs);
  }
  const print = report !== undefined && isStandardOutput(report) ? note : say;
  for (const line of flags.json ? jsonLines(verdict.json) : verdict.lines) print(line);
  if (!verdict.passed) raiseExitStatus(EXIT.finding);
}

function openSide(path: string, inputs: InputFiles): Side {
  const [found] = discover([path], { description: "captures" });
  const isFolder = statOf(path)?.isDirectory();
  if (found.kind === "capture" && (!isFolder || found.path === path))
    return { path, files: inputs.capture(found.path) };
  if (isFolder) throw new InputError(`${path}: not a capture: the folder has no ${CAPTURE_FILES.inputs}`);
  inputs.add(path);
  return { path };
}

function wavOf({ path, files }: Side, inputs: InputFiles): Promise<Wav> {
  return naming(path, () => {
    const bytes = files ? files(CAPTURE_FILES.samples) : inputs.read(path);
    if (!bytes) throw new InputError(`the capture has no ${CAPTURE_FILES.samples}, so it has no sound to compare`);
    if (!isWav(bytes)) refuseUnsupported(path, bytes);
    const wav = readWav(bytes);
    for (const warning of wav.warnings) warn(`${path}: ${warning}`);
    return wav;
  });
}

function soundVerdict({ comparison }: ComparedSound): Verdict {
  const lines = formatComparison(comparison).split("\n");
  return { passed: comparison.passed, lines, json: { kind: "sound", ...comparison } };
}

async function captureVerdict(sides: Required<Side>[]): Promise<Verdict> {
  let comparison: Comparison;
  try {
    comparison = complete(compareCaptures(sides[0].files, sides[1].files));
  } catch (error) {
    // Reading each alone shows which of the two is damaged.
    for (const { path, files } of sides) await naming(path, () => complete(compareCaptures(files, files)));
    throw error;
  }
  const passed = comparison.difference === undefined;
  const [summary, ...details] = describeComparison(comparison);
  const lines = [`${passed ? "Same" : "Different"}: ${summary}`, ...details];
  return { passed, lines, json: { kind: "captures", passed, ...comparison } };
}

/** JSON has no infinity, and null would lose its sign. */
function jsonLines(value: object): string[] {
  const spellInfinity = (_: string, field: unknown): unknown =>
    typeof field === "number" && !Number.isFinite(field) ? String(field) : field;
  return JSON.stringify(value, spellInfinity, 2).split("\n");
}
