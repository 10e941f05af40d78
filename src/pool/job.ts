import { setImmediate } from "node:timers/promises";
import { InputError } from "../../common/errors.js";
import type { Steps } from "../../common/steps.js";

const TURN_MILLISECONDS = 50;
/** Reading the clock allocates, so it is not done at every step. */
const STEPS_PER_LOOK = 16;

export interface JobContext {
  /** Does long work, with its progress on the bar. Throws after Ctrl-C, so that the job can clean up. */
  follow<Result>(steps: Steps<Result>): Promise<Result>;
}

/** The default export of a job's module. Its task and result are plain data, since they cross threads. */
export type Job<Task, Result> = (task: Task, context: JobContext) => Promise<Result>;

export type Outcome<Result> = { ok: true; result: Result } | { ok: false; message: string };

export interface Assignment {
  jobUrl: string;
  task: unknown;
  /** One shared cell each: set to stop all jobs, and this job's fraction done. */
  stop: Int32Array;
  progress: Float32Array;
}

/** Runs one job, in a worker or on the main thread. */
export default async function runAssignment({ jobUrl, task, stop, progress }: Assignment): Promise<Outcome<unknown>> {
  const checkStop = (): void => {
    if (Atomics.load(stop, 0)) throw new InputError("interrupted");
  };
  async function follow<Result>(steps: Steps<Result>): Promise<Result> {
    for (;;) {
      const step = stepForOneTurn(steps);
      await setImmediate();
      checkStop();
      if (step.done) return step.value;
      progress[0] = step.value;
    }
  }
  try {
    checkStop();
    const job: Job<unknown, unknown> = (await import(jobUrl)).default;
    return { ok: true, result: await job(task, { follow }) };
  } catch (error) {
    return { ok: false, message: describeFailure(error) };
  }
}

function stepForOneTurn<Result>(steps: Steps<Result>): IteratorResult<number, Result> {
  const deadline = performance.now() + TURN_MILLISECONDS;
  for (let count = 1; ; count++) {
    const step = steps.next();
    if (step.done || (count % STEPS_PER_LOOK === 0 && performance.now() > deadline)) return step;
  }
}

/** One line for the user. The stack is shown only for a bug of ours, and only on request. */
export function describeFailure(error: unknown): string {
  if (error instanceof InputError) return error.message;
  if (error instanceof RangeError && /allocation failed|Out of memory/.test(error.message)) {
    return "there is not enough memory";
  }
  if (process.env.N64_AUDIO_DEBUG) console.error(error);
  const message = error instanceof Error ? error.message : String(error);
  return `internal error: ${message} (N64_AUDIO_DEBUG=1 shows where)`;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Until the returned function is called, Ctrl-C and its like run `cleanUp` and then end the process as they would have.
 * A second one ends it at once. Signals are seen only when the event loop turns, and never in a worker.
 */
export function onInterrupt(cleanUp: () => void | Promise<void>): () => void {
  const release = (): void => {
    for (const signal of SIGNALS) process.off(signal, handle);
  };
  const handle = async (signal: NodeJS.Signals): Promise<void> => {
    release();
    try {
      await cleanUp();
    } finally {
      process.kill(process.pid, signal);
    }
  };
  for (const signal of SIGNALS) process.on(signal, handle);
  return release;
}
