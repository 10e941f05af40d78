/** Long work that pauses now and then with the fraction done, so that its caller can show progress or stop it. */
export type Steps<Result> = Generator<number, Result, void>;

/** Does the work without pausing. */
export function complete<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
