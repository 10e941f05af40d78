import { TOO_SHORT_TO_LOOP } from "../../data/score.js";
import { isMidi } from "../midi/file.js";
import type { Eau } from "./model.js";
import { isEauFile, readEauFile } from "./read/file.js";
import { isEauMidi, readEauMidi } from "./read/midi.js";
import { canRepeat } from "./read/timeline.js";

/** Whether this is an EAU file, or a MIDI file that carries EAU headers. Ask this before `isMidi`. */
export function isEau(bytes: Uint8Array): boolean {
  return isEauFile(bytes) || isEauMidi(bytes);
}

/** Reads either of the two. With `loop`, one that has no loop point repeats whole. */
export function readEau(bytes: Uint8Array, { loop }: { loop?: boolean } = {}): Eau {
  const eau = isMidi(bytes) ? readEauMidi(bytes) : readEauFile(bytes);
  if (!loop || eau.loop) return eau;
  if (canRepeat(eau.lengthMs, eau.events.length)) return { ...eau, loop: { ms: 0, event: 0 } };
  return { ...eau, warnings: [...eau.warnings, TOO_SHORT_TO_LOOP] };
}
