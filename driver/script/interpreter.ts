import { hex } from "../../common/text.js";
import type { Core } from "../core.js";
import { DriverFault } from "../fault.js";
import { type ByteSource, MAX_OPERANDS, readOperands } from "./codec.js";
import type { Execution, InstructionSet } from "./instruction.js";
import { NOT_BEGUN, Outcome, Script } from "./script.js";
import type { Player } from "./state.js";

/** Fetches and runs instructions for all three levels of script. */
export class Interpreter implements Execution, ByteSource {
  script = new Script();
  a = 0;
  b = 0;
  c = 0;
  readonly operands = new Int32Array(MAX_OPERANDS);
  /** Instructions that may still run before the scripts are taken to be stuck. */
  instructionsLeft = 0;

  constructor(readonly core: Core) {}

  // Original: AudioSeq_ScriptReadU8 (MM: AudioScript_ScriptReadU8)
  nextByte(): number {
    return this.core.memory.u8(this.script.pc++);
  }

  /** Runs `script` until it waits, ends or plays, and gives the `Outcome`. */
  run<Subject>(set: InstructionSet<Subject>, subject: Subject, script: Script, player: Player): number {
    const { core, operands } = this;
    this.script = script;
    core.focus = script;
    script.outcome = Outcome.Running;
    do {
      this.moveTo(script.pc - player.data, player);
      const firstByte = this.nextByte();
      const instruction = set[firstByte];
      if (instruction === undefined) continue;
      readOperands(instruction, firstByte, this, operands);
      core.observer.instruction?.(script, instruction, operands);
      this.a = operands[0];
      this.b = operands[1];
      this.c = operands[2];
      instruction.effect(subject, this);
    } while (script.outcome === Outcome.Running);
    return script.outcome;
  }

  private moveTo(offset: number, player: Player): void {
    if (--this.instructionsLeft < 0) {
      throw new DriverFault("never-yields", "the script never yields: it runs on without a delay, a note or an end");
    }
    const { script } = this;
    const inside = offset >= 0 && offset < player.dataSize;
    if (inside) script.offset = offset;
    else if (!script.strayed) this.leaveSequence(offset, player);
    script.strayed = !inside;
  }

  /** Some published songs send a part into the zeros of their cache, where it is merely silent. */
  private leaveSequence(offset: number, { data, dataSize }: Player): void {
    const { script, core } = this;
    const verb = script.offset === NOT_BEGUN ? "is started at" : "goes to";
    if (script.offset === NOT_BEGUN) script.offset = offset;
    const message = `the script ${verb} ${hex(offset, 4)}, outside its sequence of ${hex(dataSize)} bytes`;
    const harmless = script.channel >= 0 && core.heap.blockAt(script.pc) === core.heap.blockAt(data);
    if (!harmless && !core.followsStrayScripts) throw new DriverFault("bad-address", message);
    core.report("outside-sequence", message);
  }
}
