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
