/** Checks our kernels against the microcode in a ROM, on the ROM's own music and on lists that reach every command. */
import { concatBytes } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import type { Steps } from "../../common/steps.js";
import { hex, plural } from "../../common/text.js";
import type { Range } from "../../harness/capture/capture.js";
import { describeWorstCycles, type Verdict } from "../../harness/capture/compare.js";
import { describeError } from "../../harness/capture/culprit.js";
import { CycleCheck } from "../../harness/capture/cycle-check.js";
import { describeCommand, excerpts } from "../../harness/capture/differences.js";
import { PlaybackFault } from "../../harness/fault.js";
import { Machine } from "../../harness/machine.js";
import { MicrocodeRunner } from "../../harness/microcode.js";
import type { MicrocodeImage } from "../../harness/scenario.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import { formatOf } from "../../rsp/microcodes/index.js";
import { CommandInterpreter } from "../../rsp/rsp.js";
import type { Rom } from "../formats/rom/rom.js";
import { romMicrocode } from "../staging/rom-microcode.js";
import { soundtrack, stageRomSequence } from "../staging/stage-rom.js";
import { assembleList, EXERCISE_MEMORY, exercises, SAVE_BUFFERS, SAVED_BUFFERS } from "./exercises.js";

/** Of each sequence: five seconds on NTSC. */
const FRAMES = 300;
/** Free RDRAM, for a list of our own. */
const LIST_ADDRESS = 0x1_0000;

/** The first command of a list after which the two sides differ. */
interface Culprit {
  index: number;
  mnemonic: string;
  details: string[];
}

/** Runs each list twice on one memory: on the ROM's microcode, whose work is then taken back, and on the kernels. */
class SideBySide {
  /** The latest list's cycles on the ROM's microcode. */
  theirCycles = 0;
  culprit: Culprit | undefined;
  private readonly theirs: MicrocodeRunner;
  private readonly ram: Uint8Array;

  /** The lists write only within `range`. */
  constructor(
    private readonly ours: CommandInterpreter,
    image: MicrocodeImage,
    private readonly range: Range,
  ) {
    this.theirs = new MicrocodeRunner(ours.rdram, image);
    this.ram = ours.rdram.bytes;
  }

  /** As the kernels' `run`. Sets `culprit` if the two differ. */
  run(listAddress: number, count: number): number {
    const memory = this.part(this.range);
    const before = memory.slice();
    const { cycles, details } = this.compare(listAddress, count, [this.range]);
    this.culprit = undefined;
    if (!details) return cycles;
    const after = memory.slice();
    memory.set(before);
    this.culprit = this.findCulprit(
      this.part({ address: listAddress & 0xff_ffff, size: count * COMMAND_BYTES }).slice(),
      details,
    );
    memory.set(after);
    return cycles;
  }

  /** Neither side shows its DMEM, so ever longer beginnings of the list are run, with a command that saves it. */
  private findCulprit(list: Uint8Array, whole: string[]): Culprit {
    const save = assembleList([SAVE_BUFFERS], this.ours.microcode);
    const memory = this.part(this.range);
    const before = memory.slice();
    const last = list.length / COMMAND_BYTES - 1;
    for (let index = 0; ; index++) {
      this.ram.set(concatBytes([list.subarray(0, (index + 1) * COMMAND_BYTES), save]), LIST_ADDRESS);
      const { details } = this.compare(LIST_ADDRESS, index + 2, [SAVED_BUFFERS, this.range]);
      memory.set(before);
      if (!details && index < last) continue;
      const mnemonic =
        formatOf(this.ours.microcode, list[index * COMMAND_BYTES] << 24)?.mnemonic ?? "an unknown command";
      return { index, mnemonic, details: [describeCommand(list, index, this.ours.microcode), ...(details ?? whole)] };
    }
  }

  /** `details` describes the first of `ranges` that differs. */
  private compare(listAddress: number, count: number, ranges: Range[]): { cycles: number; details?: string[] } {
    const parts = ranges.map((range) => this.part(range));
    const before = parts.map((part) => part.slice());
    let failure: string | undefined;
    try {
      this.theirCycles = this.theirs.run(listAddress, count);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failure = `on the ROM's microcode, ${error.message}`;
    }
    const results = parts.map((part) => part.slice());
    for (const [index, part] of parts.entries()) part.set(before[index]);
    const cycles = this.ours.run(listAddress, count);
    if (failure) return { cycles, details: [failure] };
    for (const [index, ours] of parts.entries()) {
      const [theirs, { address }] = [results[index], ranges[index]];
      const found = excerpts(theirs, ours);
      if (!found) continue;
      const { offset, expected, actual } = found;
      const isDmem = ranges[index] === SAVED_BUFFERS;
      const place = isDmem
        ? `DMEM from ${hex(SAVE_BUFFERS[1].from + offset, 3)}`
        : `RDRAM from ${hex(address + offset, 6)}`;
      return { cycles, details: [place, `the ROM  ${expected}`, `ours     ${actual}`, describeError(theirs, ours)] };
    }
    return { cycles };
  }

  private part({ address, size }: Range): Uint8Array {
    return this.ram.subarray(address, address + size);
  }
}

/** What one half of the check found. */
interface Finding {
  /** What was identical, or else where the first difference is. */
  summary: string;
  details?: string[];
}

export function* verifyCartridge(rom: Rom, textOffset?: number): Steps<Verdict> {
  const image = romMicrocode(rom, textOffset);
  const cycles = new CycleCheck();
  const findings = [checkExercises(rom, image, cycles), yield* checkMusic(rom, image, cycles)];
  const what = `the ${rom.layout.microcode} kernels and the ROM's microcode`;
  if (findings.every(({ details }) => !details)) {
    const agreed = findings.map(({ summary }) => summary).join(", and ");
    return { passed: true, lines: [`${what} agree on ${agreed}; ${describeWorstCycles(cycles.worst)}`] };
  }
  const lines = findings.flatMap(({ summary, details }) =>
    details
      ? [`  ${summary}: ${details[0]}`, ...details.slice(1).map((line) => `    ${line}`)]
      : [`  identical on ${summary}`],
  );
  return { passed: false, lines: [`${what} differ`, ...lines] };
}

function checkExercises({ layout }: Rom, image: MicrocodeImage, cycles: CycleCheck): Finding {
  const ours = new CommandInterpreter({ microcode: layout.microcode });
  const { microcode } = ours;
  const sides = new SideBySide(ours, image, EXERCISE_MEMORY);
  const { memory, lists } = exercises();
  const culprits: Culprit[] = [];
  for (const commands of lists) {
    ours.rdram.bytes.set(memory, EXERCISE_MEMORY.address);
    ours.rdram.bytes.set(assembleList(commands, microcode), LIST_ADDRESS);
    const ourCycles = sides.run(LIST_ADDRESS, commands.length);
    const subject = formatOf(microcode, commands[commands.length - 2][0] << 24)?.mnemonic;
    if (sides.culprit) culprits.push(sides.culprit);
    else cycles.list(`a list for ${subject}`, sides.theirCycles, ourCycles);
  }
  if (culprits.length === 0) return { summary: `${lists.length} lists that reach every command` };
  const [first, ...others] = new Set(culprits.map(({ mnemonic }) => mnemonic));
  const rest = others.length > 0 ? [`these differ too: ${others.join(", ")}`] : [];
  return { summary: `in a list made to test ${first}`, details: [...culprits[0].details, ...rest] };
}

function* checkMusic(rom: Rom, image: MicrocodeImage, cycles: CycleCheck): Steps<Finding> {
  const sequences = soundtrack(rom);
  let [tasks, played] = [0, 0];
  for (const [position, { id }] of sequences.entries()) {
    yield position / sequences.length;
    const run = startSequence(rom, id, image);
    if (!run) continue;
    played++;
    for (let frame = 0; frame < FRAMES; frame++) {
      const hasTask = nextFrame(run.machine);
      if (hasTask === undefined) break;
      if (!hasTask) continue;
      const where = `sequence ${id}, frame ${frame}`;
      const { culprit, theirCycles } = run.sides;
      if (culprit) return { summary: `in ${where}, command ${culprit.index}`, details: culprit.details };
      cycles.list(where, theirCycles, run.machine.schedule.timing.taskCycles);
      tasks++;
    }
  }
  return { summary: `${plural(tasks, "task")} of ${plural(played, "sequence")}` };
}

/** Undefined for a sequence that cannot be played, which says nothing about the microcode. */
function startSequence(
  rom: Rom,
  id: number,
  image: MicrocodeImage,
): { machine: Machine; sides: SideBySide } | undefined {
  try {
    const { scenario } = stageRomSequence(rom, id, { microcode: rom.layout.microcode });
    const ours = new CommandInterpreter({ microcode: scenario.microcode });
    const sides = new SideBySide(ours, image, scenario.heap);
    return { sides, machine: new Machine(scenario, { rdram: ours.rdram, listRunner: sides }) };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Whether it had a task, or undefined if the sequence has stopped on a fault. */
function nextFrame(machine: Machine): boolean | undefined {
  try {
    return machine.runFrame();
  } catch (error) {
    if (error instanceof PlaybackFault) return undefined;
    throw error;
  }
}
