import { viewOf } from "../../common/bytes.js";
import { disassembleCommand } from "../../rsp/disassembler.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import type { RspSpan, VoiceNote } from "./events.js";
import type { Timeline } from "./timeline.js";

export interface FinishedList {
  /** Big-endian. */
  list: Uint8Array;
  commandCycles: ArrayLike<number>;
  /** By default as the Zelda64 driver's. */
  disassemble?(w0: number, w1: number): string;
  /** By command. Those of the reverbs and the final mix belong to no voice. */
  owners?: readonly (VoiceNote | undefined)[];
}

/** Adds an event for each command, and shares the task's time out among them by their cycles. */
export function addCommands(timeline: Timeline, task: RspSpan, finished: FinishedList): void {
  const { list, commandCycles, owners, disassemble = disassembleCommand } = finished;
  const view = viewOf(list);
  const clockAt = (cycle: number): number => task.start + Math.floor((cycle * (task.end - task.start)) / task.cycles);
  let elapsed = 0;
  for (let index = 0; index < list.length / COMMAND_BYTES; index++) {
    const words: [number, number] = [view.getUint32(index * COMMAND_BYTES), view.getUint32(index * COMMAND_BYTES + 4)];
    const cycles = commandCycles[index];
    timeline.add({
      kind: "rsp.command",
      index,
      words,
      text: disassemble(...words),
      cycles,
      start: clockAt(elapsed),
      end: clockAt(elapsed + cycles),
      ...owners?.[index],
    });
    elapsed += cycles;
  }
}
