import type { Steps } from "../../../common/steps.js";
import type { Playable } from "../../render/playable.js";
import { Render } from "../../render/render.js";
import { WavStream } from "../../render/wav-stream.js";

/** The file that `n64-audio render` writes. Its parts become blobs at once, which a browser can keep on disk. */
export function* exportWav(playable: Playable, channels: number): Steps<Blob> {
  const parts: Blob[] = [];
  const wav = new WavStream({
    append: (bytes) => parts.push(new Blob([bytes.slice()])),
    rewriteStart: (header) => parts.splice(0, 1, new Blob([header.slice()])),
  });
  const render = new Render(playable, [{ channels, write: wav.write }]);
  wav.begin(render.sampleRate, render.length);
  yield* render.run();
  wav.end();
  return new Blob(parts, { type: "audio/wav" });
}
