/** What `inspect`, `trace` and `record` make of a dump or save state. */
import { AI_REGISTERS, type AiFields, decodeAccess } from "../../ai/registers.js";
import { InputError } from "../../common/errors.js";
import type { Steps } from "../../common/steps.js";
import { hex, plural } from "../../common/text.js";
import type { TaskCapture } from "../../harness/capture/capture.js";
import { describeWords } from "../../harness/capture/culprit.js";
import { describeAccess } from "../../harness/trace/describe.js";
import type { EventSink } from "../../harness/trace/events.js";
import { addTask } from "../../harness/trace/rsp-capture.js";
import { addCommands } from "../../harness/trace/task-events.js";
import { Timeline, type TraceFilter } from "../../harness/trace/timeline.js";
import { disassembleCommand } from "../../rsp/disassembler.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import { RSP_CLOCK } from "../../rsp/rsp.js";
import { type MemoryImage, noTask, severalTasks } from "./image.js";
import type { AudioTask } from "./os-tasks.js";
import { kernelsFor, runTask, type TaskRun } from "./task-run.js";

export interface ImageReport {
  /** For `--json`. */
  data: object;
  lines: string[];
  warnings: string[];
}

/** The task that ran last, and a warning if the image cannot tell which that is. */
export function lastTask(image: MemoryImage): { task: AudioTask; warnings: string[] } {
  const { tasks } = image;
  if (tasks.length === 0) throw noTask();
  const copies = tasks.filter(({ isPhysical }) => isPhysical);
  const task = tasks.length === 1 ? tasks[0] : copies.length === 1 ? copies[0] : lastToFill(image);
  return task ? { task, warnings: [] } : { task: tasks[0], warnings: [`${severalTasks(tasks)}. The first is taken`] };
}

/**
 * Games fill their output buffers in a circle, and end each list by saving to one. The latest task's is therefore the
 * furthest round from the one that was last given to the AI.
 */
function lastToFill(image: MemoryImage): AudioTask | undefined {
  const queued = image.ai?.registers.DRAM_ADDR;
  if (!queued) return undefined;
  const outputs = image.tasks.flatMap((task) => {
    const writes = tryTask(image, task, [])?.commands.flatMap((command) => command.writes);
    const output = writes?.findLast(({ memory }) => memory === "rdram");
    return output ? [{ task, distance: (output.start - queued) & 0xff_ffff }] : [];
  });
  const [last, other] = outputs.sort((a, b) => b.distance - a.distance);
  return last?.distance === other?.distance ? undefined : last.task;
}

export function reportImage(image: MemoryImage): ImageReport {
  const { format, layout, rdram } = image;
  const order = layout === "big-endian" ? layout : "in little-endian words";
  const [ai, task] = [reportAi(image), reportLastTask(image)];
  return {
    data: { rdram: { bytes: rdram.length, layout }, ...ai.data, ...task.data },
    lines: [`${format}: ${rdram.length >> 20} MiB of RDRAM, ${order}`, "", ...ai.lines, "", ...task.lines],
    warnings: task.warnings,
  };
}

function reportAi({ ai }: MemoryImage): Omit<ImageReport, "warnings"> {
  if (!ai) return { data: { ai: null }, lines: ["AI: a dump does not hold its registers"] };
  const { registers, tv } = ai;
  const fields = (name: (typeof AI_REGISTERS)[number]): AiFields =>
    decodeAccess(name === "STATUS" ? "read" : "write", name, registers[name], tv);
  const rows = AI_REGISTERS.map((name) => `  ${describeAccess(name, registers[name], fields(name))}`);
  const { sampleRate } = fields("DACRATE");
  return { data: { ai: { ...registers, tv, sampleRate } }, lines: [`AI, on ${tv.toUpperCase()}'s clock:`, ...rows] };
}

function reportLastTask(image: MemoryImage): ImageReport {
  if (image.tasks.length === 0) return { data: { task: null }, lines: ["It holds no audio task."], warnings: [] };
  const { task, warnings } = lastTask(image);
  const { address, listAddress, commandCount, textAddress, dataAddress, signature } = task;
  const kernels = kernelsFor(image.rdram, task);
  const name = (kernels ?? signature)?.name;
  const microcode = kernels ? name : signature ? `another build of ${name}` : "not one that has kernels";
  const run = tryTask(image, task, warnings);
  const commands = (run?.commands ?? []).map(({ words, cycles }) => ({
    words,
    text: run?.microcode && disassembleCommand(...words, run.microcode),
    cycles,
  }));
  const path = kernels ? "kernels" : "instructions";
  const facts = { address, listAddress, commandCount, textAddress, dataAddress, microcode: name ?? null, path };
  const place = address === undefined ? "in DMEM" : `at ${hex(address, 6)}`;
  const time = run ? `, ${run.cycles} cycles (${((1000 * run.cycles) / RSP_CLOCK).toFixed(2)} ms)` : "";
  const lines = [
    `Microcode: ${microcode}, with text at ${hex(textAddress, 6)} and data at ${hex(dataAddress, 6)}`,
    `Path: ${kernels ? "kernels, a command at a time" : "the microcode itself, instruction by instruction"}`,
    `Last audio task, ${place}: ${plural(commandCount, "command")} at ${hex(listAddress, 6)}${time}`,
    ...(commands.length > 0 ? ["", "Index  Cycles  Command"] : []),
    ...commands.map(({ words, cycles }, index) => {
      return `${`${index}`.padStart(5)}  ${`${cycles}`.padStart(6)}  ${describeWords(words, run?.microcode)}`;
    }),
  ];
  return { data: { task: { ...facts, cycles: run?.cycles, commands } }, lines, warnings };
}

/** The rest of the report is worth having even if the game has since written over the list. */
function tryTask({ rdram }: MemoryImage, task: AudioTask, warnings: string[]): TaskRun | undefined {
  try {
    const run = runTask(rdram, task);
    if (run.commands.length === 0) warnings.push("The microcode reads no list, so it has no commands to show");
    return run;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(error.message);
    return undefined;
  }
}

/** The task runs again on memory as the image has it, which is mostly as the task left it. */
export function captureLastTask(image: MemoryImage): { capture: TaskCapture; warnings: string[] } {
  const { task, warnings } = lastTask(image);
  return { capture: runTask(image.rdram, task).capture(`The last audio task of a ${image.format}`), warnings };
}

export function traceLastTask(
  image: MemoryImage,
  filter: TraceFilter,
): { run(sink: EventSink): Steps<void>; warnings: string[] } {
  const { task, warnings } = lastTask(image);
  const { cycles, commands, microcode } = runTask(image.rdram, task);
  function* run(sink: EventSink): Steps<void> {
    const timeline = new Timeline({ tv: "ntsc", frame: () => 0, clock: () => 0 }, sink, filter);
    addCommands(timeline, addTask(timeline, cycles, commands.length), {
      list: image.rdram.subarray(task.listAddress, task.listAddress + commands.length * COMMAND_BYTES),
      commandCycles: commands.map((command) => command.cycles),
      disassemble: (w0, w1) => (microcode ? disassembleCommand(w0, w1, microcode) : describeWords([w0, w1], undefined)),
    });
    yield 1;
  }
  return { run, warnings };
}
