/** The peer: mupen64plus-rsp-hle, run by peer.c on the same tasks and memory as ours. */

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { sum } from "../src/analysis/statistics.js";
import type { RecordedTask } from "./recording.js";
import type { Contender } from "./timing.js";

const LIBRARY_FOLDERS = ["/usr/lib", "/usr/lib64", "/usr/local/lib"];

/** The peer is not exact, but output this much louder or softer than ours means that it did some other work. */
const LEVEL_TOLERANCE = 0.1;

export interface Peer {
  /** `name` is for the file that holds the tasks. `plugin` is run in the peer's place, if given. */
  contender(name: string, tasks: readonly RecordedTask[], plugin?: string): Contender;
}

function findPlugin(name: string): string | undefined {
  // Debian has a folder for each architecture.
  return LIBRARY_FOLDERS.filter((folder) => existsSync(folder))
    .flatMap((folder) => [".", ...readdirSync(folder)].map((inner) => join(folder, inner, "mupen64plus", `${name}.so`)))
    .find((path) => existsSync(path));
}

function encodeReplay(tasks: readonly RecordedTask[]): Uint32Array {
  const words = tasks.flatMap(({ patches, listAddress, commandCount, outputAddress, samples }) => [
    patches.length,
    ...patches.flatMap(({ address, words }) => [address, words.length, ...words]),
    ...[listAddress, commandCount, outputAddress, samples],
  ]);
  return Uint32Array.from([tasks.length].concat(words));
}

function runPeer(program: string, args: string[], expectedLevel: number): number[] {
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(`The peer failed: ${stderr.trim()}`);
  const rows = stdout
    .trim()
    .split("\n")
    .map((line) => line.split(" ").map(Number));
  const level = sum(rows.map(([, taskLevel]) => taskLevel));
  if (Math.abs(level - expectedLevel) > LEVEL_TOLERANCE * expectedLevel) {
    throw new Error(`The peer's output has a level of ${level} against our ${expectedLevel}. ${stderr.trim()}`);
  }
  return rows.map(([nanoseconds]) => nanoseconds / 1000);
}

/** Builds a C program in `folder` that runs the plugin of this name, or says why there can be none. */
export function buildRunner(
  name: string,
  source: string,
  folder: string,
): { program: string; plugin: string } | string {
  const plugin = findPlugin(name);
  if (!plugin) return `it is not installed (on Debian: apt install ${name} libmupen64plus2)`;
  const program = join(folder, basename(source, ".c"));
  const path = fileURLToPath(new URL(source, import.meta.url));
  const build = spawnSync("cc", ["-O2", path, "-o", program, "-ldl"], { encoding: "utf8" });
  if (build.error) return "there is no C compiler (cc) to build its runner";
  return build.status === 0 ? { program, plugin } : `its runner did not compile: ${build.stderr.trim()}`;
}

/** Builds examples/mupen64plus in `folder`, or says why it cannot. */
export function buildOurPlugin(folder: string): { path: string } | string {
  const source = fileURLToPath(new URL("../examples/mupen64plus", import.meta.url));
  const { status } = spawnSync("make", ["-C", source, `OUT=${folder}`]);
  if (status !== 0) return "it did not build (on Debian: apt install make libsimde-dev libmupen64plus-dev)";
  return { path: join(folder, "mupen64plus-rsp-n64-audio.so") };
}

/** The peer, or why there can be none. */
export function preparePeer(folder: string): Peer | string {
  const runner = buildRunner("mupen64plus-rsp-hle", "peer.c", folder);
  if (typeof runner === "string") return runner;
  const { program } = runner;
  const contender = (name: string, tasks: readonly RecordedTask[], plugin = runner.plugin): Contender => {
    const replay = join(folder, `${name}.replay`);
    writeFileSync(replay, encodeReplay(tasks));
    return () => runPeer(program, [plugin, folder, replay], sum(tasks.map((task) => task.level)));
  };
  const empty = join(folder, "empty.replay");
  writeFileSync(empty, encodeReplay([]));
  const trial = spawnSync(program, [runner.plugin, folder, empty], { encoding: "utf8" });
  return trial.status === 0 ? { contender } : `it did not start: ${trial.stderr.trim()}`;
}
