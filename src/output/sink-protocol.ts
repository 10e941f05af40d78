import type { CushionOptions, OutputStats } from "./cushioned-output.js";

export const PROCESSOR_NAME = "n64-audio-sink";

export interface ProcessorOptions extends CushionOptions {
  /** Without it, packets come by the port. */
  ring?: SharedArrayBuffer;
}

/** A packet's words, or the request to shut down. */
export type SinkMessage = Int32Array | "close";

export interface SinkStats extends OutputStats {
  /** The stereo frames that have reached the worklet, and `checksumSamples` of them all. */
  receivedFrames: number;
  checksum: number;
}

export const EMPTY_CHECKSUM = 0x811c_9dc5 | 0;

/** FNV-1a over 16-bit samples, as a signed number. Pass the last result to carry on with a stream. */
export function checksumSamples(samples: Int16Array, frames: number, previous: number = EMPTY_CHECKSUM): number {
  let hash = previous;
  for (let index = 0; index < 2 * frames; index++) hash = Math.imul(hash ^ (samples[index] & 0xffff), 0x0100_0193);
  return hash;
}
