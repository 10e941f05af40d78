import { copyPlace, type Place, type ProblemCode } from "../../driver/index.js";

export type IncidentCode = ProblemCode | "note-stolen" | "note-dropped";

/** Something that went wrong on one channel, with its repeats. The frame, place and message are the first one's. */
export interface Incident {
  code: IncidentCode;
  /** The message without its numbers, which is the same for all repeats. */
  pattern: string;
  message: string;
  frame: number;
  place: Place | null;
  count: number;
  /** The instruments, drums or effects that the font lacks. */
  slots: Set<number>;
}

const NUMBERS = /0x[\da-f]+|\d+/gi;
/** How the driver's message ends when a font lacks a sound. */
export const MISSING_SLOT = /(?<=has no )(instrument|drum|effect) (-?\d+)$/;

/** These come on every tick for as long as a note lasts, and count once for each note. */
const LASTING: ReadonlySet<IncidentCode> = new Set(["pitch-ceiling", "stream-starved", "misaligned"]);

/** Folds the driver's reports, which can come thousands of times, into a few incidents. */
export class IncidentLog {
  private readonly incidents = new Map<string, Incident>();
  /** The latest frame in which each lasting problem was seen at each place. */
  private readonly lastSeen = new Map<string, number>();

  add(code: IncidentCode, message: string, frame: number, place: Place | null): void {
    if (LASTING.has(code) && this.goesOn(code, frame, place)) return;
    // Each missing instrument has to be fixed separately.
    const pattern = code === "missing-instrument" ? message : message.replace(NUMBERS, "#");
    const key = `${code} ${place?.player} ${place?.channel} ${pattern}`;
    const incident = this.incidents.get(key) ?? {
      code,
      pattern,
      message,
      frame,
      place: place && copyPlace(place),
      count: 0,
      slots: new Set(),
    };
    this.incidents.set(key, incident);
    incident.count++;
    const slot = MISSING_SLOT.exec(message)?.[2];
    if (slot) incident.slots.add(Number(slot));
  }

  /** In the order in which they began. */
  list(): Incident[] {
    return [...this.incidents.values()];
  }

  private goesOn(code: IncidentCode, frame: number, place: Place | null): boolean {
    const key = `${code} ${place?.player} ${place?.channel} ${place?.layer} ${place?.offset}`;
    const before = this.lastSeen.get(key);
    this.lastSeen.set(key, frame);
    return before !== undefined && frame - before <= 1;
  }
}
