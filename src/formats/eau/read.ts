import { isMidi } from "../midi/file.js";
import type { Eau } from "./model.js";
import { isEauFile, readEauFile } from "./read/file.js";
import { isEauMidi, readEauMidi } from "./read/midi.js";

/** Whether this is an EAU file, or a MIDI file that carries EAU headers. Ask this before `isMidi`. */
export function isEau(bytes: Uint8Array): boolean {
  return isEauFile(bytes) || isEauMidi(bytes);
}

/** Reads either of the two. */
export function readEau(bytes: Uint8Array): Eau {
  return isMidi(bytes) ? readEauMidi(bytes) : readEauFile(bytes);
}
