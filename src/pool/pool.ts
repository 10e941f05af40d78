import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import runAssignment, { type Assignment, describeFailure, type Outcome, onInterrupt } from "./job.js";
import { ProgressBar } from "./progress-bar.js";

const WORKER_URL = new URL("./job.js", import.meta.url);
/** Frames allocate next to nothing, and a larger nursery would only add to each worker's memory. */
const NURSERY_MEGABYTES = 8;
const SHARED_FROM_BYTES = 1 << 20;

export interface PoolRun<Task, Result> {
  /** A module whose default export is a `Job<Task, Result>`. */
  job: URL;
  /** Each makes its task when a worker is nearly free, so few stand in memory. One that throws fails alone. */
  tasks: readonly (() => Task | Promise<Task>)[];
  /** By default one for each core. */
  jobs?: number;
  /** Stands before the progress bar. */
  label: string;
  /** Called for each task in order, as soon as it and those before it are done. It may print. */
  report(outcome: Outcome<Result>, index: number): void;
}

interface Executor {
  /** How many assignments to hand it at a time. */
  lanes: number;
  run(assignment: Assignment): Promise<Outcome<unknown>>;
  close(): Promise<void>;
}

/** Runs a job on every task. After Ctrl-C the running jobs clean up, the process ends, and this never returns. */
export async function runOnPool<Task, Result>(run: PoolRun<Task, Result>): Promise<void> {
  const { tasks } = run;
  const executor = await startExecutor(Math.min(run.jobs ?? availableParallelism(), tasks.length));
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const fractions = new Float32Array(new SharedArrayBuffer(4 * tasks.length));
  const bar = new ProgressBar(run.label, fractions);
  const deliver = inOrder<Outcome<Result>>((outcome, index) => {
    bar.clear();
    run.report(outcome, index);
  });
  const running = new Set<Promise<unknown>>();

  async function attempt(index: number): Promise<Outcome<Result>> {
    try {
      const progress = fractions.subarray(index, index + 1);
      const outcome = executor.run({ jobUrl: run.job.href, task: await tasks[index](), stop, progress });
      running.add(outcome);
      return (await outcome.finally(() => running.delete(outcome))) as Outcome<Result>;
    } catch (error) {
      return { ok: false, message: describeFailure(error) };
    }
  }

  let next = 0;
  async function lane(): Promise<void> {
    while (next < tasks.length) {
      const index = next++;
      const outcome = await attempt(index);
      if (stop[0]) return new Promise(() => {});
      fractions[index] = 1;
      deliver(outcome, index);
    }
  }

  async function stopWorkers(): Promise<void> {
    Atomics.store(stop, 0, 1);
    bar.close();
    await Promise.allSettled(running);
  }

  // A job on the main thread sees the signal itself.
  const release = executor.lanes > 1 ? onInterrupt(stopWorkers) : undefined;
  try {
    await Promise.all(Array.from({ length: executor.lanes }, lane));
  } finally {
    release?.();
    bar.close();
    await executor.close();
  }
}

async function startExecutor(threads: number): Promise<Executor> {
  // Workers cannot load TypeScript, so a run from the source tree stays on one thread.
  if (threads <= 1 || !existsSync(WORKER_URL)) return { lanes: 1, run: runAssignment, close: async () => {} };
  const { Piscina } = await import("piscina");
  const pool = new Piscina({
    filename: WORKER_URL.href,
    minThreads: threads,
    maxThreads: threads,
    resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MEGABYTES },
  });
  // The spare lane has the next task ready when a worker comes free.
  return { lanes: threads + 1, run: (assignment) => pool.run(assignment), close: () => pool.destroy() };
}

const sharedCopies = new WeakMap<ArrayBufferLike, SharedArrayBuffer>();

/** A copy of plain data whose large buffers are in shared memory, so that a ROM is not copied again for every task. */
export function withSharedBytes<Data>(data: Data): Data;
export function withSharedBytes(value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => withSharedBytes(item));
  if (value instanceof Uint8Array) {
    const { buffer, byteOffset, length } = value;
    if (buffer.byteLength < SHARED_FROM_BYTES) return value;
    let copy = sharedCopies.get(buffer);
    if (!copy) {
      copy = new SharedArrayBuffer(buffer.byteLength);
      new Uint8Array(copy).set(new Uint8Array(buffer));
      sharedCopies.set(buffer, copy);
    }
    return new Uint8Array(copy, byteOffset, length);
  }
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, withSharedBytes(member)]));
}

/** Holds each value back until those with lower indices have been passed on. */
function inOrder<Value>(pass: (value: Value, index: number) => void): (value: Value, index: number) => void {
  const waiting = new Map<number, Value>();
  let due = 0;
  return (value, index) => {
    waiting.set(index, value);
    for (; waiting.has(due); due++) {
      pass(waiting.get(due) as Value, due);
      waiting.delete(due);
    }
  };
}
