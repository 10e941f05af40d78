/**
 * The kernels start every task from a clean RSP, but an emulator's holds what the last task left. The microcodes let
 * that through in two ways: the first RESAMPLE subtracts with the carry flags as it finds them, and a fresh one saves
 * scratch bytes that it never wrote. So when a dump differs from our result, its own microcode is run again from
 * other states of the RSP.
 */
import { InputError } from "../../common/errors.js";
import { MAX_TASK_CYCLES } from "../../harness/microcode.js";
import { OS_TASK, runOsTask } from "../../rsp/processor/os-task.js";
import { DMEM, Processor } from "../../rsp/processor/processor.js";
import { Flag, LANES } from "../../rsp/processor/state.js";
import type { AudioTask } from "./os-tasks.js";

/** With more than this undefined, too little would be checked, or the code is not the task's microcode at all. */
const MOST_UNDEFINED_SHARE = 0.1;
const EVERY_LANE = (1 << LANES) - 1;

/** The bytes that a task writes: their addresses, and their values in our result and in the dump. */
export interface Outputs {
  addresses: readonly number[];
  ours: Uint8Array;
  theirs: Uint8Array;
}

export interface BestFit {
  /** The correct output that is nearest to theirs. It has their own bytes where nothing defines any. */
  ours: Uint8Array;
  /** The carry flags that give it, as the low byte of VCO. */
  carries: number;
  undefinedBytes: number;
}

/** Undefined if the dump has no microcode that runs. With too many bytes undefined, `ours` stays as it is. */
export function fitPriorState(before: Uint8Array, task: AudioTask, outputs: Outputs): BestFit | undefined {
  if (!task.hasText) return undefined;
  try {
    return nearestOutput(rerunner(before, task, outputs.addresses), outputs);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

type Rerun = (carries: number, hasJunk?: boolean) => Uint8Array;

function nearestOutput(rerun: Rerun, { ours, theirs }: Outputs): BestFit {
  const [clean, withJunk] = [rerun(0), rerun(0, true)];
  // A sample is undefined as a whole, though one of its bytes may happen to agree.
  const varies = (at: number): boolean => clean[at] !== withJunk[at] || clean[at ^ 1] !== withJunk[at ^ 1];
  // The scratch area overlaps the OSTask, which the kernels do not have in DMEM. Either is right there.
  const isUndefined = theirs.map((byte, at) => Number(varies(at) || (clean[at] !== ours[at] && byte === clean[at])));
  const undefinedBytes = isUndefined.reduce((sum, flag) => sum + flag, 0);
  let nearest = { ours, carries: 0, undefinedBytes };
  if (undefinedBytes > MOST_UNDEFINED_SHARE * ours.length) return nearest;
  let fewest = Infinity;
  const lastCarries = rerun(EVERY_LANE).some((byte, at) => byte !== clean[at]) ? EVERY_LANE : 0;
  for (let carries = 0; carries <= lastCarries && fewest > 0; carries++) {
    const output = rerun(carries).map((byte, at) =>
      isUndefined[at] ? theirs[at] : byte === clean[at] ? ours[at] : byte,
    );
    const wrong = output.filter((byte, at) => byte !== theirs[at]).length;
    if (wrong < fewest) [fewest, nearest] = [wrong, { ours: output, carries, undefinedBytes }];
  }
  return nearest;
}

function rerunner(before: Uint8Array, { osTask }: AudioTask, addresses: readonly number[]): Rerun {
  const ram = new Uint8Array(before);
  const processor = new Processor({ rdram: { bytes: ram, layout: "big-endian" } });
  const { dmem, vectorBytes, flags } = processor.state;
  const written: [number, number][] = [];
  processor.observe({
    onTransfer: (toRdram, _, address, bytes) => toRdram && written.push([address, address + bytes]),
  });
  return (carries, hasJunk = false) => {
    processor.reset();
    for (const bytes of hasJunk ? [dmem, vectorBytes] : []) {
      bytes.set(bytes.map((_, at) => (Math.imul(at, 0x9e37_79b1) >>> 24) | 1));
    }
    for (let lane = 0; lane < LANES; lane++) flags[Flag.Carry][LANES - 1 - lane] = -((carries >> lane) & 1);
    processor.writeMemory(DMEM + OS_TASK, osTask);
    runOsTask(processor, MAX_TASK_CYCLES);
    const output = Uint8Array.from(addresses, (address) => ram[address]);
    for (const [start, end] of written.splice(0)) if (start < ram.length) ram.set(before.subarray(start, end), start);
    return output;
  };
}
