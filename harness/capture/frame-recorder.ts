import { type AiAccessKind, type AiRegister, FRAME_BYTES } from "../../ai/registers.js";
import { crc32, viewOf } from "../../common/bytes.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import { formatOf, type Microcode } from "../../rsp/microcodes/index.js";
import type { Machine, Observer } from "../machine.js";
import { readRdram } from "../rdram.js";
import type { AiAccess, FrameRecord, Transfer } from "./capture.js";

/** Turns what a machine does into the frames of a capture. Give it to the machine as its observer. */
export class FrameRecorder implements Observer {
  private readonly ai: AiAccess[] = [];
  private readonly dma: Transfer[] = [];

  onAccess(kind: AiAccessKind, register: AiRegister, value: number): void {
    // The machine enables DMA, and a capture lists only the driver's accesses.
    if (register !== "CONTROL") this.ai.push([kind === "read" ? "r" : "w", register, value]);
  }

  onTransfer(cartAddress: number, ramAddress: number, size: number): void {
    this.dma.push([cartAddress >>> 0, ramAddress >>> 0, size >>> 0]);
  }

  /** Runs one frame of the machine that this recorder observes. */
  recordFrame(machine: Machine): FrameRecord {
    return this.takeFrame(machine, machine.runFrame());
  }

  /** Describes the frame that has just run. */
  protected takeFrame(machine: Machine, hasTask: boolean): FrameRecord {
    const { driver } = machine;
    return {
      frame: machine.state.frame - 1,
      ai: this.ai.splice(0),
      dma: this.dma.splice(0),
      notes: driver.activeVoices(),
      players: driver.enabledPlayers(),
      ...(hasTask ? describeTask(machine) : { task: null }),
    };
  }
}

function describeTask(machine: Machine): Pick<FrameRecord, "task" | "commandBytes" | "sampleBytes"> {
  const { rdram } = machine.rsp;
  const { listAddress, commandCount, outputAddress, samples } = machine.driver.task;
  const commandBytes = readRdram(rdram, listAddress, commandCount * COMMAND_BYTES);
  const sampleBytes = readRdram(rdram, outputAddress, samples * FRAME_BYTES);
  clearPointerTops(commandBytes, machine.rsp.microcode);
  toLittleEndian(sampleBytes);
  const task = {
    commands: commandCount,
    commandsCrc: crc32(commandBytes),
    samples,
    samplesCrc: crc32(sampleBytes),
    cycles: machine.schedule.timing.taskCycles,
  };
  return { task, commandBytes, sampleBytes };
}

/** The top byte of a pointer depends on where the driver was linked, and the RSP ignores it. */
function clearPointerTops(list: Uint8Array, microcode: Microcode): void {
  const view = viewOf(list);
  for (let offset = 0; offset < list.length; offset += COMMAND_BYTES) {
    const format = formatOf(microcode, view.getInt32(offset));
    if (format?.fields.some((field) => field.kind === "rdram")) list[offset + 4] = 0;
  }
}

function toLittleEndian(samples: Uint8Array): void {
  const view = viewOf(samples);
  for (let offset = 0; offset < samples.length; offset += 2) view.setInt16(offset, view.getInt16(offset), true);
}
