import { lastIndexWhere } from "../../../common/search.js";
import { type Encoding, loopCount, type Player } from "../../../driver/index.js";
import type { Loop } from "../../data/score.js";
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
  /** The ticks at which the song has turned back. */
  readonly turns: number[] = [];
  /** The ticks of the sequence script's jumps. */
  private readonly jumps: number[] = [];
  private lastCount = 0;
  /** The tick of the first turn in each state. */
  private readonly states = new Map<string, number>();
  private readonly written = new Set<number>();

  constructor(private readonly take: Take) {}

  noteInstruction({ mnemonic }: Encoding, operands: Int32Array, inSequenceScript: boolean): void {
    const { tick } = this.take;
    if (inSequenceScript && mnemonic === "jump" && this.jumps.at(-1) !== tick) this.jumps.push(tick);
    const store = STORES[mnemonic];
    for (let index = 0; store && index < store.size; index++) this.written.add(operands[store.operand] + index);
  }

  /** Call after each tick's scripts have run, before the take moves on. */
  endTick(player: Player, readByte: (pointer: number) => number): void {
    const count = loopCount(player);
    const turned = count > this.lastCount;
    this.lastCount = count;
    if (!turned || this.loop) return;
    this.turns.push(this.take.tick);
    const registers = [player, ...player.channels].map((each) => [
      each.script.value,
      each.transposition,
      ...each.ports,
    ]);
    const bytes = Array.from(this.written, (offset) => readByte(player.data + offset));
    const state = `${player.sequence} ${player.script.pc} ${registers} ${bytes}`;
    const before = this.states.get(state);
    if (before === undefined) this.states.set(state, this.take.tick);
    else this.loop = this.settle(this.take.tick - before);
  }

  /** A command from the game can change what follows, so earlier turns prove nothing. */
  forget(): void {
    this.states.clear();
    this.loop = undefined;
  }

  /** Moves the loop back, turn by turn, for as long as that changes no note. */
  private settle(period: number): Loop {
    // Layers that repeat by themselves can turn later than the sequence script, which marks the loop as written.
    const ends = lastGap(this.jumps) === lastGap(this.turns) ? this.jumps : this.turns;
    let end = ends.findLast((tick) => tick >= period) ?? this.take.tick;
    for (const earlier of ends.slice(0, -1).reverse()) {
      if (earlier < period || this.notesOf(earlier - period, end - period) !== this.notesOf(earlier, end)) break;
      end = earlier;
    }
    return { start: end - period, end };
  }

  private notesOf(start: number, end: number): string {
    const { notes } = this.take;
    const [from, to] = [start, end].map((tick) => lastIndexWhere(notes, ({ note }) => note.tick < tick) + 1);
    return notes
      .slice(from, to)
      .map(({ channel, note }) => [channel, note.tick - start, note.key, note.velocity, note.patch.program])
      .join(" ");
  }
}

function lastGap(ticks: number[]): number {
  return ticks[ticks.length - 1] - ticks[ticks.length - 2];
}
