import { lastIndexWhere } from "../../common/search.js";
import { clockTime } from "../../common/text.js";
import { DEFAULT_BPM, type Score } from "./score.js";

/** A stretch at one tempo. */
interface TempoSpan {
  tick: number;
  seconds: number;
  bpm: number;
}

/** Turns a score's ticks into time. */
export class TempoMap {
  /** The first starts at tick 0, and none is empty. */
  readonly spans: TempoSpan[] = [{ tick: 0, seconds: 0, bpm: DEFAULT_BPM }];
  private readonly ticksPerBeat: number;

  constructor(score: Pick<Score, "tempos" | "ticksPerBeat">) {
    this.ticksPerBeat = score.ticksPerBeat;
    for (const { tick, value: bpm } of score.tempos) {
      const last = this.spans[this.spans.length - 1];
      if (tick === last.tick) last.bpm = bpm;
      else if (bpm !== last.bpm) this.spans.push({ tick, seconds: this.secondsAt(tick), bpm });
    }
  }

  spanIndexAt(tick: number): number {
    return lastIndexWhere(this.spans, (span) => span.tick <= tick);
  }

  secondsAt(tick: number): number {
    const span = this.spans[this.spanIndexAt(tick)];
    return span.seconds + ((tick - span.tick) * 60) / (span.bpm * this.ticksPerBeat);
  }

  /** Minutes and seconds, for messages. */
  describe(tick: number): string {
    return clockTime(this.secondsAt(tick));
  }
}
