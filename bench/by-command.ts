/** Our RSP's time by command. A clock costs as much as a command, so each kind is timed in lists that hold no other. */

import { formatOf } from "../rsp/microcodes/index.js";
import { rspAlone } from "./contenders.js";
import type { RecordedTask, Workload } from "./recording.js";
import { race } from "./timing.js";

/** These only give later commands their operands, so every list keeps them. */
const SETTER = /^(SET|ENVSETUP|SEGMENT)/;
const SETTERS = "set-up commands";

export interface CommandTime {
  name: string;
  /** Both are for a mean frame. */
  count: number;
  microseconds: number;
}

function keepOnly(task: RecordedTask, keeps: (w0: number) => boolean): RecordedTask {
  const list = task.list.filter((_, i) => keeps(task.list[i & ~1]));
  const patches = [...task.patches, { address: task.listAddress, words: list }];
  return { ...task, list, patches, commandCount: list.length / 2 };
}

/** Slowest first. */
export function timeByCommand({ microcode, tasks }: Workload, rounds: number): CommandTime[] {
  const kindOf = (w0: number): string => {
    const mnemonic = formatOf(microcode, w0)?.mnemonic ?? "UNKNOWN";
    return SETTER.test(mnemonic) ? SETTERS : mnemonic;
  };
  const commands = tasks.flatMap(({ list }) => list.filter((_, i) => i % 2 === 0).map(kindOf));
  const kinds = [...new Set(commands)];
  const listsOf = (kind: string) => tasks.map((task) => keepOnly(task, (w0) => [kind, SETTERS].includes(kindOf(w0))));
  const times = race(new Map(kinds.map((kind) => [kind, rspAlone(listsOf(kind))])), rounds, 0);
  const baseline = times.get(SETTERS) ?? 0;
  return kinds
    .map((name) => ({
      name,
      count: commands.filter((kind) => kind === name).length / tasks.length,
      microseconds: name === SETTERS ? baseline : Math.max(0, (times.get(name) ?? 0) - baseline),
    }))
    .sort((a, b) => b.microseconds - a.microseconds);
}
