export { AudioInterface } from "./audio-interface.js";
export { AiDevice, type AiDeviceOptions, type AiDeviceState } from "./device.js";
export type { UnderrunFill } from "./filler.js";
export type { AiMemory } from "./memory.js";
export type { AiListener, AiOptions, SampleSource } from "./options.js";
export { type AiAccessKind, type AiFields, type AiRegister, decodeAccess } from "./registers.js";
export type { AiState } from "./state.js";
export { type TvType, VI_CLOCK_RATE } from "./timing.js";
