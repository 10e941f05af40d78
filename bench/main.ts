/** `npm run bench`: our RSP, driver and whole pipeline beside mupen64plus-rsp-hle, on the same work in one run. */

import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InvalidArgumentError, Option, program } from "commander";
import { frameSeconds } from "../ai/timing.js";
import { CAPTURE_FILES, type DriverCapture, type RspCapture } from "../harness/capture/capture.js";
import { readCapture } from "../harness/capture/read-inputs.js";
import { sum } from "../src/analysis/statistics.js";
import { InputFiles } from "../src/cli/input-files.js";
import { mixerTask } from "../test/support/mixer-microcode.js";
import { timeByCommand } from "./by-command.js";
import { measureCommand } from "./command.js";
import { allocation, driverAlone, rspAlone, wholePipeline } from "./contenders.js";
import { buildOurPlugin, type Peer, preparePeer } from "./peer.js";
import { printProcessor } from "./processor.js";
import { type RecordedTask, recordWorkload, type Workload } from "./recording.js";
import { printRow, race } from "./timing.js";

const WORKLOADS = ["oot/full-load", "oot-songs/insect-gym", "rsp-abi1/chain-heavy", "rsp-naudio/chain-heavy"];
const PARTS = [...WORKLOADS, "command", "processor"];
const SHARED_CAPTURES = fileURLToPath(new URL("../../shared/captures", import.meta.url));
const FIXTURE_CAPTURES = fileURLToPath(new URL("../test/fixtures/captures", import.meta.url));
const WARM_UP_MILLISECONDS = 1000;
const MIXER_VOICES = 72;
const PEER = "peer's RSP";

interface Setting {
  scratch: string;
  rounds: number;
  peer: Peer | undefined;
  ourPlugin: string | undefined;
  only: readonly string[];
}

function loadCapture(folder: string): DriverCapture | RspCapture {
  const capture = readCapture(new InputFiles().capture(folder));
  if (capture.kind !== "driver" && capture.kind !== "rsp") throw new Error(`${folder} has no audio tasks`);
  return capture;
}

function printParts(name: string, capture: DriverCapture | RspCapture, tasks: RecordedTask[], setting: Setting): void {
  const { scratch, rounds, peer, ourPlugin } = setting;
  const wav = join(scratch, "out.wav");
  const contenders = new Map([
    ["our RSP", rspAlone(tasks)],
    ["our RSP, big-endian host memory", rspAlone(tasks, "big-endian")],
    ["our RSP, host-order words", rspAlone(tasks, "host-words")],
  ]);
  if (capture.kind === "driver") {
    contenders.set("driver", driverAlone(capture));
    contenders.set("render (driver, RSP, AI, WAV)", wholePipeline(capture, wav));
  }
  const replay = name.replace("/", "-");
  if (peer && ourPlugin) contenders.set("our plugin for mupen64plus", peer.contender(replay, tasks, ourPlugin));
  if (peer) contenders.set(PEER, peer.contender(replay, tasks));
  const times = race(contenders, rounds, WARM_UP_MILLISECONDS);
  const peerTime = times.get(PEER);
  printRow("", "µs a frame", "x real time", "x the peer");
  for (const [part, time] of times) {
    const realTime = (1e6 * frameSeconds(capture.kind === "driver" ? capture.scenario.tv : "ntsc")) / time;
    printRow(part, time.toFixed(1), realTime.toFixed(0), peerTime ? (peerTime / time).toFixed(2) : "-");
  }
  console.log();
  if (capture.kind !== "driver") return;
  const { meanBytes, shareWithNone } = allocation(capture, wav);
  console.log(
    `  Allocation: none in ${(100 * shareWithNone).toFixed(1)}% of frames, ${meanBytes.toFixed(1)} bytes a frame on average\n`,
  );
}

function printCommands(workload: Workload, rounds: number): void {
  const commands = timeByCommand(workload, rounds);
  const total = sum(commands.map(({ microseconds }) => microseconds));
  printRow("Our RSP by command", "µs a frame", "share", "in a frame");
  for (const { name, count, microseconds } of commands) {
    printRow(name, microseconds.toFixed(2), `${((100 * microseconds) / total).toFixed(0)}%`, count.toFixed(1));
  }
}

function runWorkload(name: string, captures: string, setting: Setting): void {
  const folder = [captures, FIXTURE_CAPTURES]
    .map((root) => join(root, name))
    .find((path) => existsSync(join(path, CAPTURE_FILES.inputs)));
  if (!folder) {
    console.log(`\n${name} is left out: it is not in ${captures}. Name its folder with: npm run bench -- <captures>`);
    return;
  }
  const capture = loadCapture(folder);
  const workload = recordWorkload(capture);
  console.log(`\n${name}: ${workload.tasks.length} tasks`);
  printParts(name, capture, workload.tasks, setting);
  printCommands(workload, setting.rounds);
  if (name !== WORKLOADS[0] || !setting.only.includes("command")) return;
  console.log("\n  The render command");
  for (const row of measureCommand(folder, setting.scratch, setting.rounds)) printRow(...row);
}

function runBenchmark(captures: string, { rounds, only }: Pick<Setting, "rounds" | "only">): void {
  const scratch = mkdtempSync(join(tmpdir(), "n64-audio-bench-"));
  try {
    console.log(`${cpus()[0]?.model}, Node ${process.versions.node}, medians of ${rounds} rounds after warm-up`);
    const peer = preparePeer(scratch);
    if (typeof peer === "string") console.log(`The peer, mupen64plus-rsp-hle, is left out: ${peer}`);
    const built = buildOurPlugin(scratch);
    if (typeof built === "string") console.log(`Our plugin for mupen64plus is left out: ${built}`);
    const ourPlugin = typeof built === "string" ? undefined : built.path;
    const setting = { scratch, rounds, peer: typeof peer === "string" ? undefined : peer, ourPlugin, only };
    const needed = only.includes("command") ? [WORKLOADS[0], ...only] : only;
    for (const name of WORKLOADS) if (needed.includes(name)) runWorkload(name, captures, setting);
    if (!only.includes("processor")) return;
    printProcessor(`a mixer of ${MIXER_VOICES} voices`, mixerTask(MIXER_VOICES), scratch, rounds, WARM_UP_MILLISECONDS);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

function parseRounds(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 1 up.");
  return Number(text);
}

program
  .name("npm run bench --")
  .argument("[captures]", `the folder that holds ${WORKLOADS.join(", ")}`, SHARED_CAPTURES)
  .option("--rounds <n>", "timed runs of each part", parseRounds, 15)
  .addOption(new Option("--only <parts...>", "run only these").choices(PARTS).default(PARTS, "all"))
  .action(runBenchmark)
  .parse();
