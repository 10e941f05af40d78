/** Run single tasks of the two kinds of RSP capture, each from fresh memory. */
import { crc32 } from "../../common/bytes.js";
import { type WatchedTask, watchTask } from "../../rsp/accesses.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import { DMEM, IMEM, Processor, type ProcessorObserver } from "../../rsp/processor/processor.js";
import { CommandInterpreter } from "../../rsp/rsp.js";
import type { Task } from "../../rsp/task.js";
import { partOf, RDRAM_BYTES } from "../rdram.js";
import type { ProgramCapture, RspCapture, TaskCapture, TaskRecord } from "./capture.js";

export class ListRunner {
  private readonly rsp: CommandInterpreter;

  constructor(private readonly capture: RspCapture) {
    this.rsp = new CommandInterpreter({ microcode: capture.microcode });
  }

  run(task: number): TaskRecord {
    const loaded = this.load(task);
    const commandCycles = new Uint32Array(loaded.commandCount);
    const cycles = this.rsp.runTask(loaded, commandCycles);
    const resultBytes = partOf(this.rsp.rdram.bytes, this.capture.result).slice();
    return { task, resultCrc: crc32(resultBytes), cycles, commandCycles: [...commandCycles], resultBytes };
  }

  watch(task: number): WatchedTask {
    return watchTask(this.rsp, this.load(task));
  }

  private load(task: number): Task {
    const { listAddress, tasks } = this.capture;
    refilled(this.rsp.rdram.bytes, this.capture).set(tasks[task], listAddress);
    return { microcode: this.rsp.microcode, listAddress, commandCount: tasks[task].length / COMMAND_BYTES };
  }
}

export class ProgramRunner {
  private readonly processor = new Processor({ rdram: { bytes: new Uint8Array(RDRAM_BYTES), layout: "big-endian" } });

  constructor(private readonly capture: ProgramCapture) {}

  run(task: number, observer?: ProcessorObserver): TaskRecord {
    const { processor, capture } = this;
    const ram = refilled(processor.rdram.bytes, capture);
    processor.reset();
    processor.observe(observer);
    processor.writeMemory(IMEM, capture.tasks[task].imem);
    processor.writeMemory(DMEM, capture.tasks[task].dmem);
    const cycles = processor.runProgram();
    const dmem = processor.readMemory(DMEM);
    const resultCrc = capture.result ? crc32(partOf(ram, capture.result)) : 0;
    return { task, dmemCrc: crc32(dmem), resultCrc, cycles, resultBytes: dmem };
  }
}

function refilled(ram: Uint8Array, { memory }: TaskCapture): Uint8Array {
  ram.fill(0);
  for (const { address, bytes } of memory) ram.set(bytes, address);
  return ram;
}
