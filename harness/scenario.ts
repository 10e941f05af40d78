import type { DriverConfig, GameCommand } from "../driver/index.js";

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
  microcode: "oot" | "mm-us";
  /** The cartridge reads as zero outside these. A later region covers an earlier one. */
  cart: Region[];
  /** In frame order. */
  commands: TimedCommand[];
}
