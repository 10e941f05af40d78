/** The built command as a user meets it, each run in a process of its own. */

import { execFileSync } from "node:child_process";
import { devNull } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { median } from "../src/analysis/statistics.js";

const CLI = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const PRINT_PEAK = "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";
const POOL_SECONDS = 180;
const POOL_RUNS = [
  { inputs: 8, rounds: 3 },
  { inputs: 40, rounds: 1 },
];

const node = (...args: string[]): string => execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe" });

function millisecondsOf(...args: string[]): number {
  const start = performance.now();
  node(...args);
  return performance.now() - start;
}

const medianOf = (rounds: number, measure: () => number): number => median(Array.from({ length: rounds }, measure));

/** Rows of a name and a figure. */
export function* measureCommand(capture: string, scratch: string, rounds: number): Generator<[string, string]> {
  const render = (seconds: number, ...rest: string[]): string[] => [CLI, "render", "--seconds", `${seconds}`, ...rest];
  const toFile = ["-o", join(scratch, "command.wav")];
  for (const [name, args] of [
    ["Node alone, start to exit", ["-e", "0"]],
    ["0.1 s of it, start to exit", render(0.1, capture, ...toFile)],
    ["0.1 s of the demo", render(0.1, "--demo", ...toFile)],
  ] as const) {
    yield [name, `${medianOf(rounds, () => millisecondsOf(...args)).toFixed(0)} ms`];
  }

  for (const minutes of [1, 60]) {
    const lines = node("--import", PRINT_PEAK, ...render(60 * minutes, capture, ...toFile));
    yield [`Peak memory for ${minutes} min`, `${(Number(lines.trim().split("\n").at(-1)) / 1024).toFixed(0)} MiB`];
  }

  for (const { inputs, rounds } of POOL_RUNS) {
    const many = render(POOL_SECONDS, ...Array<string>(inputs).fill(capture), "-o", devNull);
    const gain = medianOf(
      rounds,
      () => millisecondsOf(...many, "--jobs", "1") / millisecondsOf(...many, "--jobs", "2"),
    );
    yield [`${inputs} x ${POOL_SECONDS} s, 2 jobs against 1`, `${gain.toFixed(2)} x`];
  }
}
