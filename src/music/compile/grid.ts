import { lastIndexWhere } from "../../../common/search.js";
import { TICKS_PER_BEAT } from "../../../driver/index.js";
import type { Change, Score } from "../../data/score.js";
import type { TempoMap } from "../../data/tempo-map.js";
import { TEMPO_CEILING, TRUE_TICK_RATE_AT_CEILING } from "../voicing.js";
import type { Report } from "./report.js";

/** Below this, neighbouring whole tempos are too far apart to steer with. */
const SLOWEST_TEMPO = 30;
/** An onset this near a tick is on it: the driver itself only acts every 5.6 ms. */
const ON_GRID_SECONDS = 0.003;
/** How far, in ticks, a fractional tempo may drift before the other whole tempo takes over. */
const DRIFT_ALLOWED = 1 / 3;

/** A span of the tempo map, in the sequence's terms. */
interface GridSpan {
  /** Its start in sequence ticks, not necessarily whole. */
  position: number;
  /** Sequence ticks to one of the score's. */
  scale: number;
  /** What the tempo instruction would say if it took fractions. */
  tempo: number;
}

/** Lays a score's time over the sequencer's ticks and whole tempos. */
export class Grid {
  private readonly spans: GridSpan[] = [];

  constructor(
    score: Score,
    private readonly time: TempoMap,
    report: Report,
  ) {
    if (score.tempos.length === 0) {
      // With no beat to keep, take the finest ticks there are, at the rate at which they really pass.
      this.spans.push({ position: 0, scale: TRUE_TICK_RATE_AT_CEILING * time.secondsAt(1), tempo: TEMPO_CEILING });
      return;
    }
    const subdivision = chooseSubdivision(score, time);
    time.spans.forEach(({ tick, bpm }, index) => {
      const factor = playableFactor(bpm, subdivision);
      const position = index === 0 ? 0 : this.positionOf(tick, index - 1);
      const scale = (TICKS_PER_BEAT * factor) / score.ticksPerBeat;
      this.spans.push({ position, scale, tempo: bpm * factor });
      if (factor >= 1 || tick >= score.length) return;
      const remedy = "it keeps its speed, on a coarser grid of ticks";
      report.add(tick, undefined, `the tempo is above the driver's ceiling of ${TEMPO_CEILING} BPM; ${remedy}`);
    });
  }

  /** The sequence tick nearest to a tick of the score. */
  at(tick: number): number {
    return Math.round(this.positionOf(tick, this.time.spanIndexAt(tick)));
  }

  /** Whole tempos up to a sequence tick. A fractional one takes turns between its neighbours, so that nothing drifts. */
  tempos(end: number): Change[] {
    const allowed = DRIFT_ALLOWED / this.spans.reduce((fastest, { tempo }) => Math.max(fastest, tempo), 0);
    const changes: Change[] = [];
    let [tempo, nearest, lateness] = [0, 0, 0];
    for (let tick = 0; tick < end; tick++) {
      const wanted = this.tempoOver(tick);
      if (Math.round(wanted) !== nearest) tempo = nearest = Math.round(wanted);
      const drift = lateness + 1 / tempo - 1 / wanted;
      if (drift > allowed) tempo = Math.min(TEMPO_CEILING, Math.ceil(wanted));
      else if (drift < -allowed) tempo = Math.floor(wanted);
      lateness += 1 / tempo - 1 / wanted;
      if (tempo !== changes.at(-1)?.value) changes.push({ tick, value: tempo });
    }
    return changes;
  }

  /** The tempo that gives one sequence tick its right length, even if the score's tempo changes within it. */
  private tempoOver(tick: number): number {
    let index = lastIndexWhere(this.spans, ({ position }) => position <= tick);
    let duration = 0;
    for (let from = tick; from < tick + 1; index++) {
      const to = Math.min(tick + 1, this.spans[index + 1]?.position ?? tick + 1);
      duration += (to - from) / this.spans[index].tempo;
      from = to;
    }
    return 1 / duration;
  }

  private positionOf(tick: number, index: number): number {
    return this.spans[index].position + (tick - this.time.spans[index].tick) * this.spans[index].scale;
  }
}

/** How many sequence beats to make of each beat: the fewest that put every onset on a tick, or as many as fit. */
function chooseSubdivision(score: Score, time: TempoMap): number {
  const fastest = time.spans.reduce((most, { bpm }) => Math.max(most, bpm), SLOWEST_TEMPO);
  const finest = Math.max(1, Math.floor(TEMPO_CEILING / wholeIfNear(fastest)));
  for (let subdivision = 1; subdivision < finest; subdivision++) {
    const step = score.ticksPerBeat / (TICKS_PER_BEAT * subdivision);
    const onGrid = ({ tick }: { tick: number }): boolean =>
      Math.abs(time.secondsAt(Math.round(tick / step) * step) - time.secondsAt(tick)) <= ON_GRID_SECONDS;
    if (score.parts.every((part) => part.notes.every(onGrid))) return subdivision;
  }
  return finest;
}

function playableFactor(bpm: number, subdivision: number): number {
  const divisor = Math.ceil(wholeIfNear(bpm) / TEMPO_CEILING);
  return divisor > 1 ? 1 / divisor : Math.max(subdivision, Math.ceil(SLOWEST_TEMPO / wholeIfNear(bpm)));
}

/** MIDI counts whole microseconds, so its 224 BPM is 224.0001. */
function wholeIfNear(bpm: number): number {
  return Math.abs(bpm / Math.round(bpm) - 1) < 3e-6 ? Math.round(bpm) : bpm;
}
