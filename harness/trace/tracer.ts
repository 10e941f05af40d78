import { decodeAccess, FRAME_BYTES } from "../../ai/registers.js";
import type { TvType } from "../../ai/timing.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import { transferCycles } from "../cartridge.js";
import { type FontLabels, withGameFont } from "../diagnostics/sounds.js";
import type { Machine, Observer } from "../machine.js";
import { readRdram } from "../rdram.js";
import { describeCommand, driverHooks } from "./driver-events.js";
import type { EventSink } from "./events.js";
import { addCommands } from "./task-events.js";
import { describeFault, Timeline, type TraceFilter } from "./timeline.js";
import { VoiceOwners } from "./voice-owners.js";

/** An observer that hands each event to `sink` as it happens. It remembers notes, so make a new one after a restore. */
export function tracer(sink: EventSink, filter?: TraceFilter, labels: FontLabels = {}): Observer {
  let machine: Machine;
  const owners = new VoiceOwners();
  const time = {
    get tv(): TvType {
      return machine.scenario.tv;
    },
    frame: () => machine.state.frame,
    clock: () => machine.ai.clock,
  };
  const timeline = new Timeline(time, sink, filter);
  return {
    ...driverHooks(timeline, owners, labels),
    onAttach(observed): void {
      machine = observed;
      for (const voice of machine.driver?.voices ?? []) owners.started(voice);
    },
    onFault(fault): void {
      const event = describeFault(fault);
      timeline.add({ ...event, message: withGameFont(event.message, labels) });
    },
    onAccess(access, register, value): void {
      const fields = decodeAccess(access, register, value, timeline.time.tv);
      timeline.add({ kind: `ai.${access}`, register, value, fields });
    },
    onInterrupt(raised): void {
      if (raised) timeline.add({ kind: "ai.interrupt", ...machine.ai.playing });
    },
    onUnderrun: () => timeline.add({ kind: "ai.underrun" }),
    onCommand: (command) => timeline.add(describeCommand("command.sent", machine.scenario.game, command)),
    command: (_, command) => timeline.add(describeCommand("command.run", machine.scenario.game, command)),
    onTransfer(cart, address, bytes): void {
      const cartAddress = cart >>> 0;
      timeline.add({ kind: "transfer", cartAddress, address, bytes, cycles: transferCycles(cartAddress, bytes) });
    },
    onTask({ listAddress, commandCount, outputAddress, samples }, timing, commandCycles): void {
      const { taskCycles, taskStart, taskEnd, load, late } = timing;
      const span = { cycles: taskCycles, start: taskStart, end: taskEnd };
      const output = { address: outputAddress, bytes: samples * FRAME_BYTES };
      timeline.add({ kind: "rsp.task", commands: commandCount, ...span, load, late, output });
      const notes = owners.take();
      if (!timeline.wants("rsp.command")) return;
      const list = readRdram(machine.rsp.rdram, listAddress, commandCount * COMMAND_BYTES);
      addCommands(timeline, span, { list, commandCycles, owners: notes });
    },
  };
}
