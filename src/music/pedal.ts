import { lastIndexWhere } from "../../common/search.js";
import type { Note, Part } from "../data/score.js";

const PEDAL_DOWN = 64;

/** A part's notes as long as they are heard: one let go under the pedal lasts until it lifts or the key is struck again. */
export function sustainedNotes(part: Part, end: number): Note[] {
  const presses = pedalPresses(part, end);
  const nextStrike = new Map<number, number>();
  const sustained: Note[] = [];
  for (const note of part.notes.toReversed()) {
    const release = note.tick + note.length;
    const press = presses[lastIndexWhere(presses, ({ down }) => down < release)];
    const held = press && !note.patch.drums ? Math.min(press.up, nextStrike.get(note.key) ?? press.up) : release;
    sustained.push(held > release ? { ...note, length: held - note.tick } : note);
    nextStrike.set(note.key, note.tick);
  }
  return sustained.reverse();
}

function pedalPresses(part: Part, end: number): { down: number; up: number }[] {
  const presses: { down: number; up: number }[] = [];
  let isDown = false;
  for (const { tick, value } of part.controls.pedal) {
    if (value >= PEDAL_DOWN === isDown) continue;
    isDown = !isDown;
    if (isDown) presses.push({ down: tick, up: end });
    else presses[presses.length - 1].up = tick;
  }
  return presses;
}
