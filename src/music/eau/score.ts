import { plural } from "../../../common/text.js";
import { type Change, emptyPart, type Note, type Part, type Score } from "../../data/score.js";
import type { Eau, Voice } from "../../formats/eau/model.js";
import { type Track, tracksOf, wheelRange } from "./notes.js";
import { wheelCents } from "./synth/units.js";

/** General MIDI's square lead, electric piano, breath noise and standard kit. */
const PROGRAMS: Record<Voice["mode"], number> = { trivial: 80, fm: 4, sub: 121, drum: 0 };

/** A beat outside this range was set for the sake of an LFO, not as a tempo. */
const MUSICAL_BEAT_MS = { shortest: 100, longest: 4000 } as const;

/** The notes, wheel, levels and loop, for MIDI export. A tick is a millisecond. */
export function eauScore(eau: Eau): Score {
  const tracks = tracksOf(eau);
  const score = millisecondScore(eau, tracks, tracks.map(plainPart));
  score.warnings.push("the EAU voices and post stages are left out, and General MIDI programs stand in for them");
  const { beatMs } = eau;
  if (beatMs < MUSICAL_BEAT_MS.shortest || beatMs > MUSICAL_BEAT_MS.longest) return score;
  return { ...score, ticksPerBeat: beatMs, tempos: [{ tick: 0, value: 60_000 / beatMs }] };
}

/** A score with the file's length, loop and warnings, and no tempo. */
export function millisecondScore(eau: Eau, tracks: readonly Track[], parts: Part[]): Score {
  const lastOnset = Math.max(0, ...parts.map(({ notes }) => notes.at(-1)?.tick ?? 0));
  const dropped = tracks
    .filter(({ droppedNotes }) => droppedNotes > 0)
    .map(({ channel, droppedNotes }) => `channel ${channel.id}: no voice is free for ${plural(droppedNotes, "note")}`);
  return {
    ticksPerBeat: 500,
    tempos: [],
    length: Math.max(eau.lengthMs, lastOnset + 1),
    loopStart: eau.loop?.ms,
    parts,
    warnings: [...eau.warnings, ...dropped],
  };
}

export function bendChanges({ channel, wheel }: Track): Change[] {
  return wheel.map(({ ms, position }) => ({ tick: ms, value: wheelCents(wheelRange(channel.voice), position) / 100 }));
}

/** The volume or velocity that gives an amplitude from 0 to 1. */
export function midiLevel(amplitude: number): number {
  return Math.round(127 * Math.sqrt(amplitude));
}

function plainPart(track: Track): Part {
  const { id, name, trim, pan, voice } = track.channel;
  const patch = { bank: 0, program: PROGRAMS[voice.mode], drums: voice.mode === "drum" };
  const part = emptyPart(id);
  part.name = name;
  part.notes = track.notes.map(
    ({ ms, holdMs, key, velocity }): Note => ({
      tick: ms,
      length: Math.max(1, holdMs),
      key,
      velocity: Math.max(1, velocity),
      patch,
    }),
  );
  part.controls.volume = [{ tick: 0, value: midiLevel(trim) }];
  part.controls.pan = [{ tick: 0, value: Math.round(63.5 * (pan + 1)) }];
  part.controls.bend = bendChanges(track);
  return part;
}
