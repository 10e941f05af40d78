/** The commands, for bytes in place of files. */

import { LIMITS } from "../../common/errors.js";
import { MemorySink } from "../../common/sink.js";
import { complete } from "../../common/steps.js";
import { Render } from "../render/render.js";
import { writeWavs } from "../render/wav.js";
import type { Playable } from "../staging/playable.js";
import { checkNumber, checkRate } from "./arguments.js";
import { onlyEntry, openEntries, type SongOptions, setupOptions } from "./files.js";
import { playableFrom, type Setup } from "./setup.js";
import type { CaptureFiles } from "./songs.js";

export interface WavOptions {
  /** Exactly this long, with no fade. By default a capture's frames, and a song to its end or through two loops and a fade. */
  seconds?: number;
  /** Resamples to this many Hz. By default the DAC's own rate, with its samples untouched. */
  rate?: number;
}

export interface WrittenFile {
  bytes: Uint8Array;
  /** What went wrong on the way, or could not be carried over. */
  warnings: string[];
}

/** The file that the `render` command writes. */
export function renderWav(song: Setup & { frames?: number }, options: WavOptions = {}): WrittenFile {
  const { seconds, rate } = options;
  if (seconds !== undefined) checkNumber("seconds", seconds, 0, LIMITS.renderSeconds);
  if (rate !== undefined) checkRate("rate", rate);
  return wavOf(playableFrom(song), { seconds, rate });
}

/** As the `convert` command: the extension of `outputName` chooses what is written. */
export async function convertFile(
  name: string,
  bytes: Uint8Array,
  outputName: string,
  options: SongOptions & { fanfare?: boolean; title?: string } = {},
): Promise<WrittenFile> {
  const { convert, isRender } = await import("../convert/convert.js");
  const { destinationOf, targetOf } = await import("../convert/targets.js");
  const target = targetOf(outputName);
  const { title } = options;
  if (title !== undefined && typeof title !== "string") throw new TypeError(`title is a string, not ${typeof title}`);
  const fanfare = options.fanfare && target.kind === "archive";
  const entry = onlyEntry(await openEntries(name, bytes, options, { fanfare, destination: destinationOf(target) }));
  const setup = await setupOptions(options);
  if (isRender(entry, target)) return wavOf(await entry.stage(setup));
  const font = typeof options.font === "number" ? options.font : undefined;
  return convert(entry, target, { font, fanfare, title, setup }, options);
}

/** As the `verify` command. Gives the first difference in words, or undefined if there is none. */
export async function verifyCapture(read: CaptureFiles): Promise<string | undefined> {
  const compare = await import("../../harness/capture/compare.js");
  const comparison = complete(compare.verifyCapture(read));
  return comparison.difference && compare.describeComparison(comparison).join("\n");
}

function wavOf(playable: Playable, options?: WavOptions): WrittenFile {
  const sink = new MemorySink();
  const render = complete(writeWavs([{ sink }], (outputs) => new Render(playable, outputs, options)));
  return { bytes: sink.bytes(), warnings: [...render.inputWarnings, ...render.warnings] };
}
