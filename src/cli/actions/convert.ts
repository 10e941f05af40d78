import { InputError } from "../../../common/errors.js";
import { plural } from "../../../common/text.js";
import { convert as convertPiece, destinationOf } from "../../convert/convert.js";
import { type Target, targetOf } from "../../convert/targets.js";
import type { ConvertFlags } from "../commands/convert.js";
import { loadEntries } from "../entries.js";
import { InputFiles } from "../input-files.js";
import { naming } from "../naming.js";
import { writeOutput } from "../output.js";
import { say, warn } from "../terminal.js";

export async function convert(path: string | undefined, flags: ConvertFlags): Promise<void> {
  const { out } = flags;
  const target = targetOf(out);
  checkFlags(target, flags);
  const inputs = new InputFiles();
  const paths = path === undefined ? [] : [path];
  const entries = await loadEntries(paths, { ...flags, destination: destinationOf(target) }, inputs);
  if (entries.length > 1) throw new InputError(`there are ${entries.length} songs, and convert takes one at a time`);
  const [entry] = entries;
  inputs.checkOutput(out);
  if (isWav(target) && !(await naming(entry.label, async () => entry.original?.().format === "sound"))) {
    return (await import("./render.js")).renderEntries(entries, flags, inputs);
  }
  if (flags.seconds !== undefined && target.kind !== "midi") {
    throw new InputError("--seconds applies only to music that is written as .wav or .mid");
  }
  const font = typeof flags.font === "number" ? flags.font : undefined;
  const options = { ...flags, font, choices: flags, findGameAudio: entry.setup.findGameAudio };
  const { bytes, warnings } = await naming(entry.label, () => convertPiece(entry, target, options));
  await writeOutput(out, bytes, inputs);
  for (const warning of warnings) warn(`${entry.label}: ${warning}`);
  say(`${out}: ${plural(bytes.length, "byte")}`);
}

const isWav = (target: Target): boolean => target.kind === "sound" && target.file === "wav";

function checkFlags(target: Target, { codec, predictors, fanfare }: ConvertFlags): void {
  const isAifc = target.kind === "sound" && target.file === "aifc";
  if (!isAifc && (codec ?? predictors) !== undefined) {
    throw new InputError("--codec and --predictors apply only to .aifc output");
  }
  if (fanfare && target.kind !== "archive") throw new InputError("--fanfare applies only to .ootrs and .mmrs output");
}
