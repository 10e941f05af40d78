import { type Command, Option } from "commander";
import { LENGTHS } from "../../staging/lengths.js";
import { addCacheOptions, type CacheFlags } from "../cache-options.js";
import { jobsOption, wholeNumber, withExamples } from "../options.js";
import {
  addHardwareOptions,
  addInputOptions,
  channelList,
  type HardwareFlags,
  type InputFlags,
  secondsOption,
} from "../play-options.js";

export interface RenderFlags extends InputFlags, CacheFlags, HardwareFlags {
  out: string;
  seconds?: number;
  rate?: number;
  native?: boolean;
  stems?: boolean;
  solo?: number[];
  mute?: number[];
  jobs?: number;
}

/** All that --native can be used with. The other flags are for the driver and the console. */
const NATIVE_FLAGS = ["native", "out", "seconds", "rate", "loop", "stems", "solo", "mute", "jobs"];

const ABOUT_LENGTH = `
Without --seconds, a capture plays its frames. A song plays to its end and its last echo,
or ${LENGTHS.loops} times through its loop and into a fade of ${LENGTHS.fade} s. One that does neither stops after
${LENGTHS.longestSilence} s of silence, or fades after ${LENGTHS.longestPass / 60} minutes.`;

export function addRender(program: Command): void {
  const native = new Option("--native", "play EAU with its own voices at 32000 Hz, not through the driver");
  const command = program
    .command("render")
    .description("play songs, ROM sequences or captures, and write what the DAC played as WAV")
    .argument("[input...]", "songs, packs, sequences, MIDI, CSNG or EAU files, ROMs, driver captures, or folders")
    .requiredOption("-o, --out <path>", "a WAV file, a folder, or - for standard output")
    .addOption(secondsOption())
    .addOption(new Option("--rate <hz>", "resample after the DAC").argParser(wholeNumber(4000, 384_000)))
    .addOption(native)
    .option("--stems", "write NAME-ch00.wav and so on, a file for each channel that sounds")
    .option("--solo <channels>", "hear only these of channels 0 to 15, such as 0,3-5", channelList)
    .option("--mute <channels>", "leave these channels out", channelList)
    .addOption(jobsOption())
    .addHelpText("after", ABOUT_LENGTH)
    .action(async (paths: string[], flags: RenderFlags) => (await import("../actions/render.js")).render(paths, flags));
  withExamples(
    addHardwareOptions(addCacheOptions(addInputOptions(command))),
    "render --demo -o demo.wav",
    "render song.ootrs --rom oot.z64 --seconds 30 -o song.wav",
    "render song.mid --font piano.sf2 -o song.wav",
    "render oot.z64 --all -o soundtrack",
    "render song.mmrs --form goron --stems -o stems",
  );
  native.conflicts(
    command.options.map((option) => option.attributeName()).filter((name) => !NATIVE_FLAGS.includes(name)),
  );
}
