import { concatBytes } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import { hex } from "../../common/text.js";
import type { Range } from "../../harness/capture/capture.js";
import { describeError } from "../../harness/capture/culprit.js";
import { describeCommand, excerpts } from "../../harness/capture/differences.js";
import { type MicrocodeImage, MicrocodeRunner } from "../../harness/microcode.js";
import { partOf, readRdram } from "../../harness/rdram.js";
import { COMMAND_BYTES, opcodeOf } from "../../rsp/encoding.js";
import type { CommandInterpreter } from "../../rsp/rsp.js";
import { assembleList, SAVE_BUFFERS, SAVED_BUFFERS } from "./test-lists.js";

/** Below all that the driver keeps in RDRAM. */
export const LIST_ADDRESS = 0x8000;

/** The first command of a list after which the two sides differ. */
export interface Culprit {
  index: number;
  opcode: number;
  /** Its disassembly, then lines about the difference. */
  details: string[];
}

/** Runs each list twice from the same memory: on a ROM's microcode, whose writes are then undone, and on the kernels. */
export class SideBySide {
  /** The lists write only here. */
  range: Range = { address: 0, size: 0 };
  /** Of the latest list. */
  theirCycles = 0;
  culprit: Culprit | undefined;
  private readonly theirs: MicrocodeRunner;
  /** Copies of parts of RDRAM, at their own addresses. */
  private readonly before: Uint8Array;
  private readonly theirResult: Uint8Array;

  constructor(
    readonly ours: CommandInterpreter,
    image: MicrocodeImage,
  ) {
    this.before = new Uint8Array(ours.rdram.bytes.length);
    this.theirResult = new Uint8Array(this.before.length);
    this.theirs = new MicrocodeRunner(ours.rdram, image);
  }

  /** As the kernels' `run`. Memory is as they leave it, unless there is a `culprit`. */
  run(listAddress: number, count: number): number {
    const list = readRdram(this.ours.rdram, listAddress & 0xff_ffff, count * COMMAND_BYTES);
    copy(this.ours.rdram.bytes, this.before, this.range);
    const { cycles, details } = this.compare(list, [this.range]);
    this.culprit = details && this.findCulprit(list, details);
    return cycles;
  }

  /** Neither side shows its DMEM, so the list is run up to each command in turn, and DMEM then saved. */
  private findCulprit(list: Uint8Array, ofWholeList: string[]): Culprit {
    const { microcode, rdram } = this.ours;
    const save = assembleList([SAVE_BUFFERS], microcode);
    for (let index = 0; ; index++) {
      const beginning = list.subarray(0, (index + 1) * COMMAND_BYTES);
      copy(this.before, rdram.bytes, this.range);
      const { details } = this.compare(concatBytes([beginning, save]), [SAVED_BUFFERS, this.range]);
      if (!details && beginning.length < list.length) continue;
      const opcode = opcodeOf(list[index * COMMAND_BYTES] << 24);
      return { index, opcode, details: [describeCommand(list, index, microcode), ...(details ?? ofWholeList)] };
    }
  }

  /** `details` describes the first of `ranges` that differs. */
  private compare(list: Uint8Array, ranges: Range[]): { cycles: number; details?: string[] } {
    const ram = this.ours.rdram.bytes;
    const count = list.length / COMMAND_BYTES;
    let failure: string | undefined;
    ram.set(list, LIST_ADDRESS);
    try {
      this.theirCycles = this.theirs.run(LIST_ADDRESS, count);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failure = `on the ROM's microcode, ${error.message}`;
    }
    for (const range of ranges) copy(ram, this.theirResult, range);
    copy(this.before, ram, this.range);
    const cycles = this.ours.run(LIST_ADDRESS, count);
    if (failure) return { cycles, details: [failure] };
    for (const range of ranges) {
      const [a, b] = [partOf(this.theirResult, range), partOf(ram, range)];
      const found = haveSameWords(a, b) ? undefined : excerpts(a, b);
      if (!found) continue;
      const place =
        range === SAVED_BUFFERS
          ? `DMEM from ${hex(SAVE_BUFFERS[1].from + found.offset, 3)}`
          : `RDRAM from ${hex(range.address + found.offset, 6)}`;
      return {
        cycles,
        details: [place, `the ROM  ${found.expected}`, `ours     ${found.actual}`, describeError(a, b)],
      };
    }
    return { cycles };
  }
}

function copy(from: Uint8Array, to: Uint8Array, range: Range): void {
  to.set(partOf(from, range), range.address);
}

/** A whole heap is compared after every task, so this has to be quick. */
function haveSameWords(a: Uint8Array, b: Uint8Array): boolean {
  const [first, second] = [a, b].map((bytes) => new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2));
  for (let index = 0; index < first.length; index++) if (first[index] !== second[index]) return false;
  return true;
}
