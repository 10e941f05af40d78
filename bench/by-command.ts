/** Our RSP's time by command. A clock costs as much as a command, so each kind is timed in lists that hold no other. */

import { Opcode, opcodeOf } from "../rsp/encoding.js";
import { formatOf, MICROCODES } from "../rsp/microcodes/index.js";
import { rspAlone } from "./contenders.js";
import type { RecordedTask } from "./recording.js";
import { race } from "./timing.js";

/** These only give later commands their operands, so every list keeps them. */
const SETTERS: readonly number[] = [Opcode.SetBuffers, Opcode.SetLoop, Opcode.SetRamps, Opcode.SetVolumes];
const SETTERS_NAME = "set-up commands";

export interface CommandTime {
  name: string;
  /** Both are for a mean frame. */
  count: number;
  microseconds: number;
}

function keepOnly(task: RecordedTask, opcodes: readonly number[]): RecordedTask {
  const list = task.list.filter((_, i) => opcodes.includes(opcodeOf(task.list[i & ~1])));
  const patches = [...task.patches, { address: task.listAddress, words: list }];
  return { ...task, list, patches, commandCount: list.length / 2 };
}

/** Slowest first. */
export function timeByCommand(tasks: readonly RecordedTask[], rounds: number): CommandTime[] {
  const opcodes = tasks.flatMap(({ list }) => list.filter((_, i) => i % 2 === 0).map(opcodeOf));
  const kinds = [...new Set(opcodes)]
    .filter((opcode) => !SETTERS.includes(opcode))
    .map((opcode) => ({ name: formatOf(MICROCODES.oot, opcode << 24)?.mnemonic ?? String(opcode), members: [opcode] }))
    .concat({ name: SETTERS_NAME, members: [...SETTERS] });
  const contenders = kinds.map(
    ({ name, members }) => [name, rspAlone(tasks.map((task) => keepOnly(task, [...SETTERS, ...members])))] as const,
  );
  const times = race(new Map(contenders), rounds, 0);
  const baseline = times.get(SETTERS_NAME) ?? 0;
  return kinds
    .map(({ name, members }) => ({
      name,
      count: opcodes.filter((opcode) => members.includes(opcode)).length / tasks.length,
      microseconds: name === SETTERS_NAME ? baseline : Math.max(0, (times.get(name) ?? 0) - baseline),
    }))
    .sort((a, b) => b.microseconds - a.microseconds);
}
