// Super Mario 64 ticks 240 times a second, and Ocarina of Time 180. A song that is too fast for the latter is given
// fewer, longer ticks, so that it keeps its speed.

import { STACK_DEPTH } from "../../../driver/index.js";
import type { Instruction } from "../mus/disassemble/decode.js";
import type { Layout } from "../mus/disassemble/layout.js";
import { Listing } from "../mus/disassemble/listing.js";
import { spell, statement } from "../mus/disassemble/spell.js";

/** In beats a minute. */
export const MAX_TEMPO = 224;
const MAX_SM64_TEMPO = 299;
export const DEFAULT_TEMPO = 120;

/** More instructions than fit in a sequence. */
const MAX_STEPS = 0x10000;

/** A jump back over this many ticks repeats the song. It may be a tick off, or each rounding would need its own copy. */
const SHORTEST_SONG_LOOP = 192;

/** Where these lead, or what they read, cannot be known without running the song. */
const COMPUTED = ["dyncall", "dynldlayer", "dyntbl", "stseq", "ldseq"];

/** `ticks` new ticks take the place of `per` old ones. `per` divides a beat's 48, so that bars stay whole. */
type Ratio = readonly [ticks: number, per: number];

const UNSCALED: Ratio = [1, 1];
const RATIOS: readonly Ratio[] = [2, 3, 4, 6, 8].map((per) => [per - 1, per]);

/** All that decides what a script does from here on. Code is written out once for each state that reaches it. */
interface State {
  readonly offset: number;
  /** Where each call returns, or where each loop starts and how many passes it has left. */
  readonly stack: readonly (readonly [offset: number, passes?: number])[];
  /** The time that rounding has left over, in `per`ths of a new tick. */
  readonly remainder: number;
  /** The old ticks so far, which is no part of the state's identity. */
  readonly elapsed: number;
  /** The lengths that a layer remembers, and a sequence's tempo. */
  readonly lastLength?: number;
  readonly shortLength?: number;
  readonly tempo?: number;
}

/** The sequence as text with every length and tempo scaled, or undefined if that is not needed or cannot be done. */
export function retimed(layout: Layout): string | undefined {
  const listing = new Listing(layout);
  const code = listing.items.filter((item) => item.type === "instruction");
  const mayBeFast = ({ encoding: { mnemonic }, values }: Instruction): boolean =>
    mnemonic === "addtempo" || (mnemonic === "tempo" && values[0] > MAX_TEMPO);
  if (!code.some(mayBeFast) || code.some(({ encoding }) => COMPUTED.includes(encoding.mnemonic))) return undefined;
  const survey = new Unroller(layout, listing, UNSCALED);
  if (!survey.run() || Math.max(...survey.tempos) <= MAX_TEMPO) return undefined;
  const unroller = new Unroller(layout, listing, bestRatio([...survey.tempos], [...survey.lengths]));
  if (!unroller.run()) return undefined;
  const data = listing.lines((item) => (item.type === "instruction" ? [] : spell(item, layout.bytes, "0")), false);
  return [...unroller.lines, ...data].join("\n");
}

/** The ratio with the least error. A tempo that is 0.1% off counts about as much as having to round lengths. */
function bestRatio(tempos: number[], lengths: number[]): Ratio {
  const cost = ([ticks, per]: Ratio): number => {
    const scaled = tempos.map((tempo) => (tempo * ticks) / per);
    if (Math.max(...scaled) > MAX_TEMPO) return Number.POSITIVE_INFINITY;
    const error = Math.max(...scaled.map((tempo) => Math.abs(Math.round(tempo) - tempo) / Math.max(tempo, 1)));
    return 1000 * error + (lengths.every((length) => length % per === 0) ? 0 : per / ticks);
  };
  return RATIOS.reduce((best, ratio) => (cost(ratio) < cost(best) ? ratio : best));
}

/**
 * Follows every script and writes it out straight, with calls and loops in full. Each length is then rounded by the time
 * since the song began, so that the parts cannot drift apart.
 */
class Unroller {
  readonly lines: string[] = [];
  readonly tempos = new Set<number>();
  readonly lengths = new Set<number>();
  /** Only `addtempo` reads the tempo. Without one it is left out of the state, so that a loop is not written twice. */
  private readonly addsTempo: boolean;
  private readonly labels = new Map<string, string>();
  /** The state in which the sequence script first came to each offset. */
  private readonly firstVisits = new Map<number, State>();
  private readonly written = new Set<string>();
  private readonly starts: State[] = [{ offset: 0, stack: [], remainder: 0, elapsed: 0, tempo: DEFAULT_TEMPO }];

  constructor(
    private readonly layout: Layout,
    private readonly listing: Listing,
    private readonly ratio: Ratio,
  ) {
    this.addsTempo = listing.items.some((item) => item.type === "instruction" && item.encoding.mnemonic === "addtempo");
  }

  /** False if the result would be too long. */
  run(): boolean {
    this.lines.push(statement("tempo", this.scaledTempo(DEFAULT_TEMPO)));
    for (const start of this.starts) {
      let state: State | undefined = start;
      if (this.written.has(this.labelOf(start))) continue;
      while (state) {
        const label = this.labelOf(state);
        if (this.labels.size > MAX_STEPS) return false;
        if (this.written.has(label)) {
          this.lines.push(statement("jump", label));
          break;
        }
        this.written.add(label);
        state = this.step(state, label);
      }
    }
    return true;
  }

  private labelOf({ offset, stack, remainder, lastLength, shortLength, tempo }: State): string {
    const key = [offset, remainder, lastLength, shortLength, tempo, stack.join(" ")].join();
    const label = this.labels.get(key) ?? `step_${this.labels.size}`;
    this.labels.set(key, label);
    return label;
  }

  /** Writes what one instruction becomes, and gives the state after it unless the script ends. */
  private step(state: State, label: string): State | undefined {
    const item = this.layout.ownerOf(state.offset);
    if (item?.type !== "instruction" || item.offset !== state.offset) {
      this.lines.push(`${label}:`, ...(item?.type === "skipped" ? [] : [".layer", "end"]));
      return item?.type === "skipped" ? { ...state, offset: state.offset + 1 } : undefined;
    }
    this.lines.push(`.${item.section} ${label}`);
    if (item.section === "sequence" && !this.firstVisits.has(item.offset)) this.firstVisits.set(item.offset, state);
    const next = { ...state, offset: item.offset + item.size };
    return /^(end|call|jump|loop|loopend|break)$/.test(item.encoding.mnemonic)
      ? this.followFlow(item, next)
      : this.rescale(item, next);
  }

  private followFlow({ encoding: { mnemonic }, pointer = 0, values }: Instruction, next: State): State | undefined {
    const { stack } = next;
    const [below, [offset, passes = 1] = [0]] = [stack.slice(0, -1), stack.at(-1)];
    const pushes = mnemonic === "call" || mnemonic === "loop";
    if (mnemonic === "jump") {
      const earlier = this.firstVisits.get(pointer);
      const repeatsSong = earlier && next.elapsed - earlier.elapsed >= SHORTEST_SONG_LOOP;
      return { ...next, offset: pointer, remainder: repeatsSong ? earlier.remainder : next.remainder };
    }
    if (stack.length === (pushes ? STACK_DEPTH : 0)) return void this.lines.push("end");
    if (mnemonic === "call") return { ...next, offset: pointer, stack: [...stack, [next.offset]] };
    if (mnemonic === "loop") return { ...next, stack: [...stack, [next.offset, values[0] || 0x100]] };
    if (mnemonic === "loopend" && passes > 1) return { ...next, offset, stack: [...below, [offset, passes - 1]] };
    return { ...next, offset: mnemonic === "end" ? offset : next.offset, stack: below };
  }

  private rescale(item: Instruction, next: State): State | undefined {
    const { mnemonic } = item.encoding;
    const [first, second, ...rest] = item.values;
    const { lastLength = 0, shortLength = 0, tempo = 0 } = next;
    const note = (word: string, length: number, ...operands: number[]): State =>
      this.wait({ ...next, lastLength: mnemonic === "shortdv" ? lastLength : length }, length, (ticks) =>
        statement(word, first, ticks, ...operands),
      );
    switch (mnemonic) {
      case "delay":
      case "delay1":
      case "ldelay":
        return this.wait(next, first ?? 1, (ticks) => statement(mnemonic.replace("1", ""), ticks), false);
      case "notedvg":
      case "notedv":
      case "shortdvg":
        return note(mnemonic, second, ...rest);
      case "notevg":
        return note("notedvg", lastLength, second, ...rest);
      case "shortdv":
      case "shortvg":
        return note("shortdvg", mnemonic === "shortdv" ? shortLength : lastLength);
      case "shortdelay":
        return { ...next, shortLength: first };
      case "tempo":
      case "addtempo": {
        const bpm = Math.max(0, Math.min(MAX_SM64_TEMPO, mnemonic === "tempo" ? first : tempo + first));
        this.lines.push(statement("tempo", this.scaledTempo(bpm)));
        return this.addsTempo ? { ...next, tempo: bpm } : next;
      }
      default:
        this.lines.push(...spell(item, this.layout.bytes, this.pointerOf(item, next)));
        return item.final ? undefined : next;
    }
  }

  private pointerOf(item: Instruction, next: State): string {
    const { pointer: offset, encoding } = item;
    const target = encoding.operands.at(-1)?.target;
    const isScript = target === "code" || target === "channel" || target === "layer";
    if (offset === undefined || !isScript) return this.listing.pointerOf(item);
    const start =
      target === "code" ? { ...next, offset } : { offset, stack: [], remainder: next.remainder, elapsed: 0 };
    this.starts.push(start);
    return this.labelOf(start);
  }

  /** A note that would round to nothing borrows a tick from what follows. */
  private wait(state: State, length: number, write: (ticks: number) => string, isNote = true): State {
    const [scale, per] = this.ratio;
    const taken = Math.max(1, length);
    const time = state.remainder + taken * scale;
    const ticks = Math.max(isNote && time > -per ? 1 : 0, Math.round(time / per));
    this.lengths.add(taken);
    if (ticks > 0) this.lines.push(write(Math.min(ticks, 0x7fff)));
    return { ...state, remainder: time - ticks * per, elapsed: state.elapsed + taken };
  }

  private scaledTempo(bpm: number): number {
    const [scale, per] = this.ratio;
    this.tempos.add(bpm);
    return Math.round((bpm * scale) / per);
  }
}
