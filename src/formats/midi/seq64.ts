// What a MIDI file means to seq64, the tool with which most music for these games is made.

import type { MidiEvent } from "midi-file";
import type { Message } from "../../data/score.js";
import { readSysex } from "./controllers.js";

/** Such as `Section 1`. Only these show that a file is for seq64, since `Section B` is also a rehearsal mark. */
const NUMBERED_SECTION = /^section[ _-]?(\d+\b|$)/i;
/** Every marker at which seq64 begins a section. */
export const ANY_SECTION = /^(section|loop(?![ _-]?end))/i;
/** A text event names a place, and another jumps to it. */
export const BLOCK_TEXT = /^block:(.*)/i;
export const JUMP_TEXT = /^jump:(.*)/i;

/** The driver's `bend` spans this many semitones each way, and seq64 gives it the wheel as it is. */
export const SEQ64_BEND_RANGE = 12;

/** The volume that it gives a sequence with no master volume. Authors balance their songs against it. */
export const SEQ64_VOLUME = 88;

/** Channel instructions, and the controllers that are their operands. */
const INSTRUCTIONS: Readonly<Record<string, readonly number[]>> = {
  panweight: [8],
  notepri: [9],
  sustain: [70],
  gain: [71],
  releaserate: [72],
  vibdelay: [75],
  vibfreq: [76],
  vibdepth: [77],
  vibfreqgrad: [78, 79, 80],
  vibdepthgrad: [81, 82, 83],
  reverbidx: [90],
};

/** To a synthesiser, balance and the sound controllers leave the sound as it is at this value. */
const NEUTRAL = 64;
const NEUTRAL_CONTROLLERS = [8, 70, 71, 72, 75, 76, 77, 78];
/** Attack time, brightness and non-registered parameters, for which seq64 has no use. */
const SYNTHESISER_CONTROLLERS = [73, 74, 98, 99];

/** What a file's messages mean, where seq64 and a General MIDI synthesiser differ. */
export interface Conventions {
  /** Its controllers are the driver's own settings. */
  seq64Controllers: boolean;
  /** It has seq64's sections, and so its bends and the pan of its drums are as that tool makes them. */
  markedForSeq64: boolean;
  /** It is also for one of the game's fonts. So it has seq64's volume, and channel 10 is like any other. */
  markedForGameFont: boolean;
}

export const GENERAL_MIDI: Conventions = { seq64Controllers: false, markedForSeq64: false, markedForGameFont: false };

export function conventionsOf(events: readonly { event: MidiEvent }[], hasGameFont: boolean): Conventions {
  const markedForSeq64 = hasSections(events);
  const seq64Controllers = markedForSeq64 || !isForSynthesiser(events, hasGameFont);
  return { seq64Controllers, markedForSeq64, markedForGameFont: markedForSeq64 && hasGameFont };
}

function hasSections(events: readonly { event: MidiEvent }[]): boolean {
  return events.some(
    ({ event }) =>
      (event.type === "marker" && NUMBERED_SECTION.test(event.text.trim())) ||
      (event.type === "text" && BLOCK_TEXT.test(event.text)),
  );
}

/**
 * Whether a file shows that it is for a General MIDI synthesiser, where the same controllers mean other things. Editors
 * add a reset unasked, so that proves nothing of music for one of the game's fonts.
 */
function isForSynthesiser(events: readonly { event: MidiEvent }[], hasGameFont: boolean): boolean {
  const firstValues = new Map<number, number>();
  for (const { event } of events) {
    if (event.type === "sysEx" && !hasGameFont && readSysex(event.data)?.kind === "reset") return true;
    if (event.type !== "controller" || firstValues.has(event.controllerType)) continue;
    firstValues.set(event.controllerType, event.value);
  }
  if (SYNTHESISER_CONTROLLERS.some((controller) => firstValues.has(controller))) return true;
  // 64 is also an ordinary setting for the driver, so one among other values proves nothing.
  const values = NEUTRAL_CONTROLLERS.flatMap((controller) => firstValues.get(controller) ?? []);
  return values.length > 0 && 2 * values.filter((value) => value === NEUTRAL).length >= values.length;
}

export function isSeq64Controller(controller: Message["controller"]): boolean {
  return instructionFor(controller) !== undefined;
}

function instructionFor(controller: Message["controller"]): string | undefined {
  return Object.keys(INSTRUCTIONS).find((mnemonic) => INSTRUCTIONS[mnemonic].some((each) => each === controller));
}

/** Gives each of a channel's messages the instruction that it stands for, if any. */
export function addInstructions(messages: readonly Message[]): void {
  const values = new Map<Message["controller"], number>();
  for (const message of messages) {
    values.set(message.controller, message.value);
    const mnemonic = instructionFor(message.controller);
    if (!mnemonic) continue;
    message.instruction = { mnemonic, operands: INSTRUCTIONS[mnemonic].map((each) => values.get(each) ?? 0) };
  }
}
