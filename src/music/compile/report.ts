import type { Part } from "../../data/score.js";
import type { TempoMap } from "../../data/tempo-map.js";

interface Entry {
  text: string;
  first: number;
  last: number;
  count: number;
}

/** Gathers what the compiler could not carry over. Repeats of one thing in one part make one warning. */
export class Report {
  private readonly entries = new Map<string, Entry>();
  private readonly overall: string[] = [];

  constructor(private readonly time: TempoMap) {}

  /** `tick` is the score's. */
  add(tick: number, part: Part | undefined, message: string): void {
    const name = part?.name === undefined ? "" : ` (${part.name})`;
    const text = `${part ? `, MIDI channel ${part.channel + 1}${name}` : ""}: ${message}`;
    const entry = this.entries.get(text) ?? { text, first: tick, last: tick, count: 0 };
    this.entries.set(text, entry);
    entry.first = Math.min(entry.first, tick);
    entry.last = Math.max(entry.last, tick);
    entry.count++;
  }

  /** For what has no one time or place. */
  addOverall(message: string): void {
    this.overall.push(message);
  }

  warnings(): string[] {
    const timed = [...this.entries.values()]
      .sort((a, b) => a.first - b.first)
      .map(({ text, first, last, count }) => {
        const repeats = count > 1 ? ` (${count} times, the last at ${this.time.describe(last)})` : "";
        return `${this.time.describe(first)}${text}${repeats}`;
      });
    return [...timed, ...this.overall];
  }
}
