import { InputError } from "../../../common/errors.js";
import { assemble } from "../mus/assemble/index.js";
import { Remarks } from "../mus/damage.js";
import type { Instruction } from "../mus/disassemble/decode.js";
import type { Item, Layout } from "../mus/disassemble/layout.js";
import { Listing, ODDITIES } from "../mus/disassemble/listing.js";
import { spell } from "../mus/disassemble/spell.js";
import { traceSequence } from "../mus/disassemble/trace.js";
import { rewrite } from "./rules.js";
import { Runtime, STOP_LABEL } from "./runtime.js";

export interface Translation {
  /** A sequence for Ocarina of Time. */
  bytes: Uint8Array;
  /** What could not be carried over, by its offset in the original. */
  warnings: string[];
}

/** Rewrites a sequence of Super Mario 64 so that Ocarina of Time's driver plays the same notes at the same levels. */
export function translateSm64(bytes: Uint8Array): Translation {
  const translator = new Translator(traceSequence(bytes, "sm64").layout);
  const text = translator.text();
  try {
    return { bytes: assemble(text, "oot").bytes, warnings: translator.losses.lines() };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The text is our own, so the one thing that can fail is a pointer that no longer fits.
    throw new InputError(`This sequence of ${bytes.length} bytes grows in translation past what 16-bit offsets reach`);
  }
}

class Translator {
  readonly losses = new Remarks();
  private readonly listing: Listing;
  private readonly runtime: Runtime;
  private readonly rewritten = new Map<Item | undefined, string[]>();

  constructor(private readonly layout: Layout) {
    this.listing = new Listing(layout);
    const instructions = this.listing.items.filter((item) => item.type === "instruction");
    const uses = (mnemonic: string): boolean => instructions.some(({ encoding }) => encoding.mnemonic === mnemonic);
    const runtime = new Runtime({ volume: uses("addvol"), tempo: uses("addtempo") });
    this.runtime = runtime;
    for (const [offset, oddity] of layout.oddities) this.losses.add(offset, ODDITIES[oddity]);
    for (const instruction of instructions) {
      const report = (loss: string): void => this.losses.add(instruction.offset, loss);
      const statements = rewrite(instruction, { runtime, pointer: this.pointerOf(instruction), report });
      if (statements) this.rewritten.set(instruction, statements);
    }
  }

  text(): string {
    const body = this.listing.lines((item) => this.statementsOf(item), false);
    return [...this.runtime.prologue(), ...body, ...this.runtime.routines()].join("\n");
  }

  private pointerOf(item: Item): string {
    return this.layout.contains(item.pointer ?? 0) ? this.listing.pointerOf(item) : STOP_LABEL;
  }

  private statementsOf(item: Item): string[] {
    // Padding would push our own routines out of reach. An `end` stands in, for a script that is cut short here.
    const isPadding =
      item.type === "bytes" && item === this.listing.items.at(-1) && !this.layout.starts.has(item.offset);
    if (isPadding) return [".byte 0xFF"];
    const isCode = item.type === "instruction" || item.type === "skipped";
    const ending = isCode && this.layout.oddities.get(item.offset) === "runs on" ? ["end"] : [];
    // An opcode that means nothing there may mean something here.
    if (item.type === "skipped") return ending;
    if (item.type === "instruction" && !this.canFollow(item)) return ending;
    return [...(this.rewritten.get(item) ?? spell(item, this.layout.bytes, this.pointerOf(item))), ...ending];
  }

  /** Whether the byte that the instruction reads or writes, if any, is the same in the translation. */
  private canFollow({ encoding: { mnemonic }, offset, pointer = -1 }: Instruction): boolean {
    if (mnemonic !== "stseq" && mnemonic !== "ldseq") return true;
    const target = this.layout.ownerOf(pointer);
    const isOpcode = target?.offset === pointer && (target.section === "sequence" || target.section === "channel");
    if (target && target.pointer === undefined && !isOpcode && !this.rewritten.has(target)) return true;
    this.losses.add(offset, `${mnemonic} is left out, because the translation changes the code that it points at`);
    return false;
  }
}
