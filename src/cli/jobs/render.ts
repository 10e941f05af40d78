import { frameSeconds } from "../../../ai/timing.js";
import { InputError } from "../../../common/errors.js";
import { PlaybackFault } from "../../../harness/fault.js";
import type { Eau } from "../../formats/eau/model.js";
import type { JobContext } from "../../pool/job.js";
import { channelMask } from "../../render/channels.js";
import type { Playable } from "../../render/playable.js";
import { Render, type RenderOptions, soundedChannels } from "../../render/render.js";
import { watchStandIns } from "../../render/stand-ins.js";
import { WavStream } from "../../render/wav-stream.js";
import { writeOutputs } from "../output.js";

export interface WavTarget {
  path: string;
  /** A bit for each channel that is heard. */
  channels: number;
}

export interface RenderTask {
  /** EAU is played with its own voices. */
  music: Playable | Eau;
  targets: WavTarget[];
  /** Leaves out the targets whose channels never get a voice. */
  dropUnused: boolean;
  options: RenderOptions;
}

export interface RenderResult {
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
    return await writeWavs(task, context);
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

async function writeWavs(task: RenderTask, context: JobContext): Promise<RenderResult | undefined> {
  const { music, options } = task;
  const sounded = task.dropUnused ? await usedChannels(task, context) : undefined;
  const targets = task.targets.filter(({ channels }) => sounded === undefined || (channels & sounded) !== 0);
  if (targets.length === 0) throw new InputError("there is no stem to write: none of the channels plays a note");
  return writeOutputs(async (outputs) => {
    const wavs = targets.map(({ path }) => new WavStream(outputs.file(path)));
    const sinks = targets.map(({ channels }, index) => ({ channels, write: wavs[index].write }));
    const render =
      "scenario" in music
        ? new Render(music, sinks, options)
        : new (await import("../../render/eau.js")).NativeRender(music, sinks, options);
    const musicWarnings =
      "scenario" in music && render instanceof Render ? watchStandIns(music, render.machine) : () => music.warnings;
    for (const wav of wavs) wav.begin(render.sampleRate, render.length);
    await context.follow(render.run());
    for (const wav of wavs) wav.end();

    const silence = render.heard.includes(true) ? [] : ["nothing was heard"];
    const sampleRate = Math.round(render.sampleRate);
    return {
      paths: targets.map(({ path }) => path),
      seconds: (render.length ?? 0) / sampleRate,
      sampleRate,
      peakLoad: render instanceof Render ? render.machine.schedule.state.peakLoad : undefined,
      warnings: [...musicWarnings(), ...render.warnings, ...silence],
    };
  });
}
