import { byTick, emptyPart, type Note, type Part } from "../../../data/score.js";
import type { Track } from "../notes.js";
import { bendChanges, midiLevel } from "../score.js";
import { bentMs, type Member } from "./families.js";
import type { Print } from "./font.js";

/** Of the 16 channels. The rest are left for chords of more than four notes. */
const MAX_PANNED_PARTS = 12;
const QUARTER_TURN = Math.PI / 2;

interface Voiced {
  print: Print;
  /** Its instrument in the font. */
  program: number;
}

interface PrintedParts {
  parts: Part[];
  /** From 0 to 1: how far the whole song is turned down so that its loudest note is within the driver's reach. */
  level: number;
  /** Whether some drums had to share a pan. */
  pansMerged: boolean;
}

/** A part for each channel, and for each pan of a drum channel. A note's program is the index of its print. */
export function printedParts(prints: readonly Print[], bentByDriver: ReadonlySet<Track>): PrintedParts {
  const voiced = prints.map((print, program) => ({ print, program }));
  const exact = groupByPan(voiced, 128);
  let groups = exact;
  for (let steps = 16; groups.length > MAX_PANNED_PARTS && steps > 1 / 4; steps /= 2)
    groups = groupByPan(voiced, steps);
  const level = 1 / Math.max(1, loudestOf(voiced));
  const parts = groups.map((group) => partOf(group, level, bentByDriver));
  return { parts, level, pansMerged: groups.length < exact.length };
}

function groupByPan(voiced: readonly Voiced[], stepsPerSide: number): Voiced[][] {
  const groups = new Map<string, Voiced[]>();
  for (const each of voiced) {
    const { track, model } = each.print.recording.take;
    const { id, voice } = track.channel;
    const pan = voice.mode === "drum" ? (voice.drums.get(model.note.key)?.pan ?? 0) : 0;
    const name = `${id} ${Math.round(pan * stepsPerSide)}`;
    groups.set(name, [...(groups.get(name) ?? []), each]);
  }
  return [...groups.values()];
}

function amplitudeOf({ gain, recording }: Print, { note }: Member): number {
  return gain * recording.gainAt(note.velocity);
}

function loudestOf(voiced: readonly Voiced[]): number {
  const loudest = ({ print }: Voiced): number =>
    print.recording.take.members.reduce((most, member) => Math.max(most, amplitudeOf(print, member)), 0);
  return Math.max(0, ...voiced.map(loudest));
}

function partOf(group: readonly Voiced[], level: number, bentByDriver: ReadonlySet<Track>): Part {
  const { track } = group[0].print.recording.take;
  // The volume is as low as it can be, which leaves the velocities their finest steps.
  const volume = Math.min(127, midiLevel(level * loudestOf(group)) + 1);
  const toVelocity = level / (volume / 127) ** 2;
  const part = emptyPart(track.channel.id);
  part.name = track.channel.name;
  part.controls.volume = [{ tick: 0, value: volume }];
  part.controls.pan = [{ tick: 0, value: panOf(group) }];
  if (bentByDriver.has(track)) part.controls.bend = bendChanges(track);
  part.notes = group.flatMap(({ print, program }) =>
    print.recording.take.members.map(
      (member): Note => ({
        tick: member.note.ms,
        // The sample plays to its end regardless, but the driver bends a note only while it is held.
        length: Math.max(1, bentByDriver.has(track) ? bentMs(member) : member.note.holdMs),
        key: member.note.key + print.transposition,
        velocity: Math.max(1, midiLevel(toVelocity * amplitudeOf(print, member))),
        patch: { bank: 0, program, drums: false },
      }),
    ),
  );
  part.notes.sort(byTick);
  return part;
}

/** The driver pans along a quarter circle, as `Recording.angle` does. */
function panOf(group: readonly Voiced[]): number {
  let [angles, weights] = [0, 0];
  for (const { print } of group) {
    const { angle, take, ceilings } = print.recording;
    const weight = take.members.length * ceilings[0];
    angles += weight * angle;
    weights += weight;
  }
  return Math.round((127 * angles) / weights / QUARTER_TURN);
}
