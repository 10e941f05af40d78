import type { Score } from "./score.js";

export const TOO_SHORT_TO_LOOP = "it is too short to repeat, so --loop is ignored";

/** Makes a score that has no loop of its own turn back from `end` to its start. */
export function loopedScore(score: Score, end = score.length): Score {
  if (score.loopStart !== undefined) return score;
  if (end === 0) return { ...score, warnings: [...score.warnings, TOO_SHORT_TO_LOOP] };
  return { ...score, loopStart: 0, length: end };
}
