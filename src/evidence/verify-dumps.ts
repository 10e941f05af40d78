/** Judges what an emulator did with one audio task, from its RDRAM before and after. */
import { viewOf } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import { hex, plural } from "../../common/text.js";
import type { Verdict } from "../../harness/capture/compare.js";
import { describeCulprit, describeError } from "../../harness/capture/culprit.js";
import { excerpts } from "../../harness/capture/differences.js";
import { type AudioTask, type MemoryImage, severalTasks, wordsReversed } from "./image.js";
import { type Allowance, allowForLeftovers } from "./leftovers.js";
import { runTask, type TaskRun } from "./task-run.js";

interface Trial {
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
  const { task, run, written } = trialThatRan(image, after);
  const place = task.address === undefined ? "the task in DMEM" : `the task at ${hex(task.address, 6)}`;
  const path = run.path === "kernels" ? `the ${run.microcode?.name} kernels` : "the dump's own microcode";
  const what = `${place}, ${plural(task.commandCount, "command")} on ${path}`;
  if (written.length === 0) throw new InputError(`${what}, writes nothing, so there is nothing to compare`);
  const [ourBytes, theirBytes] = [run.after, after].map((memory) => Uint8Array.from(written, (at) => memory[at]));
  if (!excerpts(theirBytes, ourBytes)) {
    return { passed: true, lines: [`${what}: all ${written.length} bytes that it writes are identical`] };
  }

  const allowance = allowForLeftovers(before, task, { addresses: written, ours: ourBytes, theirs: theirBytes });
  const [ours, theirs] = [run.after, run.after.slice()];
  for (const [index, at] of written.entries())
    [ours[at], theirs[at]] = [(allowance?.ours ?? ourBytes)[index], after[at]];
  const mismatch = excerpts(theirs, ours);
  const leftovers = describeAllowance(allowance);
  if (!mismatch)
    return {
      passed: true,
      lines: [`${what}: the ${written.length} bytes that it writes are right; ${leftovers.join("; ")}`],
    };
  const notes = [
    describeError(theirs, ours),
    ...(run.commands.length > 0
      ? describeCulprit(run.commands, run.microcode, { address: 0, theirs, ours })
      : ["the microcode does not go through a list, so no command can be named"]),
    ...leftovers,
    ...(written.some((at) => after[at] !== before[at])
      ? []
      : ["the two dumps are the same wherever the task writes: was the second taken after it ended?"]),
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

function describeAllowance(allowance: Allowance | undefined): string[] {
  const { carries = 0, undefinedBytes = 0 } = allowance ?? {};
  return [
    ...(carries > 0 ? [`it fits best if an earlier task left the carry flags at ${hex(carries, 2)}`] : []),
    ...(undefinedBytes > 0 ? [`${undefinedBytes} of the bytes depend on what was in the RSP before the task`] : []),
  ];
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
function trialThatRan({ rdram: before, tasks }: MemoryImage, after: Uint8Array): Trial {
  const failures: InputError[] = [];
  const trials = tasks.flatMap((task) => {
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
  if (trials.length === 0) throw failures[0] ?? new InputError("the save state from before holds no audio task");
  if (tasks.length === 1) return trials[0];
  const writers = new Uint8Array(before.length);
  for (const { written } of trials) for (const at of written) writers[at]++;
  const ran = trials.filter(({ written }) => written.some((at) => writers[at] === 1 && after[at] !== before[at]));
  if (ran.length === 1) return ran[0];
  throw new InputError(severalTasks(tasks));
}
