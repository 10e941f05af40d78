// What a MIDI file means to seq64, the tool with which most music for these games is made.

import type { MidiEvent } from "midi-file";
import type { Message } from "../../data/score.js";
import { readSysex } from "./controllers.js";

/** Such as `Section 1`. A section with a letter is a rehearsal mark. */
export const SECTION_TEXT = /^section[ _-]?(\d+\b|$)/i;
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
  forDriver: boolean;
  /** It has seq64's own marks, and so its bends and the pan of its drums are as that tool makes them. */
  forSeq64: boolean;
  /** It is also for one of the game's fonts. So it has seq64's volume, and channel 10 is like any other. */
  forGameFont: boolean;
}

export const GENERAL_MIDI: Conventions = { forDriver: false, forSeq64: false, forGameFont: false };

export function conventionsOf(events: readonly { event: MidiEvent }[], hasGameFont: boolean): Conventions {
  const forSeq64 = hasSections(events);
  const forDriver = forSeq64 || !isForSynthesiser(events, hasGameFont);
  return { forDriver, forSeq64, forGameFont: forSeq64 && hasGameFont };
}

function hasSections(events: readonly { event: MidiEvent }[]): boolean {
  return events.some(
    ({ event }) =>
      (event.type === "marker" && SECTION_TEXT.test(event.text.trim())) ||
      (event.type === "text" && BLOCK_TEXT.test(event.text)),
  );
}

/**
 * Whether a file shows that it is for a General MIDI synthesiser, where the same controllers mean other things. Editors
 * add a reset unasked, so that proves nothing of music for one of the game's fonts.
 */
function isForSynthesiser(events: readonly { event: MidiEvent }[], hasGameFont: boolean): boolean {
  const seen = new Set<number>();
  return events.some(({ event }) => {
    if (event.type === "sysEx") return !hasGameFont && readSysex(event.data)?.kind === "reset";
    if (event.type !== "controller") return false;
    const { controllerType: controller, value } = event;
    const startsNeutral = !seen.has(controller) && value === NEUTRAL && NEUTRAL_CONTROLLERS.includes(controller);
    seen.add(controller);
    return startsNeutral || SYNTHESISER_CONTROLLERS.includes(controller);
  });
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
