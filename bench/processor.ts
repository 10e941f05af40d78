/** The instruction-level RSP beside mupen64plus-rsp-z64, which is an interpreter, on the same task in one run. */

import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { getHeapStatistics } from "node:v8";
import { viewOf } from "../common/bytes.js";
import { median } from "../src/analysis/statistics.js";
import { RSP_CLOCK, RspProcessor } from "../src/library/processor.js";
import type { MixerTask } from "../test/support/mixer-microcode.js";
import { assembleRsp } from "../test/support/rsp-assembler.js";
import { buildRunner } from "./peer.js";
import { type Contender, microsecondsSince, printRow, race } from "./timing.js";

const PEER = "mupen64plus-rsp-z64";
const TASKS_A_ROUND = 10;
const FIRST_TASK_TRIALS = 5;
const SETTLING_TASKS = 5000;
/** What a frontend that runs the RSP beside its CPU might give it at a time. */
const SLICE_CYCLES = 20_000;
const TEXT_START = 0x80;

const hostWords = (bytes: Uint8Array): Buffer => Buffer.from(bytes).swap32();

/** DMEM and IMEM as the boot microcode leaves them, with an instruction before the text that sets register 1. */
function booted({ rdram, dmem }: MixerTask): Uint8Array {
  const field = (offset: number): number => viewOf(dmem).getUint32(0xfc0 + offset);
  const memories = new Uint8Array(0x2000);
  memories.set(dmem);
  memories.set(rdram.subarray(field(0x18), field(0x18) + field(0x1c)));
  memories.set(assembleRsp("li at, 0xfc0"), 0x1000 + TEXT_START - 4);
  memories.set(rdram.subarray(field(0x10), field(0x10) + 0x1000 - TEXT_START), 0x1000 + TEXT_START);
  return memories;
}

function timed(run: () => void, tasks: number): Contender {
  return () =>
    Array.from({ length: tasks }, () => {
      const start = performance.now();
      run();
      return microsecondsSince(start);
    });
}

function processorFor(task: MixerTask, recompile = true): { rsp: RspProcessor; rdram: Uint8Array } {
  const rdram = task.rdram.slice();
  return { rsp: new RspProcessor({ rdram: { bytes: rdram, layout: "big-endian" }, recompile }), rdram };
}

function wholeTasks(task: MixerTask, recompile: boolean): Contender {
  const { rsp } = processorFor(task, recompile);
  return timed(() => rsp.runTask(task.dmem), recompile ? TASKS_A_ROUND : 1);
}

function onTheBus(task: MixerTask): Contender {
  const { rsp } = processorFor(task);
  const memories = viewOf(booted(task));
  const run = (): void => {
    for (let at = 0; at < memories.byteLength; at += 4) rsp.write32(at, memories.getUint32(at));
    rsp.write32(0x80000, TEXT_START - 4);
    rsp.write32(0x40010, 1);
    while (!rsp.halted) rsp.advance(SLICE_CYCLES);
  };
  return timed(run, TASKS_A_ROUND);
}

/** It has to leave the same bytes in RDRAM as we do. */
function peer(task: MixerTask, folder: string): Contender | string {
  const runner = buildRunner(PEER, "processor-peer.c", folder);
  if (typeof runner === "string") return runner;
  const { rsp, rdram } = processorFor(task);
  for (let i = 0; i < TASKS_A_ROUND; i++) rsp.runTask(task.dmem);
  const path = join(folder, "task.image");
  const image = hostWords(Buffer.concat([booted(task), Uint8Array.of(0, 0, 0, TEXT_START - 4), task.rdram]));
  return () => {
    writeFileSync(path, image);
    const args = [runner.plugin, folder, path, String(TASKS_A_ROUND)];
    const { status, stdout, stderr } = spawnSync(runner.program, args, { encoding: "utf8", timeout: 20_000 });
    if (status !== 0) throw new Error(`${PEER} failed: ${stderr.trim()}`);
    if (!readFileSync(path).subarray(-rdram.length).equals(hostWords(rdram))) {
      throw new Error(`${PEER} gave other samples`);
    }
    return (stdout.match(/^\d+$/gm) ?? []).map((nanoseconds) => Number(nanoseconds) / 1000);
  };
}

/** In a new process, on the built library, so that nothing has been compiled by us or by the engine. */
function firstTaskMilliseconds(task: MixerTask, folder: string): number {
  const path = join(folder, "first.task");
  writeFileSync(path, Buffer.concat([task.dmem, task.rdram]));
  const script = `
    const { RspProcessor } = await import("n64-audio/processor");
    const file = (await import("node:fs")).readFileSync(process.argv[1]);
    const start = performance.now();
    new RspProcessor({ rdram: { bytes: file.subarray(0x1000), layout: "big-endian" } }).runTask(file);
    console.log(String(performance.now() - start));`;
  const options = { encoding: "utf8", cwd: fileURLToPath(new URL("..", import.meta.url)) } as const;
  const trial = (): number =>
    Number.parseFloat(spawnSync(process.execPath, ["--input-type=module", "-e", script, path], options).stdout);
  return median(Array.from({ length: FIRST_TASK_TRIALS }, trial));
}

/** The median over batches, less what measuring itself allocates. */
function bytesAllocatedInATask(task: MixerTask): number {
  const { rsp } = processorFor(task);
  const growth = (tasks: number): number => {
    const before = getHeapStatistics().used_heap_size;
    for (let i = 0; i < tasks; i++) rsp.runTask(task.dmem);
    return getHeapStatistics().used_heap_size - before;
  };
  const typical = (tasks: number): number => median(Array.from({ length: 25 }, () => growth(tasks)));
  growth(SETTLING_TASKS);
  return (typical(TASKS_A_ROUND) - typical(0)) / TASKS_A_ROUND;
}

export function printProcessor(name: string, task: MixerTask, folder: string, rounds: number, warmUp: number): void {
  const cycles = processorFor(task).rsp.runTask(task.dmem) ?? 0;
  console.log(`\nThe instruction-level RSP on ${name}: ${cycles} cycles`);
  const contenders = new Map([
    ["recompiler", wholeTasks(task, true)],
    [`on a bus, ${SLICE_CYCLES} cycles a call`, onTheBus(task)],
    ["interpreter", wholeTasks(task, false)],
  ]);
  const z64 = peer(task, folder);
  if (typeof z64 === "string") console.log(`The peer, ${PEER}, is left out: ${z64}`);
  else contenders.set(PEER, z64);
  const times = race(contenders, rounds, warmUp);
  const peerTime = times.get(PEER);
  printRow("", "µs a task", "x real time", "x the peer");
  for (const [part, time] of times) {
    const realTime = (1e6 * cycles) / RSP_CLOCK / time;
    printRow(part, time.toFixed(1), realTime.toFixed(1), peerTime ? (peerTime / time).toFixed(2) : "-");
  }
  console.log(`\n  The first task, compiling included: ${firstTaskMilliseconds(task, folder).toFixed(1)} ms`);
  console.log(`  Allocation in a steady task: ${bytesAllocatedInATask(task).toFixed(0)} bytes`);
}
