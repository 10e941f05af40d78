import type { WheelEvent } from "../../../formats/eau/model.js";
import { type HeardNote, type Span, spanOf, type Track, wheelRange } from "../notes.js";
import { wheelCents } from "../synth/units.js";

/** A note to be printed, or to be played from the print of another. */
export interface Member {
  note: HeardNote;
  span: Span;
}

/** Notes of one channel that can share a sample: one drum, or nearby keys that the wheel moves alike. */
export interface Family {
  track: Track;
  members: Member[];
  /** Printed into the samples. Times count from the note's start. */
  wheel: WheelEvent[];
}

interface Families {
  families: Family[];
  /** Tracks whose wheel is left to the driver's bend. */
  bentByDriver: Set<Track>;
}

/** So a sample is played less than an octave up, which leaves an octave of bend below the driver's ceiling. */
const KEYS_PER_FAMILY = 12;
/** More than this would not fit a font however the notes fall, and is not worth sorting. */
const MAX_PRINTED_WHEEL_EVENTS = 20_000;

/**
 * Prints the wheel into the samples, where it leaves the envelopes and echoes in time. Each distinct bend then needs
 * a sample, so the channels with the most are left to the driver's bend until there are at most `room` families.
 */
export function findFamilies(tracks: readonly Track[], room: number): Families {
  const choices = tracks.map((track) => {
    const plain = groupNotes(track, false);
    const printable = track.wheel.length > 0 && track.wheel.length <= MAX_PRINTED_WHEEL_EVENTS;
    return { track, plain, chosen: printable ? groupNotes(track, true) : plain };
  });
  const extra = ({ plain, chosen }: (typeof choices)[number]): number => chosen.length - plain.length;
  for (const choice of choices.toSorted((a, b) => extra(b) - extra(a))) {
    const count = choices.reduce((sum, { chosen }) => sum + chosen.length, 0);
    if (count > room && extra(choice) > 0) choice.chosen = choice.plain;
  }
  const bent = choices.filter(({ track, plain, chosen }) => track.wheel.length > 0 && chosen === plain);
  return { families: choices.flatMap(({ chosen }) => chosen), bentByDriver: new Set(bent.map(({ track }) => track)) };
}

function groupNotes(track: Track, printWheel: boolean): Family[] {
  const { voice } = track.channel;
  const families = new Map<string, Family>();
  for (const note of track.notes) {
    const member = { note, span: spanOf(voice, note) };
    if (member.span.soundingMs === 0) continue;
    const wheel = printWheel ? wheelDuring(track, member) : [];
    const keys = voice.mode === "drum" ? note.key : Math.floor(note.key / KEYS_PER_FAMILY);
    const name = `${keys} ${wheel.map(({ ms, position }) => `${ms}:${position}`)}`;
    const family = families.get(name) ?? { track, members: [], wheel };
    family.members.push(member);
    families.set(name, family);
  }
  return [...families.values()];
}

/** How long the wheel moves a note. */
export function bentMs({ note, span }: Member): number {
  return Math.min(span.soundingMs, (note.releasedMs ?? Number.POSITIVE_INFINITY) - note.ms);
}

/** The changes of pitch that a note hears, starting from none. */
function wheelDuring({ channel, wheel }: Track, member: Member): WheelEvent[] {
  const { note } = member;
  const endMs = note.ms + bentMs(member);
  const cents = (position: number): number => wheelCents(wheelRange(channel.voice), position);
  const heard: WheelEvent[] = [];
  for (let index = Math.max(0, note.wheelIndex - 1); index < wheel.length; index++) {
    const event = wheel[index];
    if (index >= note.wheelIndex && event.ms >= endMs) break;
    const ms = Math.max(0, event.ms - note.ms);
    if (heard.at(-1)?.ms === ms) heard.pop();
    if (cents(event.position) !== cents(heard.at(-1)?.position ?? 0)) heard.push({ ...event, ms });
  }
  return heard;
}
