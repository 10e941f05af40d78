/** Traces bytes that a task left wrong back to the command that wrote them, and to the commands that fed it. */
import { viewOf } from "../../common/bytes.js";
import { hex, numbered, plural } from "../../common/text.js";
import type { Span, WatchedCommand } from "../../rsp/accesses.js";
import { disassembleCommand } from "../../rsp/disassembler.js";
import type { Microcode } from "../../rsp/microcodes/index.js";
import { disassembleInstruction } from "../../rsp/processor/disassembler.js";
import { IMEM, type ProcessorObserver } from "../../rsp/processor/processor.js";
import { ADDRESS_MASK } from "../../rsp/processor/state.js";

/** So many are always disassembled. Those further back are only numbered, unless they are suspects. */
const NEAREST_FEEDERS = 24;
const MEMORY_BYTES: Record<Span["memory"], number> = { rdram: 1 << 24, dmem: 0x1000, settings: 0x100 };

/** Two versions of the same part of RDRAM, big-endian and of one length. */
export interface Versions {
  address: number;
  theirs: Uint8Array;
  ours: Uint8Array;
}

/** A command that was the last to write some wrong bytes, and the first of them. */
interface Writer {
  index: number;
  address: number;
}

interface Chain extends Writer {
  feeders: Set<number>;
}

/** The two words of a command, and what they mean if the microcode is known. */
export function describeWords([w0, w1]: readonly number[], microcode: Microcode | undefined): string {
  const words = `${hex(w0, 8).slice(2)} ${hex(w1, 8).slice(2)}`;
  return microcode ? `${words}  ${disassembleCommand(w0, w1, microcode)}` : words;
}

/** Lines that say where the wrong bytes come from. The versions must differ. */
export function describeCulprit(
  commands: readonly WatchedCommand[],
  microcode: Microcode | undefined,
  versions: Versions,
): string[] {
  const { theirs, ours } = versions;
  const wrong = new Uint8Array(ours.length);
  for (let offset = 0; offset < wrong.length; offset++) if (ours[offset] !== theirs[offset]) wrong[offset] = 1;
  const first = versions.address + wrong.indexOf(1);
  const chains = lastWriters(commands, versions.address, wrong).map((writer) => ({
    ...writer,
    feeders: feedersOf(commands, writer),
  }));
  const culprit = chains.find(({ address }) => address === first);
  const earliest = chains.at(-1);
  // A single faulty command feeds every wrong output. Half is enough, as its effect on some may not be traced.
  const isSuspect = (index: number): boolean =>
    2 * chains.filter((chain) => chain.index === index || chain.feeders.has(index)).length >= chains.length;
  const named = (index: number): string => `command ${index}: ${describeWords(commands[index].words, microcode)}`;
  const describe = (heading: string, chain: Chain): string[] => {
    const feeders = [...chain.feeders];
    const showsSuspects = chain === (culprit ?? earliest);
    const shown = feeders.filter((index, row) => row < NEAREST_FEEDERS || (showsSuspects && isSuspect(index)));
    const rest = feeders.filter((index) => !shown.includes(index));
    return [
      `${heading} ${named(chain.index)}`,
      ...shown.map((index, row) => `  ${row === 0 ? "fed by" : "      "} ${named(index)}`),
      ...(rest.length > 0 ? [`         and ${numbered("command", rest)}`] : []),
    ];
  };
  return [
    ...(culprit ? describe("written by", culprit) : [`no command writes to ${hex(first, 6)}`]),
    ...(earliest && earliest !== culprit
      ? describe(`the earliest wrong output is at ${hex(earliest.address, 6)}, from`, earliest)
      : []),
  ];
}

/** Takes all memory as 16-bit samples, which nearly all that a task writes is. */
export function describeError(theirs: Uint8Array, ours: Uint8Array): string {
  const [a, b] = [viewOf(theirs), viewOf(ours)];
  let [count, first, largest] = [0, 0, 0];
  for (let offset = 0; offset + 1 < ours.length; offset += 2) {
    const error = Math.abs(a.getInt16(offset) - b.getInt16(offset));
    if (error === 0) continue;
    count++;
    first ||= error;
    largest = Math.max(largest, error);
  }
  if (count === 0) return "error: only the last byte differs";
  const level = `${(20 * Math.log10(largest / 0x8000)).toFixed(0)} dBFS`;
  if (count === 1) return `error: 1 sample differs, by ${first} (${level})`;
  return `error: ${plural(count, "sample")} differ, the first by ${first} and the worst by ${largest} (${level})`;
}

/** Latest first. Clears from `wrong` each byte that it accounts for. */
function lastWriters(commands: readonly WatchedCommand[], base: number, wrong: Uint8Array): Writer[] {
  const writers: Writer[] = [];
  for (let index = commands.length - 1; index >= 0; index--) {
    let address = Infinity;
    for (const { memory, start, end } of commands[index].writes) {
      if (memory !== "rdram") continue;
      const from = Math.max(start, base);
      const written = wrong.subarray(from - base, Math.max(0, end - base));
      const offset = written.indexOf(1);
      if (offset >= 0) address = Math.min(address, from + offset);
      written.fill(0);
    }
    if (address < Infinity) writers.push({ index, address });
  }
  return writers;
}

/** Every command whose work went into that byte, latest first. */
function feedersOf(commands: readonly WatchedCommand[], writer: Writer): Set<number> {
  const needed = {
    rdram: new Uint8Array(MEMORY_BYTES.rdram),
    dmem: new Uint8Array(MEMORY_BYTES.dmem),
    settings: new Uint8Array(MEMORY_BYTES.settings),
  };
  const partOf = ({ memory, start, end }: Span): Uint8Array => needed[memory].subarray(start, end);
  needed.rdram[writer.address] = 1;
  const feeders = new Set<number>();
  for (let index = writer.index; index >= 0; index--) {
    const { reads, writes } = commands[index];
    if (!writes.some((span) => partOf(span).includes(1))) continue;
    if (index < writer.index) feeders.add(index);
    const copy = copyOf(commands[index]);
    const copied = copy && partOf(copy.to).slice();
    for (const span of writes) partOf(span).fill(0);
    for (const span of reads) {
      const part = partOf(span);
      if (copied && span === copy.from) part.set(part.map((wanted, offset) => wanted | copied[offset]));
      else part.fill(1);
    }
  }
  return feeders;
}

/** A load or a save only moves bytes, so just the wrong ones are followed through it. */
function copyOf({ reads, writes }: WatchedCommand): { from: Span; to: Span } | undefined {
  const [transfer, ...others] = [...reads, ...writes].filter(({ memory }) => memory === "rdram");
  if (!transfer || others.length > 0) return undefined;
  const saves = writes.includes(transfer);
  const size = transfer.end - transfer.start;
  const buffer = (saves ? reads : writes).find(({ memory, start, end }) => memory === "dmem" && end - start === size);
  return buffer && (saves ? { from: buffer, to: transfer } : { from: transfer, to: buffer });
}

/** For a program, which has no commands: watches for the last instruction or transfer to write one byte of DMEM. */
export class LastStore implements ProcessorObserver {
  description: string;
  private instruction = { pc: 0, word: 0, cycle: 0 };

  constructor(private readonly address: number) {
    this.description = `nothing writes to ${hex(address, 3)}`;
  }

  onInstruction(pc: number, word: number, cycle: number, bubbles: number): void {
    this.instruction = { pc, word, cycle: cycle + bubbles };
  }

  onAccess(store: boolean, address: number, bytes: number): void {
    if (!store || !this.isWithin(address, bytes)) return;
    const { pc, word, cycle } = this.instruction;
    this.description = `written by ${hex(pc, 3)}: ${disassembleInstruction(word, pc)}, in cycle ${cycle}`;
  }

  onTransfer(toRdram: boolean, spAddress: number, rdramAddress: number, bytes: number): void {
    if (toRdram || spAddress & IMEM || !this.isWithin(spAddress, bytes)) return;
    this.description = `written by a DMA from RDRAM ${hex(rdramAddress, 6)}, in cycle ${this.instruction.cycle}`;
  }

  private isWithin(start: number, bytes: number): boolean {
    return ((this.address - start) & ADDRESS_MASK) < bytes;
  }
}
