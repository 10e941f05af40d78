import { type Command, Option } from "commander";
import { POSSIBLE } from "../../convert/targets.js";
import type { SoundOptions } from "../../formats/aiff/convert.js";
import { MAX_PREDICTORS } from "../../formats/vadpcm/frame.js";
import { wholeNumber, withExamples } from "../options.js";
import { addInputOptions, type InputFlags, secondsOption } from "../play-options.js";

export interface ConvertFlags extends InputFlags, SoundOptions {
  out: string;
  seconds?: number;
  fanfare?: boolean;
}

export function addConvert(program: Command): void {
  const command = program
    .command("convert")
    .description("convert music or a sound to the format that the output's extension names")
    .argument("[input]", "a song, sequence, MIDI, CSNG or EAU file, a ROM, a driver capture, or a sound")
    .requiredOption("-o, --out <file>", "the file to write")
    .option("--fanfare", "mark an .ootrs or .mmrs as a fanfare")
    .addOption(
      new Option("--codec <name>", "for .aifc: 4-bit or 2-bit VADPCM, or none (default: adpcm)").choices([
        "adpcm",
        "small-adpcm",
        "pcm16",
      ]),
    )
    .addOption(
      new Option("--predictors <count>", "for .aifc: the size of the code book").argParser(
        wholeNumber(1, MAX_PREDICTORS),
      ),
    )
    .addOption(secondsOption())
    .addHelpText("after", `\nConverts:\n${POSSIBLE.map((line) => `  ${line}`).join("\n")}`)
    .action(async (path: string | undefined, flags: ConvertFlags) =>
      (await import("../actions/convert.js")).convert(path, flags),
    );
  withExamples(
    addInputOptions(command, (name) => name !== "all"),
    "convert song.mid -o song.ootrs",
    "convert song.mid --font piano.sf2 -o song.mmrs",
    "convert song.seq -o song.mus",
    "convert oot.z64 --sequence 2 -o field.mid",
    "convert piano.wav --predictors 4 -o piano.aifc",
  );
}
