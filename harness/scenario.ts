import type { DriverConfig, GameCommand } from "../driver/index.js";
import { ZELDA_MICROCODES, type ZeldaMicrocode } from "../rsp/microcodes/index.js";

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
  microcode: ZeldaMicrocode;
  /** The cartridge reads as zero outside these. A later region covers an earlier one. */
  cart: Region[];
  /** In frame order. */
  commands: TimedCommand[];
  sfx?: PlayingSfx;
  /** For what may go on until the game stops it: the seconds after which a render with no stated length fades out. */
  fadeAfter?: number;
  origin?: Origin;
}

/** A sound effect that `commands` start in `frame`. The game then watches its channel, and so does `CommandFeed`. */
export interface PlayingSfx {
  player: number;
  channel: number;
  frame: number;
  /** Sets the channel's reverb, with the level to go in the top byte of its data. */
  reverb?: GameCommand;
}

/** Where a song came from, by which snapshots know it across releases. It has no effect on what is played. */
export interface Origin {
  /** A checksum of the file and the options that it was opened with. */
  input: number;
  /** As it was opened, before any change by the host. */
  staged: Scenario;
  /** The same input as release 0.1.0 staged it. Its snapshots hold only a checksum of that. */
  firstRelease?: Scenario;
  /** The regions of the cartridge that are the user's ROM or audiobin. */
  romData: Uint8Array[];
}

export const DEFAULT_MICROCODE = ZELDA_MICROCODES[0];
