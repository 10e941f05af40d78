import type { Steps } from "../../../common/steps.js";

/** Long work is done in turns of this length, so that the worker is soon free to answer a call for sound. */
const TURN_MILLISECONDS = 25;

/** Repeats `step` until it gives false or the turn is over. Gives whether there is more to do. */
export function takeTurn(step: () => boolean): boolean {
  const end = performance.now() + TURN_MILLISECONDS;
  while (step()) if (performance.now() > end) return true;
  return false;
}

/** Goes through `items`, and lets the worker answer other calls after each turn. */
export async function* inTurns<Item>(items: Iterable<Item>): AsyncGenerator<Item> {
  let start = performance.now();
  for (const item of items) {
    yield item;
    if (performance.now() - start < TURN_MILLISECONDS) continue;
    await new Promise((resolve) => setTimeout(resolve));
    start = performance.now();
  }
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
