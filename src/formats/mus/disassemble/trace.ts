import { viewOf } from "../../../../common/bytes.js";
import { STACK_DEPTH } from "../../../../driver/index.js";
import { type CodeKind, DIALECTS, type DialectId, levelOf } from "../dialects.js";
import { type ChannelState, changeMadeBy, freshChannel, Lookahead } from "./channel-state.js";
import { claimEnvelope, claimFilter } from "./data.js";
import { type Instruction, targetOf } from "./decode.js";
import { Layout } from "./layout.js";
import { Probe } from "./probe.js";

interface Visit {
  offset: number;
  kind: CodeKind;
  /** A channel's number stands for the state that its last script left behind. */
  channel?: ChannelState | number;
  /** The calls that led here. */
  depth: number;
}

/** A table that is being read. Nothing says where one ends, so it grows while its entries make sense. */
interface Table {
  start: number;
  next: number;
  /** What its entries lead to after `lookups` further tables. Undefined if they are only loaded as numbers. */
  kind: CodeKind | undefined;
  lookups: number;
  channel?: ChannelState;
}

/** Shared code is followed again for each state that reaches it, up to this many. */
const VISITS_PER_BYTE = 20;
const MAX_LOOKUPS = 3;
const ENTRY_BYTES = 2;

/** Follows scripts from pointer to pointer, and claims the bytes that they run and use. */
export class Tracer {
  readonly probe: Probe;
  private readonly lookahead: Lookahead;
  private readonly visited: string[][] = [];
  private readonly lastStates: ChannelState[] = [];
  private readonly knownTables = new Set<string>();
  private scripts: Visit[] = [];
  private branches: Visit[] = [];
  private tables: Table[] = [];
  private dataClaims: (() => void)[] = [];

  constructor(readonly layout: Layout) {
    this.probe = new Probe(layout);
    this.lookahead = new Lookahead(layout.decoder);
  }

  /** The surest claims come first: code, then envelopes and filters, then one more entry of each table. */
  trace(offset: number, kind: CodeKind, channel?: ChannelState): void {
    this.startScript({ offset, kind, channel });
    while (this.scripts.length + this.tables.length > 0) {
      for (const script of this.scripts) this.followWhole(script);
      for (const claim of this.dataClaims) claim();
      const { tables } = this;
      [this.scripts, this.dataClaims, this.tables] = [[], [], []];
      for (const table of tables) this.grow(table);
    }
  }

  private startScript(script: Omit<Visit, "depth">): void {
    this.layout.markStart(script.offset, levelOf(script.kind));
    this.scripts.push({ ...script, depth: 0 });
  }

  /** Scripts are taken whole and in the order in which they start, since a channel keeps its state between them. */
  private followWhole(script: Visit): void {
    this.branches = [script];
    for (const branch of this.branches) this.follow(branch);
  }

  private branch({ encoding }: Instruction, visit: Visit): void {
    if (encoding.mnemonic === "call" && visit.depth < STACK_DEPTH) this.follow({ ...visit, depth: visit.depth + 1 });
    else this.branches.push(visit);
  }

  private follow({ offset, kind, channel, depth }: Visit): void {
    const { layout } = this;
    let state = typeof channel === "number" ? (this.lastStates[channel] ?? freshChannel(channel)) : channel;
    let signature = signatureOf(kind, state);
    for (let at = offset; layout.contains(at) && this.isNewVisit(at, signature); ) {
      const instruction = layout.decoder.at(at, kind);
      if (!this.claim(at, kind, instruction)) return;
      if (instruction) {
        const before = state;
        this.followPointer(instruction, kind, depth, state);
        state &&= this.runInChannel(instruction, state);
        if (state !== before) signature = signatureOf(kind, state);
        if (instruction.final) return;
      }
      const next = at + (instruction?.size ?? 1);
      if (this.isForeign(next, kind)) {
        layout.oddities.set(at, "runs on");
        return;
      }
      at = next;
    }
  }

  private isNewVisit(offset: number, signature: string): boolean {
    this.visited[offset] ??= [];
    const earlier = this.visited[offset];
    if (earlier.length === VISITS_PER_BYTE || earlier.includes(signature)) return false;
    earlier.push(signature);
    return true;
  }

  /** A script whose last wait outlasts the song needs no end, and then what follows it is not its own. */
  private isForeign(offset: number, kind: CodeKind): boolean {
    const { layout } = this;
    const section = layout.starts.get(offset) ?? "array";
    if (section === "array" || section === levelOf(kind)) return !layout.contains(offset);
    return !layout.decoder.at(offset, kind)?.final;
  }

  private claim(offset: number, kind: CodeKind, instruction: Instruction | undefined): boolean {
    const { layout } = this;
    if (instruction && (layout.holds(instruction) || layout.claim(instruction))) return true;
    if (!instruction) {
      layout.claim({ type: "skipped", section: levelOf(kind), offset, size: 1 });
      if (layout.ownerOf(offset)?.type === "skipped") {
        layout.oddities.set(offset, "undefined opcode");
        return true;
      }
    }
    layout.oddities.set(offset, offset + (instruction?.size ?? 1) > layout.end ? "runs on" : "overlap");
    return false;
  }

  private followPointer(instruction: Instruction, kind: CodeKind, depth: number, state?: ChannelState): void {
    const { layout } = this;
    const { pointer: offset, encoding, values } = instruction;
    if (offset === undefined) return;
    const target = targetOf(instruction);
    if (!layout.contains(offset)) {
      layout.oddities.set(instruction.offset, "outside");
    } else if (encoding.mnemonic.endsWith("ldchan")) {
      this.startScript({ offset, kind: "channel", channel: values[0] });
    } else if (target === instruction.section) {
      this.branch(instruction, { offset, kind, channel: state, depth });
    } else if (target === "layer") {
      this.startScript({ offset, kind: this.layerKind(instruction, state) });
    } else if (target === "envelope" || target === "filter") {
      layout.markStart(offset, target);
      this.dataClaims.push(() => (target === "envelope" ? claimEnvelope : claimFilter)(layout, offset));
    } else {
      layout.markStart(offset, "array");
      if (target === "table" && kind === "sequence") this.useTable(offset, kind, 0);
      if (encoding.mnemonic === "ldseqtoptr") this.usePatchTable(offset, instruction, state);
    }
  }

  /** An entry that is written straight into another instruction's pointer leads where that pointer does. */
  private usePatchTable(start: number, load: Instruction, state: ChannelState | undefined): void {
    const { decoder } = this.layout;
    const store = decoder.at(load.offset + load.size, "channel");
    const patched = store?.encoding.mnemonic === "stptrtoseq" && decoder.at((store.pointer ?? 0) - 1, "channel");
    const target = patched && targetOf(patched);
    if (patched && target === "layer") this.useTable(start, this.layerKind(patched, state), 0);
    else if (target === "channel" || target === "table")
      this.useTable(start, "channel", target === "table" ? 1 : 0, state);
    else this.useTable(start, undefined, 0);
  }

  /** A layer first runs when its channel next waits, so a `noshort` just after `ldlayer` still counts. */
  private layerKind({ offset, size }: Instruction, state: ChannelState | undefined): CodeKind {
    const longNotes = this.lookahead.changeUntil("wait", offset + size).longNotes ?? state?.longNotes;
    return longNotes ? "largeLayer" : "shortLayer";
  }

  /** Starts on any table that the instruction uses, and gives the channel's state after it. */
  private runInChannel(instruction: Instruction, state: ChannelState): ChannelState {
    const { mnemonic } = instruction.encoding;
    const { table, lookups } = state;
    let change = changeMadeBy(instruction);
    if (mnemonic === "dyncall" || (mnemonic === "dyntbllookup" && DIALECTS[this.layout.dialect].lookupJumps)) {
      this.useTable(table, "channel", lookups, state);
    } else if (mnemonic === "dyntbllookup") {
      change = { lookups: Math.min(lookups + 1, MAX_LOOKUPS) };
    } else if (mnemonic === "dynldlayer") {
      this.useTable(table, this.layerKind(instruction, state), lookups);
    } else if (mnemonic === "dyntbltoptr") {
      this.useTable(table, undefined, lookups);
    } else if (mnemonic === "call") {
      change = this.lookahead.changeUntil("end", instruction.pointer ?? -1);
    }
    const after = change ? { ...state, ...change } : state;
    this.lastStates[after.index] = after;
    return after;
  }

  private useTable(start: number, kind: CodeKind | undefined, lookups: number, channel?: ChannelState): void {
    const key = `${start} ${kind} ${lookups}`;
    if (!this.layout.contains(start) || this.knownTables.has(key)) return;
    this.knownTables.add(key);
    this.layout.markStart(start, "table");
    this.tables.push({ start, next: start, kind, lookups, channel });
  }

  private grow(table: Table): void {
    const { layout } = this;
    const { start, next: offset, kind, lookups, channel } = table;
    const pointer = this.nextEntry(table);
    if (pointer === undefined) {
      if (offset === start && kind) layout.oddities.set(start, "empty table");
      return;
    }
    layout.claim({ type: "entry", section: "table", offset, size: ENTRY_BYTES, pointer });
    if (lookups > 0) this.useTable(pointer, kind, lookups - 1, channel);
    else if (kind) this.startScript({ offset: pointer, kind, channel });
    this.tables.push({ ...table, next: offset + ENTRY_BYTES });
  }

  private nextEntry({ start, next, kind, lookups }: Table): number | undefined {
    const { layout } = this;
    const owner = layout.ownerOf(next);
    const isAvailable = owner ? owner.type === "entry" && owner.offset === next : layout.isFree(next, ENTRY_BYTES);
    if (!isAvailable || (next > start && layout.starts.has(next))) return undefined;
    const pointer = viewOf(layout.bytes).getUint16(next);
    // An offset of 0 is padding.
    if (pointer === 0 || !layout.contains(pointer) || (pointer >= start && pointer < next + ENTRY_BYTES))
      return undefined;
    return lookups > 0 || !kind || this.probe.isScript(pointer, kind) ? pointer : undefined;
  }
}

function signatureOf(kind: CodeKind, state: ChannelState | undefined): string {
  return state ? `${state.index} ${state.longNotes} ${state.table} ${state.lookups}` : kind;
}

/** Follows everything that can run when the sequence is played. */
export function traceSequence(bytes: Uint8Array, dialect: DialectId): Tracer {
  const tracer = new Tracer(new Layout(bytes, dialect));
  tracer.trace(0, "sequence");
  return tracer;
}
