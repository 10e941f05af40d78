import { crc32 } from "../../common/bytes.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import { Rsp } from "../../rsp/rsp.js";
import { explainFault } from "../fault.js";
import type { RspCapture, TaskRecord } from "./capture.js";

/** Runs each task of an RSP capture, from fresh memory. */
export function* runTasks(capture: RspCapture): Generator<TaskRecord, void> {
  const { listAddress, result } = capture;
  const rsp = new Rsp({ microcode: capture.microcode });
  const ram = rsp.rdram.bytes;
  for (const [task, list] of capture.tasks.entries()) {
    ram.fill(0);
    for (const { address, bytes } of capture.memory) ram.set(bytes, address);
    ram.set(list, listAddress);
    const commandCycles = new Uint32Array(list.length / COMMAND_BYTES);
    let cycles: number;
    try {
      cycles = rsp.run(listAddress, commandCycles.length, commandCycles);
    } catch (error) {
      throw explainFault(error, task, "task");
    }
    const resultBytes = ram.slice(result.address, result.address + result.size);
    yield { task, resultCrc: crc32(resultBytes), cycles, commandCycles: [...commandCycles], resultBytes };
  }
}
