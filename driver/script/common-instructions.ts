import type { Core } from "../core.js";
import { s8 } from "../cpu.js";
import type { Execution, Instruction } from "./instruction.js";
import { byte, definer, final, half, ignore, offsetOf, signedByte, variable } from "./instruction.js";
import { Outcome, STACK_DEPTH } from "./script.js";
import { type Channel, type Player, PORT_EMPTY, PORTS } from "./state.js";

/** A pointer to `offset` in the sequence that is being run. */
export function inSequence({ core, script }: Execution, offset: number): number {
  return core.players[script.player].data + offset;
}

/** A pointer to the script that entry `value` of a table of offsets names. */
export function tableEntry(run: Execution, table: number): number {
  const { memory } = run.core;
  const entry = table + 2 * run.script.value;
  return inSequence(run, (memory.u8(entry) << 8) | memory.u8(entry + 1));
}

/** Instructions that index a table do nothing when the value is this. */
export const NO_ENTRY = -1;

export function checkPort(core: Core, port: number): number {
  if (port >= PORTS) core.report("table-overflow", `there is no IO port ${port}: the driver takes other state for it`);
  return port;
}

/** Reading port 0 or 1 empties it. */
export function clearPortAfterRead(ports: Int8Array, port: number): void {
  if (port < 2) ports[port] = PORT_EMPTY;
}

export function halt(subject: Player | Channel, { script }: Execution): void {
  subject.halted = true;
  script.outcome = Outcome.Suspended;
}

const flow = definer<unknown>();
const label = offsetOf("code");
const nearLabel = signedByte("distance", "code");

// Original: AudioSeq_HandleScriptFlowControl (MM: AudioScript_HandleScriptFlowControl)
/** The same in all three levels. */
export const FLOW_INSTRUCTIONS: readonly Instruction<unknown>[] = [
  flow(0xf2, "rbltz", [nearLabel], (_, { script, a }) => {
    if (script.value < 0) script.jump(script.pc + a);
  }),
  flow(0xf3, "rbeqz", [nearLabel], (_, { script, a }) => {
    if (script.value === 0) script.jump(script.pc + a);
  }),
  final(flow(0xf4, "rjump", [nearLabel], (_, { script, a }) => script.jump(script.pc + a))),
  flow(0xf5, "bgez", [label], (_, run) => {
    if (run.script.value >= 0) run.script.jump(inSequence(run, run.a));
  }),
  flow(0xf6, "break", [], (_, { script }) => script.pop()),
  flow(0xf7, "loopend", [], (_, { core, script }) => {
    if (script.depth === 0)
      core.report("stack-misuse", "a loopend has no loop: it is ignored 255 times, and then crashes the game");
    script.endRepeat();
  }),
  flow(0xf8, "loop", [byte("count")], (_, { script, a }) => script.beginRepeat(a)),
  flow(0xf9, "bltz", [label], (_, run) => {
    if (run.script.value < 0) run.script.jump(inSequence(run, run.a));
  }),
  flow(0xfa, "beqz", [label], (_, run) => {
    if (run.script.value === 0) run.script.jump(inSequence(run, run.a));
  }),
  final(flow(0xfb, "jump", [label], (_, run) => run.script.jump(inSequence(run, run.a)))),
  flow(0xfc, "call", [label], (_, run) => {
    if (run.script.depth === STACK_DEPTH)
      run.core.report("stack-misuse", "a fifth nested call overwrites the counts of any loops around it");
    run.script.call(inSequence(run, run.a));
  }),
  flow(0xfd, "delay", [variable("ticks")], (_, { script, a }) => {
    if (a !== 0) script.waitFor(a);
  }),
  flow(0xfe, "delay1", [], (_, { script }) => script.waitFor(1)),
  final(
    flow(0xff, "end", [], (_, { script }) => {
      if (script.depth === 0) script.outcome = Outcome.Ended;
      else script.pc = script.pop();
    }),
  ),
];

const op = definer<Player | Channel>();

/** The same in sequences and channels. */
export const CONTROL_INSTRUCTIONS: readonly Instruction<Player | Channel>[] = [
  op(0xc7, "stseq", [byte("addend"), offsetOf("array")], (_, run) => {
    run.core.memory.set8(inSequence(run, run.b), run.script.value + run.a);
  }),
  op(0xc8, "sub", [byte("value")], (_, { script, a }) => {
    script.value = s8(script.value - a);
  }),
  op(0xc9, "and", [byte("mask")], (_, { script, a }) => {
    script.value = s8(script.value & a);
  }),
  op(0xcc, "ldi", [byte("value")], (_, { script, a }) => {
    script.value = s8(a);
  }),
  op(0xef, "unk_EF", [half("unused"), byte("unused")], ignore),
  op(0xf0, "freenotelist", [], ({ voices }, { core }) => voices.giveAllTo(core.sharedVoices)),
  op(0xf1, "allocnotelist", [byte("voices")], ({ voices }, { core, a }) => voices.reserveFrom(core.sharedVoices, a)),
];
