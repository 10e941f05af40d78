// The values that a setting can take, for the command line, the library and capture files. Imports no code.
import type { OutputMode, TvType } from "../driver/index.js";
import type { Microcode } from "../rsp/task.js";

export const TV_TYPES: readonly TvType[] = ["ntsc", "pal", "mpal"];
export const MICROCODES: readonly Microcode[] = ["oot", "mm-us"];
export const OUTPUT_MODES: readonly OutputMode[] = ["stereo", "headset", "surround", "mono"];
