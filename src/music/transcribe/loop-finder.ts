import type { Encoding } from "../../../driver/script/instruction.js";
import { loopCount } from "../../../driver/script/loops.js";
import type { Player } from "../../../driver/script/state.js";
import type { Loop } from "../score.js";
import type { Take } from "./take.js";

/** The instructions that write into the sequence, each with the operand that says where and the bytes written. */
const STORES: Record<string, { operand: number; size: number }> = {
  stseq: { operand: 1, size: 1 },
  stptrtoseq: { operand: 0, size: 2 },
};

/**
 * Finds where a sequence repeats for ever. Turning back is not enough, since a script may count its passes and then go
 * another way: it has to turn back twice with the same registers, ports and rewritten bytes.
 */
export class LoopFinder {
  loop: Loop | undefined;
  /** Times that the song has turned back. */
  turns = 0;
  private lastCount = 0;
  private readonly turnTicks = new Map<string, number>();
  private readonly written = new Set<number>();
  private lastJumps: [number, number] = [Number.NaN, Number.NaN];

  constructor(private readonly take: Take) {}

  noteInstruction({ mnemonic }: Encoding, operands: Int32Array, inSequenceScript: boolean): void {
    if (inSequenceScript && mnemonic === "jump") this.lastJumps = [this.lastJumps[1], this.take.tick];
    const store = STORES[mnemonic];
    for (let index = 0; store && index < store.size; index++) this.written.add(operands[store.operand] + index);
  }

  /** Call after each tick's scripts have run, before the take moves on. */
  endTick(player: Player, readByte: (pointer: number) => number): void {
    const count = loopCount(player);
    const turned = count > this.lastCount;
    this.lastCount = count;
    if (!turned || this.loop) return;
    this.turns++;
    const registers = [player, ...player.channels].map((each) => [
      each.script.value,
      each.transposition,
      ...each.ports,
    ]);
    const bytes = Array.from(this.written, (offset) => readByte(player.data + offset));
    const state = `${player.sequence} ${player.script.next} ${registers} ${bytes}`;
    const before = this.turnTicks.get(state);
    if (before === undefined) this.turnTicks.set(state, this.take.tick);
    else this.loop = this.settle(this.take.tick - before);
  }

  /** A command from the game can change what follows, so earlier turns prove nothing. */
  forget(): void {
    this.turnTicks.clear();
    this.loop = undefined;
  }

  /** The earliest pass that has the same notes as the one just ended. */
  private settle(period: number): Loop {
    // Layers that repeat by themselves can turn later than the sequence script, which marks the loop as written.
    const [earlier, later] = this.lastJumps;
    let start = (later - earlier === period ? later : this.take.tick) - period;
    const notes = this.notesOf(start, period);
    while (start >= period && this.notesOf(start - period, period) === notes) start -= period;
    return { start, end: start + period };
  }

  private notesOf(start: number, period: number): string {
    return this.take.notes
      .filter(({ note }) => note.tick >= start && note.tick < start + period)
      .map(({ channel, note }) => [channel, note.tick - start, note.key, note.velocity, note.patch.program])
      .join(" ");
  }
}
