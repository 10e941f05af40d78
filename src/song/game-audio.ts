import type { GameId } from "../../driver/config.js";

/** The game's fonts and samples, as a ROM and an audiobin both supply them. */
export interface GameAudio {
  game: GameId;
  /** The tables as they stand in a ROM. */
  fontTable: Uint8Array;
  sampleBankTable: Uint8Array;
  /** What the font table's offsets count from. */
  audiobank: Uint8Array;
  /** What the sample bank table's offsets count from. */
  audiotable: Uint8Array;
}
