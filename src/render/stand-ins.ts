import { SoundLog } from "../../harness/diagnostics/sounds.js";
import type { Machine } from "../../harness/machine.js";
import { settleStandIns } from "../staging/stand-in-warning.js";
import type { Playable } from "./playable.js";

/** Call before the machine runs. The result gives the playable's warnings, naming only the stand-ins heard so far. */
export function watchStandIns({ songs, warnings }: Playable, { driver, state }: Machine): () => string[] {
  const borrowers = songs.filter(({ standIn, borrowed }) => standIn && borrowed.length > 0);
  const sounds = new SoundLog();
  if (borrowers.length > 0) driver.observer = { noteStarted: (layer) => sounds.add(layer, state.frame) };
  return () =>
    borrowers.reduce(
      (settled, { player, borrowed }) => settleStandIns(settled, borrowed, sounds.played(player, borrowed)),
      warnings,
    );
}
