import type { PlayedNote } from "../engine/note-log.js";
import type { SurveyPart } from "../engine/survey.js";

const BUCKET_FRAMES = 256;

/** The whole song as far as the survey has come: its notes, and its level and RSP load for each frame. */
export class Outline {
  readonly peaks: number[] = [];
  readonly loads: number[] = [];
  peakLoad = 0;
  lowestKey = Infinity;
  highestKey = -Infinity;
  /** The numbers of the drums and effects that are played, in order. */
  readonly drums: number[] = [];
  complete = false;
  /** Each note is in every bucket that it overlaps. */
  private readonly buckets: PlayedNote[][] = [];

  get frames(): number {
    return this.peaks.length;
  }

  add({ peaks, loads, notes, end }: SurveyPart): void {
    for (const peak of peaks) this.peaks.push(peak);
    for (const load of loads) {
      this.loads.push(load);
      this.peakLoad = Math.max(this.peakLoad, load);
    }
    for (const note of notes) this.addNote(note);
    this.complete = end !== undefined;
  }

  notesBetween(from: number, to: number): PlayedNote[] {
    const near = new Set(this.buckets.slice(bucketOf(Math.max(0, from)), bucketOf(to) + 1).flat());
    return [...near].filter(({ start, end }) => end > from && start < to);
  }

  private addNote(note: PlayedNote): void {
    if (note.pitched) {
      this.lowestKey = Math.min(this.lowestKey, note.key);
      this.highestKey = Math.max(this.highestKey, note.key);
    } else if (!this.drums.includes(note.key)) {
      this.drums.push(note.key);
      this.drums.sort((a, b) => a - b);
    }
    for (let bucket = bucketOf(note.start); bucket <= bucketOf(note.end); bucket++) {
      this.buckets[bucket] ??= [];
      this.buckets[bucket].push(note);
    }
  }
}

function bucketOf(frame: number): number {
  return Math.floor(frame / BUCKET_FRAMES);
}
