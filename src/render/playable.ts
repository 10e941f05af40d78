import type { Scenario } from "../../harness/scenario.js";
import type { StagedSong } from "../staging/staged.js";

/** Anything that can be played, whatever it came from. Plain data, so it can cross to a worker. */
export interface Playable {
  title: string;
  scenario: Scenario;
  /** The main song first. Empty for a capture. */
  songs: StagedSong[];
  /** A capture lasts this many frames. A song has to be played to find its end. */
  frames?: number;
  warnings: string[];
}
