import type { DriverConfig, GameCommand, OutputMode, TvType } from "../driver/index.js";
import type { Microcode } from "../rsp/task.js";

/** Bytes placed at an address of the cartridge or of RDRAM. */
export interface Region {
  address: number;
  bytes: Uint8Array;
}

export interface TimedCommand extends GameCommand {
  frame: number;
}

/** Everything that decides what the audio subsystem plays. Plain data, so it can cross to a worker. */
export interface Scenario extends DriverConfig {
  microcode: Microcode;
  /** The cartridge reads as zero outside these. A later region covers an earlier one. */
  cart: Region[];
  /** In frame order. */
  commands: TimedCommand[];
}

// The values that a setting can take, for the command line, the library and capture files.
export const TV_TYPES: readonly TvType[] = ["ntsc", "pal", "mpal"];
export const MICROCODES: readonly Microcode[] = ["oot", "mm-us"];
export const DEFAULT_MICROCODE = MICROCODES[0];
export const OUTPUT_MODES: readonly OutputMode[] = ["stereo", "headset", "surround", "mono"];
