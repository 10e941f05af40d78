import { median, sum } from "../src/analysis/statistics.js";

/** Makes one whole run, and gives the microseconds that each of its frames took. */
export type Contender = () => number[];

export function microsecondsSince(start: number): number {
  return 1000 * (performance.now() - start);
}

/**
 * The mean microseconds a frame of each contender. They take turns, so that all meet the same load, and each frame
 * counts at its median over the rounds, which leaves out the times that another process had the core.
 */
export function race(
  contenders: ReadonlyMap<string, Contender>,
  rounds: number,
  warmUpMilliseconds: number,
): Map<string, number> {
  const entries = [...contenders].map(([name, run]) => ({ name, run, runs: [] as number[][] }));
  for (const { run } of entries) {
    const end = performance.now() + warmUpMilliseconds;
    while (performance.now() < end) run();
  }
  for (let round = 0; round < rounds; round++) {
    for (const { run, runs } of entries) runs.push(run());
  }
  return new Map(
    entries.map(({ name, runs }) => {
      const medians = runs[0].map((_, frame) => median(runs.map((times) => times[frame])));
      return [name, sum(medians) / medians.length];
    }),
  );
}

export function printRow(name: string, ...cells: string[]): void {
  console.log(`  ${name.padEnd(32)}${cells.map((cell) => cell.padStart(14)).join("")}`);
}
