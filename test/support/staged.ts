import { Render } from "../../src/render/render.js";

/** The interleaved samples that a staged song gives in so many sixtieths of a second. */
export function heard({ scenario, songs }, sixtieths = 20) {
  const parts = [];
  const write = (samples, frames) => parts.push(Buffer.from(samples.slice(0, 2 * frames).buffer));
  const render = new Render({ title: "", scenario, songs, warnings: [] }, [{ write }], { seconds: sixtieths / 60 });
  for (const _ of render.run());
  return new Int16Array(Uint8Array.from(Buffer.concat(parts)).buffer);
}

export const isSilent = (samples) => samples.every((sample) => sample === 0);
