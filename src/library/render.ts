import { LIMITS } from "../../common/errors.js";
import { MemorySink } from "../../common/sink.js";
import { complete } from "../../common/steps.js";
import { Render } from "../render/render.js";
import { WavStream } from "../render/wav-stream.js";
import { checkNumber, checkRate } from "./arguments.js";
import { type Setup, scenarioOf } from "./setup.js";

export interface WavOptions {
  /** Exactly this long, with no fade. By default to the song's end, or through two loops and a fade. */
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
export function renderWav(song: Setup, options: WavOptions = {}): WrittenFile {
  const { seconds, rate } = options;
  if (seconds !== undefined) checkNumber("seconds", seconds, 0, LIMITS.renderSeconds);
  if (rate !== undefined) checkRate("rate", rate);
  const file = new MemorySink();
  const wav = new WavStream(file);
  const playable = { title: "", scenario: scenarioOf(song), songs: [], warnings: [] };
  const render = new Render(playable, [{ write: wav.write }], { seconds, rate });
  wav.begin(render.sampleRate, render.length);
  complete(render.run());
  wav.end();
  return { bytes: file.bytes(), warnings: render.warnings };
}
