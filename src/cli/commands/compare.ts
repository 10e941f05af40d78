import { type Command, InvalidArgumentError } from "commander";
import { withExamples } from "../options.js";

export interface CompareFlags {
  align?: boolean;
  minSnr?: number;
  report?: string;
  json?: boolean;
}

const ABOUT_INPUTS = `
Two captures are compared frame by frame, as verify does. Beside a WAV file, or with --align or --min-snr,
a capture stands for its output.wav.`;

export function addCompare(program: Command): void {
  const command = program
    .command("compare")
    .description("say where two captures or two WAV files part")
    .argument("<reference>", "a WAV file or a capture")
    .argument("<recording>", "another, to be judged against it")
    .option("--align", "first find the recording's delay, gain and clock drift, and take them out")
    .option("--min-snr <dB>", "fail if any 100 ms that is not near silence has less signal to error", decibels)
    .option("--report <file>", "write an HTML page with waveforms, their difference and spectrograms")
    .option("--json", "print JSON in place of text")
    .addHelpText("after", ABOUT_INPUTS)
    .action(async (reference: string, recording: string, flags: CompareFlags) =>
      (await import("../actions/compare.js")).compare(reference, recording, flags),
    );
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
