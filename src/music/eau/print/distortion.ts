import type { Eau, NoteEvent } from "../../../formats/eau/model.js";
import { msLeft, type Track } from "../notes.js";
import type { SynthCache } from "../synth/player.js";
import type { Recording } from "./record.js";
import { loudness, soloPlayer } from "./solo.js";
import { distorts } from "./traits.js";

const EXCERPT_MS = 8000;

/**
 * Notes that are distorted together hold each other down, so printed one by one they come out too loud.
 * This sets the level of such a channel by playing its opening both ways.
 */
export function matchDistortedLevel(eau: Eau, track: Track, all: readonly Recording[], cache: SynthCache): void {
  if (!track.channel.post.some(distorts)) return;
  const recordings = all.filter(({ take }) => take.track === track);
  const startMs = track.notes[0].ms;
  const notes: NoteEvent[] = [];
  let [energyApart, lengthMs] = [0, 0];
  for (const { take, samples, gainAt } of recordings) {
    const own = loudness([samples]);
    for (const { note } of take.members) {
      const ms = note.ms - startMs;
      if (ms >= EXCERPT_MS) break;
      notes.push({ ...note, ms });
      energyApart += (own * gainAt(note.velocity)) ** 2;
      lengthMs = Math.max(lengthMs, ms + take.lengthMs);
    }
  }
  if (notes.length < 2) return;
  const play = soloPlayer(eau, track.channel, { startMs, lengthMs, leftMs: msLeft(eau, startMs) }, cache);
  const gain = Math.min(1, loudness(play(notes.sort((a, b) => a.ms - b.ms))) / Math.sqrt(energyApart));
  if (!(gain > 0)) return;
  for (const recording of recordings) {
    recording.samples = recording.samples.map((sample) => sample * gain);
    recording.ceilings = recording.ceilings.map((level) => level * gain);
  }
}
