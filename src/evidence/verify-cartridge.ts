/** Checks our kernels against the microcode in a ROM, on the ROM's own music and on lists that reach every command. */
import { InputError } from "../../common/errors.js";
import type { Steps } from "../../common/steps.js";
import { plural } from "../../common/text.js";
import { describeWorstCycles, type Verdict } from "../../harness/capture/compare.js";
import { CycleCheck } from "../../harness/capture/cycle-check.js";
import { Machine } from "../../harness/machine.js";
import { CommandInterpreter } from "../../rsp/rsp.js";
import type { Rom } from "../formats/rom/rom.js";
import { romMicrocode } from "../staging/rom-microcode.js";
import { soundtrack, stageRomSequence } from "../staging/stage-rom.js";
import { type Culprit, LIST_ADDRESS, SideBySide } from "./side-by-side.js";
import { assembleList, mnemonicOf, TEST_MEMORY, testLists } from "./test-lists.js";

/** Of each sequence, unless it ends sooner: five seconds on NTSC. */
const FRAMES = 300;

/** What one half of the check found. */
interface Finding {
  /** What was identical, or else where the first difference is. */
  summary: string;
  details?: string[];
}

/** `textOffset` is as for `romMicrocode`. With `opcodes`, only the test lists for those commands are run. */
export function* verifyCartridge(rom: Rom, textOffset?: number, opcodes?: readonly number[]): Steps<Verdict> {
  const sides = new SideBySide(
    new CommandInterpreter({ microcode: rom.layout.microcode }),
    romMicrocode(rom, textOffset),
  );
  const cycles = new CycleCheck();
  const findings = [checkTestLists(sides, cycles, opcodes), yield* checkMusic(rom, sides, cycles)];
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

function checkTestLists(sides: SideBySide, cycles: CycleCheck, opcodes?: readonly number[]): Finding {
  const { microcode, rdram } = sides.ours;
  const { memory, lists: all } = testLists();
  const lists = all.filter(({ opcode }) => opcodes?.includes(opcode) ?? true);
  const culprits: Culprit[] = [];
  sides.range = TEST_MEMORY;
  for (const { opcode, commands } of lists) {
    rdram.bytes.set(memory, TEST_MEMORY.address);
    rdram.bytes.set(assembleList(commands, microcode), LIST_ADDRESS);
    const ourCycles = sides.run(LIST_ADDRESS, commands.length);
    if (sides.culprit) culprits.push(sides.culprit);
    else cycles.list(`a list for ${mnemonicOf(opcode, microcode)}`, sides.theirCycles, ourCycles);
  }
  if (culprits.length === 0)
    return { summary: `${lists.length} lists that reach ${opcodes ? "some commands" : "every command"}` };
  const [first, ...others] = new Set(culprits.map(({ opcode }) => mnemonicOf(opcode, microcode)));
  const rest = others.length > 0 ? [`these differ too: ${others.join(", ")}`] : [];
  return { summary: `in a list made to test ${first}`, details: [...culprits[0].details, ...rest] };
}

function* checkMusic(rom: Rom, sides: SideBySide, cycles: CycleCheck): Steps<Finding> {
  const sequences = soundtrack(rom);
  const played = new Set<number>();
  let tasks = 0;
  for (const [position, { id }] of sequences.entries()) {
    yield position / sequences.length;
    for (const { frame, ourCycles } of tasksOf(rom, id, sides)) {
      const where = `sequence ${id}, frame ${frame}`;
      const { culprit, theirCycles } = sides;
      if (culprit) return { summary: `in ${where}, command ${culprit.index}`, details: culprit.details };
      cycles.list(where, theirCycles, ourCycles);
      played.add(id);
      tasks++;
    }
  }
  return { summary: `${plural(tasks, "task")} of ${plural(played.size, "sequence")}` };
}

/** A sequence that cannot be set up, or stops on a fault, says nothing about the microcode, and just ends. */
function* tasksOf(rom: Rom, id: number, sides: SideBySide): Generator<{ frame: number; ourCycles: number }, void> {
  const { rdram } = sides.ours;
  try {
    const { scenario } = stageRomSequence(rom, id);
    rdram.bytes.fill(0);
    sides.range = scenario.heap;
    const machine = new Machine(scenario, { rdram, listRunner: () => sides });
    const { driver, schedule } = machine;
    let hasSounded = false;
    for (let frame = 0; frame < FRAMES; frame++) {
      if (machine.runFrame()) yield { frame, ourCycles: schedule.timing.taskCycles };
      const isPlaying = driver.enabledPlayers() !== 0 || driver.activeVoices() > 0;
      if (hasSounded && !isPlaying) return;
      hasSounded ||= isPlaying;
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}
