/** Run single tasks of the two kinds of RSP capture, each from fresh memory. */
import { crc32 } from "../../common/bytes.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import { DMEM, IMEM, Processor, type ProcessorObserver } from "../../rsp/processor/processor.js";
import { Rsp } from "../../rsp/rsp.js";
import {
  type ProgramCapture,
  type Range,
  RDRAM_BYTES,
  type RspCapture,
  type TaskCapture,
  type TaskRecord,
} from "./capture.js";

export class ListRunner {
  private readonly rsp: Rsp;

  constructor(private readonly capture: RspCapture) {
    this.rsp = new Rsp({ microcode: capture.microcode });
  }

  run(task: number): TaskRecord {
    const { listAddress, result, tasks } = this.capture;
    const ram = refilled(this.rsp.rdram.bytes, this.capture);
    ram.set(tasks[task], listAddress);
    const commandCycles = new Uint32Array(tasks[task].length / COMMAND_BYTES);
    const cycles = this.rsp.run(listAddress, commandCycles.length, commandCycles);
    const resultBytes = partOf(ram, result).slice();
    return { task, resultCrc: crc32(resultBytes), cycles, commandCycles: [...commandCycles], resultBytes };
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

function partOf(ram: Uint8Array, { address, size }: Range): Uint8Array {
  return ram.subarray(address, address + size);
}
