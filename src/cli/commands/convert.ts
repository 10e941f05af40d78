import { type Command, Option } from "commander";
import { InputError } from "../../../common/errors.js";
import { plural } from "../../../common/text.js";
import { convert, isRender } from "../../convert/convert.js";
import { destinationOf, POSSIBLE, type Target, targetOf } from "../../convert/targets.js";
import type { SoundOptions } from "../../formats/aiff/convert.js";
import { MAX_PREDICTORS } from "../../formats/vadpcm/frame.js";
import { loadEntries } from "../entries.js";
import { naming } from "../errors.js";
import { InputFiles } from "../input-files.js";
import { numberOption, withExamples } from "../options.js";
import { writeOutput } from "../output.js";
import { addInputOptions, type InputFlags, secondsOption } from "../play-options.js";
import { say, warn } from "../terminal.js";

interface ConvertFlags extends InputFlags, SoundOptions {
  out: string;
  seconds?: number;
  fanfare?: boolean;
  title?: string;
}

export function define(command: Command): void {
  command
    .argument("[input]", "a song, sequence, MIDI, CSNG or EAU file, a ROM, a driver capture, or a sound")
    .requiredOption("-o, --out <file>", "the file to write")
    .option("--fanfare", "make an .ootrs or .mmrs a fanfare, which plays once")
    .option("--title <text>", "the title of an .ootrs (default: the song's own, or the input's name)")
    .addOption(
      new Option("--codec <name>", "for .aifc: 4-bit or 2-bit VADPCM, or none (default: adpcm)").choices([
        "adpcm",
        "small-adpcm",
        "pcm16",
      ]),
    )
    .addOption(
      numberOption(
        "--predictors <count>",
        "for .aifc: the number of predictors in the VADPCM code book (default: 4)",
        1,
        MAX_PREDICTORS,
      ),
    )
    .addOption(secondsOption())
    .addHelpText("after", `\nConverts:\n${POSSIBLE.map((line) => `  ${line}`).join("\n")}`)
    .action(convertFile);
  withExamples(
    addInputOptions(command, (name) => name !== "all"),
    "convert song.mid -o song.ootrs",
    "convert song.mid --font piano.sf2 -o song.mmrs",
    "convert song.seq -o song.mus",
    "convert oot.z64 --sequence 2 -o field.mid",
    "convert piano.wav --predictors 4 -o piano.aifc",
  );
}

async function convertFile(path: string | undefined, flags: ConvertFlags): Promise<void> {
  const { out } = flags;
  const target = targetOf(out);
  checkFlags(target, flags);
  const inputs = new InputFiles();
  const paths = path === undefined ? [] : [path];
  const { entries, setup } = await loadEntries(paths, { ...flags, destination: destinationOf(target) }, inputs);
  if (entries.length > 1) throw new InputError(`there are ${entries.length} songs, and convert takes one at a time`);
  const [entry] = entries;
  inputs.checkOutput(out);
  if (await naming(entry.label, () => isRender(entry, target))) {
    return (await import("./render.js")).renderEntries({ entries, setup }, flags, inputs);
  }
  if (flags.seconds !== undefined && target.kind !== "midi") {
    throw new InputError("--seconds applies only to music that is written as .wav or .mid");
  }
  const font = typeof flags.font === "number" ? flags.font : undefined;
  const { bytes, warnings } = await naming(entry.label, () => convert(entry, target, { ...flags, font, setup }, flags));
  await writeOutput(out, bytes, inputs);
  for (const warning of warnings) warn(`${entry.label}: ${warning}`);
  say(`${out}: ${plural(bytes.length, "byte")}`);
}

function checkFlags(target: Target, { codec, predictors, fanfare, title }: ConvertFlags): void {
  const isAifc = target.kind === "sound" && target.file === "aifc";
  if (!isAifc && (codec ?? predictors) !== undefined) {
    throw new InputError("--codec and --predictors apply only to .aifc output");
  }
  if (fanfare && target.kind !== "archive") throw new InputError("--fanfare applies only to .ootrs and .mmrs output");
  if (title !== undefined && target.kind !== "archive") throw new InputError("--title applies only to .ootrs output");
}
