import { best, sum } from "./statistics.js";

/** Windows whose centres are closer than this, in frames, say little of the slope. */
const LEAST_SPREAD = 32;
const ROUNDS = 6;

/** How much later than expected the recording has the window around `frame`. */
export interface Lag {
  frame: number;
  lag: number;
  /** The correlation at that lag, up to 1. */
  match: number;
  /** How fast the correlation turns, in radians a frame. */
  pitch: number;
}

interface Line {
  offset: number;
  slope: number;
}

/** The line through the lags that agree with each other, even if they are the fewer. */
export function fitLine(lags: Lag[]): Line {
  const lines = lags.flatMap((from, at) => lags.slice(at).map((to) => lineThrough(from, to)));
  const support = (line: Line): number => sum(lags.map((lag) => -Math.log(unexplained(lag)) * agreement(lag, line)));
  let line = best(lines, support) ?? { offset: 0, slope: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const weights = lags.map((lag) => precision(lag) * agreement(lag, line) ** 2);
    line = leastSquares(lags, weights);
  }
  return line;
}

function lineThrough(from: Lag, to: Lag): Line {
  const run = to.frame - from.frame;
  const slope = run > LEAST_SPREAD ? (to.lag - from.lag) / run : 0;
  return { offset: from.lag - slope * from.frame, slope };
}

function unexplained({ match }: Lag): number {
  return 1.0001 - match ** 2;
}

/** One over the square of the error in lag that would double what the match leaves unexplained. */
function precision(lag: Lag): number {
  return (lag.pitch * lag.match) ** 2 / unexplained(lag) + 1e-12;
}

/** From 1 for a lag on the line towards 0 for one that it cannot account for. */
function agreement(lag: Lag, { offset, slope }: Line): number {
  return 1 / (1 + (lag.lag - offset - slope * lag.frame) ** 2 * precision(lag));
}

function leastSquares(lags: Lag[], weights: number[]): Line {
  const average = (value: (lag: Lag) => number): number =>
    sum(lags.map((lag, at) => weights[at] * value(lag))) / sum(weights);
  const [centre, level] = [average(({ frame }) => frame), average(({ lag }) => lag)];
  const spread = average(({ frame }) => (frame - centre) ** 2) + LEAST_SPREAD ** 2;
  const slope = average(({ frame, lag }) => (frame - centre) * (lag - level)) / spread;
  return { offset: level - slope * centre, slope };
}
