import type { Steps } from "../../../harness/steps.js";

/** Long work is done in turns of this length, so that the worker is soon free to answer a call for sound. */
const TURN_MILLISECONDS = 25;

/** Repeats `step` until it gives false or the turn is over. Gives whether there is more to do. */
export function takeTurn(step: () => boolean): boolean {
  const end = performance.now() + TURN_MILLISECONDS;
  while (step()) if (performance.now() > end) return true;
  return false;
}

/** The last step of one turn: the result, or else the fraction done. */
export function advance<Result>(steps: Steps<Result>): IteratorResult<number, Result> {
  let latest = steps.next();
  takeTurn(() => {
    if (!latest.done) latest = steps.next();
    return !latest.done;
  });
  return latest;
}
