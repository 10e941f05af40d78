import { InputError } from "../../../common/errors.js";
import type { Eau } from "../../formats/eau/model.js";
import { type PoolRun, runOnPool } from "../../pool/pool.js";
import { channelMask, channelsIn } from "../../render/channels.js";
import { percent } from "../../render/warnings.js";
import type { RenderFlags } from "../commands/render.js";
import { destinations } from "../destinations.js";
import { type Entry, loadEntries } from "../entries.js";
import { InputFiles, statOf } from "../input-files.js";
import type { RenderResult, RenderTask, WavTarget } from "../jobs/render.js";
import { isStandardOutput, isStream } from "../output-file.js";
import { jobUrl } from "../places.js";
import { fail, note, say, warn } from "../terminal.js";

const OTHER_FORMAT = /\.(mp3|ogg|opus|flac|m4a|aac|aif[fc]?|midi?|ootrs|mmrs|[az]?seq|mus|m64)$/i;

export async function render(paths: string[], flags: RenderFlags): Promise<void> {
  const inputs = new InputFiles();
  await renderEntries(await loadEntries(paths, flags, inputs), flags, inputs);
}

export async function renderEntries(entries: Entry[], flags: RenderFlags, inputs: InputFiles): Promise<void> {
  const { out, seconds, rate, rspBudget, lateCarry, underrunFill, stems = false } = flags;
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
      const music = flags.native ? await eauOf(entry) : await entry.stage();
      const targets = stems ? stemTargets(files[index], channels) : [{ path: files[index], channels }];
      for (const { path } of targets) inputs.checkOutput(path);
      return { music, targets, dropUnused: stems, options: { seconds, rate, rspBudget, lateCarry, underrunFill } };
    }),
    jobs: flags.jobs,
    label: "Rendering",
    report: reporter(entries, isStandardOutput(out) ? note : say),
  });
}

async function eauOf(entry: Entry): Promise<Eau> {
  const original = entry.original?.();
  if (original?.format === "eau") return original.eau;
  // A file that cannot be read at all has a better message of its own.
  if (!original) await entry.read();
  throw new InputError("--native plays only EAU files, and MIDI files that carry EAU headers");
}

function stemTargets(file: string, channels: number): WavTarget[] {
  return channelsIn(channels).map((channel) => ({
    path: `${file.replace(/\.wav$/i, "")}-ch${String(channel).padStart(2, "0")}.wav`,
    channels: 1 << channel,
  }));
}

function reporter(
  entries: Entry[],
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
