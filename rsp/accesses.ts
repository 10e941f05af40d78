/** What each command of a task reads and writes, for tracing a wrong byte back to the commands that made it. */

import { formatOf, type Operands, operandsOf, type Usage } from "./microcodes/microcode.js";
import type { CommandInterpreter } from "./rsp.js";
import { DMEM_BYTES, type Task } from "./task.js";

/**
 * Spans of RDRAM are exact. Those of DMEM are the command's buffers, without what its loop reads ahead. Each setting
 * that one command leaves for another, such as the buffers of a `SETBUFF`, has one address in `settings`.
 */
export interface Span {
  memory: "rdram" | "dmem" | "settings";
  start: number;
  end: number;
}

export interface WatchedCommand {
  words: [number, number];
  cycles: number;
  reads: Span[];
  writes: Span[];
}

export interface WatchedTask {
  cycles: number;
  commands: WatchedCommand[];
}

/** Adds the bytes from `address` on, which wrap round the end of DMEM. */
function addDmem(spans: Span[], address: number, bytes: number): void {
  const start = address & (DMEM_BYTES - 1);
  const end = start + Math.min(bytes, DMEM_BYTES);
  if (bytes > 0) spans.push({ memory: "dmem", start, end: Math.min(end, DMEM_BYTES) });
  if (end > DMEM_BYTES) spans.push({ memory: "dmem", start: 0, end: end - DMEM_BYTES });
}

type Settings = Map<string, { span: Span; operands: Operands }>;

/** Gathers the spans of one command. */
class Accesses implements Usage {
  readonly reads: Span[] = [];
  readonly writes: Span[] = [];

  constructor(private readonly settings: Settings) {}

  read(dmem: number, bytes: number): void {
    addDmem(this.reads, dmem, bytes);
  }

  write(dmem: number, bytes: number): void {
    addDmem(this.writes, dmem, bytes);
  }

  update(dmem: number, bytes: number): void {
    this.read(dmem, bytes);
    this.write(dmem, bytes);
  }

  set(name: string, operands: Operands): void {
    const start = this.settings.get(name)?.span.start ?? this.settings.size;
    const span: Span = { memory: "settings", start, end: start + 1 };
    this.settings.set(name, { span, operands });
    this.writes.push(span);
  }

  get(name: string): Partial<Operands> {
    const setting = this.settings.get(name);
    if (setting) this.reads.push(setting.span);
    return setting?.operands ?? {};
  }
}

/**
 * Runs a task, more slowly than usual. `beforeTransfer` hears of each span of RDRAM just before a command reads or
 * writes it, so that a caller can keep the old bytes. Fetching the list counts as no command's transfer.
 * @throws RspError as the interpreter does.
 */
export function watchTask(
  interpreter: CommandInterpreter,
  task: Task,
  beforeTransfer?: (span: Span, writes: boolean) => void,
): WatchedTask {
  const commands: WatchedCommand[] = [];
  const settings: Settings = new Map();
  let accesses = new Accesses(settings);
  let transfers: [toRdram: boolean, dmem: number, bytes: number][] = [];
  const cycles = interpreter.watch(task, {
    transfer(toRdram, dmem, start, bytes) {
      transfers.push([toRdram, dmem, bytes]);
      const span: Span = { memory: "rdram", start, end: Math.min(start + bytes, interpreter.rdram.bytes.length) };
      if (span.end <= start) return;
      beforeTransfer?.(span, toRdram);
      (toRdram ? accesses.writes : accesses.reads).push(span);
    },
    command(_index, commandCycles, w0, w1) {
      const format = formatOf(task.microcode, w0);
      if (format?.effect) format.effect(operandsOf(format, w0, w1), accesses);
      else for (const [toRdram, dmem, bytes] of transfers) accesses[toRdram ? "read" : "write"](dmem, bytes);
      const { reads, writes } = accesses;
      commands.push({ words: [w0 >>> 0, w1 >>> 0], cycles: commandCycles, reads, writes });
      accesses = new Accesses(settings);
      transfers = [];
    },
  });
  return { cycles, commands };
}
