export { CushionedOutput, type CushionOptions, type OutputStats } from "./cushioned-output.js";
export { PullOutput } from "./pull-output.js";
export { Resampler, type ResamplerOptions } from "./resampler.js";
export type { SinkStats } from "./sink-protocol.js";
export { WorkletSink, type WorkletSinkOptions } from "./worklet-sink.js";
