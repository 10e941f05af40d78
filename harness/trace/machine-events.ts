import { decodeAccess, FRAME_BYTES } from "../../ai/registers.js";
import { type AudioThread, RUNAWAY_COMMANDS } from "../../driver/index.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import { transferCycles } from "../cartridge.js";
import type { Machine, MachineObserver } from "../machine.js";
import { readRdram } from "../rdram.js";
import type { FrameTiming } from "../schedule.js";
import { describeCommand } from "./driver-events.js";
import { addCommands } from "./task-events.js";
import type { Timeline } from "./timeline.js";
import type { VoiceOwners } from "./voice-owners.js";

/** Hooks that put what the hardware does on the timeline. `running` is not asked before the first frame. */
export function machineHooks(timeline: Timeline, owners: VoiceOwners, running: () => Machine): MachineObserver {
  return {
    commandCycles: new Uint32Array(RUNAWAY_COMMANDS + 1),
    onAccess(access, register, value): void {
      const fields = decodeAccess(access, register, value, timeline.time.tv);
      timeline.add({ kind: `ai.${access}`, register, value, fields });
    },
    onInterrupt(raised): void {
      if (raised) timeline.add({ kind: "ai.interrupt", ...running().ai.playing });
    },
    onUnderrun: () => timeline.add({ kind: "ai.underrun" }),
    onCommand: (command) => timeline.add(describeCommand("command.sent", command)),
    onTransfer(cart, address, bytes): void {
      const cartAddress = cart >>> 0;
      timeline.add({ kind: "transfer", cartAddress, address, bytes, cycles: transferCycles(cartAddress, bytes) });
    },
    onTask: (task, timing) => addTask(timeline, owners, running(), task, timing),
  };
}

function addTask(
  timeline: Timeline,
  voices: VoiceOwners,
  { rsp, observer }: Machine,
  { listAddress, commandCount, outputAddress, samples }: AudioThread["task"],
  { taskCycles, taskStart, taskEnd, load, late }: Readonly<FrameTiming>,
): void {
  const span = { cycles: taskCycles, start: taskStart, end: taskEnd };
  const output = { address: outputAddress, bytes: samples * FRAME_BYTES };
  timeline.add({ kind: "rsp.task", commands: commandCount, ...span, load, late, output });
  const owners = voices.take();
  if (!timeline.wants("rsp.command")) return;
  const list = readRdram(rsp.rdram, listAddress, commandCount * COMMAND_BYTES);
  addCommands(timeline, span, { list, commandCycles: observer.commandCycles as Uint32Array, owners });
}
