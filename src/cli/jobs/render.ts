import { InputError } from "../../../harness/errors.js";
import { PlaybackFault } from "../../../harness/fault.js";
import { frameSeconds } from "../../../harness/timing.js";
import type { JobContext } from "../../pool/job.js";
import type { Playable } from "../../render/playable.js";
import { Render, type RenderOptions, soundedChannels } from "../../render/render.js";
import { WavStream } from "../../render/wav-stream.js";
import { writeOutputs } from "../output.js";

export interface WavTarget {
  path: string;
  /** A bit for each channel that is heard. */
  channels: number;
}

export interface RenderTask {
  playable: Playable;
  targets: WavTarget[];
  /** Leaves out the targets whose channels never get a voice. */
  dropUnused: boolean;
  options: RenderOptions;
}

export interface RenderResult {
  paths: string[];
  seconds: number;
  sampleRate: number;
  peakLoad: number;
  warnings: string[];
}

/** Gives undefined if the reader of a pipe left early. */
export default async function renderJob(task: RenderTask, context: JobContext): Promise<RenderResult | undefined> {
  try {
    return await writeWavs(task, context);
  } catch (error) {
    const seconds =
      error instanceof PlaybackFault ? Math.floor(error.index * frameSeconds(task.playable.scenario.tv)) : 0;
    if (seconds === 0) throw error;
    throw new InputError(`${(error as Error).message}. --seconds ${seconds} renders what comes before`);
  }
}

async function writeWavs(task: RenderTask, context: JobContext): Promise<RenderResult | undefined> {
  const { playable, options } = task;
  const sounded = task.dropUnused ? await context.follow(soundedChannels(playable, options)) : undefined;
  const targets = task.targets.filter(({ channels }) => sounded === undefined || (channels & sounded) !== 0);
  if (targets.length === 0) throw new InputError("there is no stem to write: none of the channels plays a note");
  return writeOutputs(async (outputs) => {
    const wavs = targets.map(({ path }) => new WavStream(outputs.file(path)));
    const sinks = targets.map(({ channels }, index) => ({ channels, write: wavs[index].write }));
    const render = new Render(playable, sinks, options);
    for (const wav of wavs) wav.begin(render.sampleRate, render.length);
    await context.follow(render.run());
    for (const wav of wavs) wav.end();

    const silence = render.heard.includes(true) ? [] : ["nothing was heard"];
    const sampleRate = Math.round(render.sampleRate);
    return {
      paths: targets.map(({ path }) => path),
      seconds: (render.length ?? 0) / sampleRate,
      sampleRate,
      peakLoad: render.machine.schedule.state.peakLoad,
      warnings: [...playable.warnings, ...render.warnings, ...silence],
    };
  });
}
