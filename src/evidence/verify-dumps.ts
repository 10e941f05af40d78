/** Judges what an emulator did with one audio task, from its RDRAM before and after. */
import { viewOf } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import { hex, plural } from "../../common/text.js";
import type { Verdict } from "../../harness/capture/compare.js";
import { describeCulprit, describeError } from "../../harness/capture/culprit.js";
import { excerpts } from "../../harness/capture/differences.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import { type MemoryImage, severalTasks, wordsReversed } from "./image.js";
import type { AudioTask } from "./os-tasks.js";
import { type BestFit, fitPriorState } from "./prior-state.js";
import { runTask, type TaskRun } from "./task-run.js";

interface Candidate {
  task: AudioTask;
  run: TaskRun;
  /** The addresses that it writes. */
  written: number[];
}

/** `afterBytes` is RDRAM in either byte order. */
export function verifyDumps(image: MemoryImage, afterBytes: Uint8Array): Verdict {
  const before = image.rdram;
  if (afterBytes.length !== before.length) {
    throw new InputError(
      `the dumps differ in size: ${before.length >> 20} MiB before, and ${afterBytes.length >> 20} after`,
    );
  }
  const after = inOrderOf(before, afterBytes);
  const { task, run, written } = taskThatRan(image, after);
  const place = task.address === undefined ? "the task in DMEM" : `the task at ${hex(task.address, 6)}`;
  const path = run.path === "kernels" ? `the ${run.microcode?.name} kernels` : "the dump's own microcode";
  const what = `${place}, ${plural(task.commandCount, "command")} on ${path}`;
  if (written.length === 0) throw new InputError(`${what}, writes nothing, so there is nothing to compare`);
  const [ourBytes, theirBytes] = [run.after, after].map((memory) => Uint8Array.from(written, (at) => memory[at]));
  if (!excerpts(theirBytes, ourBytes)) {
    return { passed: true, lines: [`${what}: all ${written.length} bytes that it writes are identical`] };
  }

  const fit = fitPriorState(before, task, { addresses: written, ours: ourBytes, theirs: theirBytes });
  // Both are our result but for the bytes that the task writes, so that nothing else can differ.
  const [ours, theirs] = [run.after, run.after.slice()];
  for (const [index, at] of written.entries()) {
    ours[at] = (fit?.ours ?? ourBytes)[index];
    theirs[at] = after[at];
  }
  const mismatch = excerpts(theirs, ours);
  if (!mismatch) {
    const summary = `${what}: the ${written.length} bytes that it writes are right`;
    return { passed: true, lines: [[summary, ...describeFit(fit)].join("; ")] };
  }
  checkRelated(before, after, task);
  const isUnchanged = written.every((at) => after[at] === before[at]);
  const notes = [
    describeError(theirs, ours),
    ...(run.commands.length > 0
      ? describeCulprit(run.commands, run.microcode, { address: 0, theirs, ours })
      : ["the microcode reads no list, so no command can be named"]),
    ...describeFit(fit),
    ...(isUnchanged
      ? ["the two dumps are the same wherever the task writes: was the second taken after it ended?"]
      : []),
  ];
  return {
    passed: false,
    lines: [
      `${what}: RDRAM differs from ${hex(mismatch.offset, 6)}`,
      `  the dump  ${mismatch.expected}`,
      `  ours      ${mismatch.actual}`,
      ...notes.map((line) => `    ${line}`),
    ],
  };
}

function describeFit(fit: BestFit | undefined): string[] {
  const { carries = 0, undefinedBytes = 0 } = fit ?? {};
  return [
    ...(carries > 0 ? [`it fits best if an earlier task left the carry flags at ${hex(carries, 2)}`] : []),
    ...(undefinedBytes > 0 ? [`${undefinedBytes} of the bytes depend on what was in the RSP before the task`] : []),
  ];
}

/** A wrong file is no fault of the emulator's. The game may have begun another list, but its microcode stays put. */
function checkRelated(before: Uint8Array, after: Uint8Array, task: AudioTask): void {
  const places = [task.listAddress, task.hasText ? task.textAddress : task.dataAddress];
  const hasChanged = (at: number): boolean =>
    before.subarray(at, at + COMMAND_BYTES).some((byte, i) => byte !== after[at + i]);
  if (places.every(hasChanged)) {
    throw new InputError("the second dump is not of the same memory: it has neither the task's list nor its microcode");
  }
}

/** A task changes little, so the right byte order is the one in which more words stay as they were. */
function inOrderOf(before: Uint8Array, after: Uint8Array): Uint8Array {
  const [old, now] = [viewOf(before), viewOf(after)];
  let lead = 0;
  for (let at = 0; at < before.length; at += 4) {
    const word = old.getInt32(at);
    lead += Number(now.getInt32(at) === word) - Number(now.getInt32(at, true) === word);
  }
  return lead >= 0 ? after : wordsReversed(after);
}

/** Games keep two tasks, with an output buffer each. The one that ran is the one whose own buffer has changed. */
function taskThatRan({ rdram: before, tasks }: MemoryImage, after: Uint8Array): Candidate {
  const failures: InputError[] = [];
  const candidates = tasks.flatMap((task) => {
    try {
      const run = runTask(before, task);
      const written = run.footprint
        .written()
        .flatMap(({ address, size }) => Array.from({ length: size }, (_, i) => address + i));
      return [{ task, run, written }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push(error);
      return [];
    }
  });
  if (candidates.length === 0) throw failures[0] ?? new InputError("the save state from before holds no audio task");
  if (tasks.length === 1) return candidates[0];
  const writers = new Uint8Array(before.length);
  for (const { written } of candidates) for (const at of written) writers[at]++;
  const ran = candidates.filter(({ written }) => written.some((at) => writers[at] === 1 && after[at] !== before[at]));
  if (ran.length === 1) return ran[0];
  throw new InputError(severalTasks(tasks));
}
