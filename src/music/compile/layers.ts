import type { Loop } from "../../data/score.js";
import type { Sound } from "../voicing.js";

/** A note on the sequence's grid. */
export interface Strike extends Sound {
  start: number;
  end: number;
  velocity: number;
  /** The release rate that the source has asked for since its last change of program. */
  release?: number;
  /** Its tick in the score, for messages. */
  origin: number;
}

/** Notes that follow one another. */
export interface Layer {
  strikes: Strike[];
  /** When its first note within the loop comes round again. A note that rings across the loop's end must stop by then. */
  busyAgainAt: number;
}

export interface Spread {
  layers: Layer[];
  shortened: Strike[];
  dropped: Strike[];
}

/** Shares notes among at most `capacity` layers. They come in order of time, and those of a chord from the top down. */
export function spreadOverLayers(strikes: Strike[], capacity: number, loop: Loop | undefined): Spread {
  const spread: Spread = { layers: [], shortened: [], dropped: [] };
  for (const original of strikes) {
    const strike = { ...original };
    const layer = findLayer(spread.layers, strike, capacity) ?? makeRoom(spread, strike);
    if (!layer) continue;
    if (loop && strike.start >= loop.start) {
      layer.busyAgainAt = Math.min(layer.busyAgainAt, strike.start + loop.end - loop.start);
    }
    shorten(spread, strike, layer.busyAgainAt);
    layer.strikes.push(strike);
  }
  return spread;
}

function findLayer(layers: Layer[], strike: Strike, capacity: number): Layer | undefined {
  const free = layers.find((layer) => latest(layer).end <= strike.start && strike.end <= layer.busyAgainAt);
  if (free || layers.length === capacity) return free;
  const layer = { strikes: [], busyAgainAt: Number.POSITIVE_INFINITY };
  layers.push(layer);
  return layer;
}

/** Ends the earlier note that has least left to play. In a chord too large, the quietest inner note gives way. */
function makeRoom(spread: Spread, strike: Strike): Layer | undefined {
  const earlier = spread.layers.filter((layer) => latest(layer).start < strike.start);
  if (earlier.length > 0) {
    const layer = earlier.reduce((a, b) => (latest(b).end < latest(a).end ? b : a));
    shorten(spread, latest(layer), strike.start);
    return layer;
  }
  const layer = spread.layers.reduce((a, b) => (latest(b).velocity <= latest(a).velocity ? b : a));
  if (latest(layer).velocity > strike.velocity) {
    spread.dropped.push(strike);
    return undefined;
  }
  spread.dropped.push(latest(layer));
  layer.strikes.pop();
  return layer;
}

function shorten(spread: Spread, strike: Strike, end: number): void {
  if (strike.end <= end) return;
  strike.end = end;
  spread.shortened.push(strike);
}

function latest(layer: Layer): Strike {
  return layer.strikes[layer.strikes.length - 1];
}
