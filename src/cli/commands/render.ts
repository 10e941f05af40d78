import { type Command, Option } from "commander";
import { frameSeconds } from "../../../ai/timing.js";
import { InputError } from "../../../common/errors.js";
import { percent } from "../../../common/text.js";
import { PlaybackFault } from "../../../harness/fault.js";
import { type HardwareOptions, hardwareOf } from "../../../harness/machine.js";
import type { Eau } from "../../formats/eau/model.js";
import type { Entry } from "../../input/entry.js";
import type { JobContext } from "../../pool/job.js";
import { type PoolRun, runOnPool } from "../../pool/pool.js";
import { Render, type RenderOptions, soundedChannels } from "../../render/render.js";
import { microcodeOptions } from "../../render/runner.js";
import { channelMask, channelsIn, type Renderer, type RenderOutput } from "../../render/track.js";
import { writeWavs } from "../../render/wav.js";
import { LENGTHS } from "../../staging/lengths.js";
import type { Playable } from "../../staging/playable.js";
import { type LoadedEntries, loadEntries, type NamedEntry } from "../entries.js";
import { channelList } from "../flag-values.js";
import { InputFiles, statOf } from "../input-files.js";
import { jobsOption, jobUrl, numberOption, withExamples } from "../options.js";
import { writeOutputs } from "../output.js";
import { isStandardOutput, isStream } from "../output-file.js";
import { destinations } from "../output-names.js";
import {
  addCacheOptions,
  addHardwareOptions,
  addInputOptions,
  type CacheFlags,
  type InputFlags,
  romMicrocodeOption,
  secondsOption,
} from "../play-options.js";
import { fail, note, say, warn } from "../terminal.js";

export interface RenderFlags extends InputFlags, CacheFlags, HardwareOptions {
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
Without --seconds, a capture plays for as long as it was recorded.
A song plays until it has ended and its echo has died, or ${LENGTHS.loops} times through its loop and into a fade of ${LENGTHS.fade} s.
One that does neither stops after ${LENGTHS.longestSilence} s of silence, or fades after ${LENGTHS.longestPass / 60} minutes.`;

export function define(command: Command): void {
  const native = new Option(
    "--native",
    "play an EAU file on that format's own synthesizer at 32000 Hz, not on the driver",
  );
  command
    .argument("[input...]", "songs, packs, sequences, MIDI, CSNG or EAU files, ROMs, driver captures, or folders")
    .requiredOption("-o, --out <path>", "a WAV file, a folder, or - for standard output")
    .addOption(secondsOption())
    .addOption(numberOption("--rate <hz>", "resample the output to this rate (default: the DAC's own)", 4000, 384_000))
    .addOption(native)
    .option("--stems", "write NAME-ch00.wav and so on, a file for each channel that sounds")
    .option("--solo <channels>", "hear only these of channels 0 to 15, such as 0,3-5", channelList)
    .option("--mute <channels>", "leave these channels out", channelList)
    .addOption(jobsOption())
    .addHelpText("after", ABOUT_LENGTH)
    .action(render);
  withExamples(
    addHardwareOptions(addCacheOptions(addInputOptions(command).addOption(romMicrocodeOption()))),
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

const OTHER_FORMAT = /\.(mp3|ogg|opus|flac|m4a|aac|aif[fc]?|midi?|ootrs|mmrs|[az]?seq|mus|m64)$/i;

async function render(paths: string[], flags: RenderFlags): Promise<void> {
  const inputs = new InputFiles();
  await renderEntries(await loadEntries(paths, flags, inputs), flags, inputs);
}

export async function renderEntries(
  { entries, setup }: LoadedEntries,
  flags: RenderFlags,
  inputs: InputFiles,
): Promise<void> {
  const { out, seconds, rate, stems = false } = flags;
  const channels = channelMask(flags.solo, flags.mute);
  if (stems && isStream(out)) throw new InputError(`--stems writes several files, so ${out} has to be a folder`);
  if (stems && channels === 0) throw new InputError("--solo and --mute leave no channel for --stems");
  if (isStandardOutput(out) && process.stdout.isTTY) throw new InputError("will not write a WAV file to a terminal");
  if (OTHER_FORMAT.test(out) && entries.length === 1 && !statOf(out)?.isDirectory()) {
    inputs.checkOutput(out);
    throw new InputError(`render writes WAV, which ${out} would misname: use .wav, or convert for other formats`);
  }
  const files = destinations(
    out,
    entries.map(({ name }) => name),
    ".wav",
  );

  await runOnPool<RenderTask, RenderResult | undefined>({
    job: jobUrl("render"),
    tasks: entries.map((entry, index) => async () => {
      const music = flags.native ? await eauOf(entry) : await entry.stage(setup);
      const targets = stems ? stemTargets(files[index], channels) : [{ path: files[index], channels }];
      for (const { path } of targets) inputs.checkOutput(path);
      return { music, targets, dropUnused: stems, options: { seconds, rate, ...hardwareOf(flags) } };
    }),
    jobs: flags.jobs,
    label: "Rendering",
    report: reporter(entries, isStandardOutput(out) ? note : say),
  });
}

async function eauOf(entry: Entry): Promise<Eau> {
  const parsed = entry.parse?.();
  if (parsed?.format === "eau") return parsed.eau;
  // A file that cannot be read at all has a better message of its own.
  if (!parsed) await entry.read();
  throw new InputError("--native plays only EAU files, and MIDI files that carry EAU headers");
}

function stemTargets(file: string, channels: number): WavTarget[] {
  return channelsIn(channels).map((channel) => ({
    path: `${file.replace(/\.wav$/i, "")}-ch${String(channel).padStart(2, "0")}.wav`,
    channels: 1 << channel,
  }));
}

function reporter(
  entries: NamedEntry[],
  print: (line: string) => void,
): PoolRun<RenderTask, RenderResult | undefined>["report"] {
  return (outcome, index) => {
    const { label } = entries[index];
    if (!outcome.ok) return fail(`${label}: ${outcome.message}`);
    if (!outcome.result) return;
    const { paths, seconds, sampleRate, peakLoad, warnings } = outcome.result;
    for (const warning of warnings) warn(`${label}: ${warning}`);
    const load = peakLoad === undefined ? "" : `, peak RSP load ${percent(peakLoad)}`;
    for (const path of paths) print(`${path}: ${seconds.toFixed(2)} s at ${sampleRate} Hz${load}`);
  };
}

interface WavTarget {
  path: string;
  /** A bit for each channel that is heard. */
  channels: number;
}

interface RenderTask {
  /** EAU is played with its own voices. */
  music: Playable | Eau;
  targets: WavTarget[];
  /** Leaves out the targets whose channels never get a voice. */
  dropUnused: boolean;
  options: RenderOptions;
}

interface RenderResult {
  paths: string[];
  seconds: number;
  sampleRate: number;
  /** Absent where no RSP ran. */
  peakLoad?: number;
  warnings: string[];
}

/** Gives undefined if the reader of a pipe left early. */
export default async function renderJob(task: RenderTask, context: JobContext): Promise<RenderResult | undefined> {
  try {
    return await writeTargets(task, context);
  } catch (error) {
    if (!(error instanceof PlaybackFault && "scenario" in task.music)) throw error;
    const seconds = Math.floor(error.index * frameSeconds(task.music.scenario.tv));
    if (seconds === 0) throw error;
    throw new InputError(`${error.message}. --seconds ${seconds} renders what comes before`);
  }
}

async function usedChannels({ music, options }: RenderTask, context: JobContext): Promise<number> {
  if ("scenario" in music) return context.follow(soundedChannels(music, options));
  const { tracksOf } = await import("../../music/eau/notes.js");
  return channelMask(tracksOf(music).map(({ channel }) => channel.id));
}

async function writeTargets(task: RenderTask, context: JobContext): Promise<RenderResult | undefined> {
  const { music, options } = task;
  const sounded = task.dropUnused ? await usedChannels(task, context) : undefined;
  const targets = task.targets.filter(({ channels }) => sounded === undefined || (channels & sounded) !== 0);
  if (targets.length === 0) throw new InputError("there is no stem to write: none of the channels plays a note");
  const start = await rendererOf(music, options);
  return writeOutputs(async (outputs) => {
    const files = targets.map(({ path, channels }) => ({ sink: outputs.file(path), channels }));
    const render = await context.follow(writeWavs(files, start));
    const sampleRate = Math.round(render.sampleRate);
    return {
      paths: targets.map(({ path }) => path),
      seconds: (render.length ?? 0) / sampleRate,
      sampleRate,
      peakLoad: render instanceof Render ? render.machine.schedule.state.peakLoad : undefined,
      warnings: [
        ...render.inputWarnings,
        ...render.warnings,
        ...(render.heard.includes(true) ? [] : ["nothing was heard"]),
      ],
    };
  });
}

async function rendererOf(
  music: Playable | Eau,
  options: RenderOptions,
): Promise<(outputs: RenderOutput[]) => Renderer> {
  if ("scenario" in music) {
    const all = { ...options, ...(await microcodeOptions(music)) };
    return (outputs) => new Render(music, outputs, all);
  }
  const { NativeRender } = await import("../../render/eau.js");
  return (outputs) => new NativeRender(music, outputs, options);
}
