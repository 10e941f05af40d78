import { InputError } from "../../../common/errors.js";
import { lastIndexWhere } from "../../../common/search.js";
import type { GameId } from "../../../driver/index.js";
import type { Song, SourceListing } from "../../data/song.js";
import { readBareSequence, type SequenceOptions } from "../containers/bare.js";
import { type Assembly, assemble } from "../mus/assemble/index.js";
import { Remarks } from "../mus/damage.js";
import type { DialectId } from "../mus/dialects.js";
import type { Instruction } from "../mus/disassemble/decode.js";
import type { Item, Layout } from "../mus/disassemble/layout.js";
import { Listing, ODDITIES } from "../mus/disassemble/listing.js";
import { spell } from "../mus/disassemble/spell.js";
import { traceSequence } from "../mus/disassemble/trace.js";
import { retimed } from "./retime.js";
import { rewrite, TOO_FAST } from "./rules.js";
import { Runtime, STOP_LABEL } from "./runtime.js";

const TARGET: GameId = "oot";

export interface Translation {
  /** A sequence for Ocarina of Time. */
  bytes: Uint8Array;
  /** What could not be carried over, by its offset in the original. */
  warnings: string[];
  source?: SourceListing;
}

export const NOT_ITS_OWN_SOUND =
  "This Super Mario 64 sequence is translated for the Zelda driver. That is not the game's own mixer, " +
  "and its instrument numbers are looked up in another font";

export interface Sm64Options extends SequenceOptions {
  /** Slows a song that is too fast for the driver, as the first release did. */
  firstRelease?: boolean;
  /** The text that it was assembled from. The result has it with the translation's offsets, unless it had to be retimed. */
  source?: SourceListing;
}

/** Translates the sequence for Ocarina of Time. Without a font it gets the built-in one. */
export function sm64Song(name: string, bytes: Uint8Array, options: Sm64Options): Song {
  const translation = translateSm64(bytes, options);
  const song = readBareSequence(name, translation.bytes, { ...options, game: TARGET });
  const font = options.font === undefined ? { source: "builtin" as const } : song.font;
  return {
    ...song,
    game: TARGET,
    font,
    source: translation.source,
    warnings: [NOT_ITS_OWN_SOUND, ...translation.warnings],
  };
}

/** Rewrites a sequence of Super Mario 64 so that Ocarina of Time's driver plays the same notes at the same levels. */
export function translateSm64(bytes: Uint8Array, { firstRelease, source }: Sm64Options = {}): Translation {
  const { layout } = traceSequence(bytes, "sm64");
  const translator = new Translator(layout);
  const text = translator.text();
  const warnings = translator.losses.lines();
  const fast = firstRelease ? undefined : translateRetimed(layout);
  if (fast) return { bytes: fast, warnings: warnings.filter((warning) => !warning.endsWith(TOO_FAST)) };
  const translated = assembled(text, TARGET);
  if (translated)
    return { bytes: translated.bytes, warnings, source: source && translator.relocate(source, translated) };
  throw new InputError(`This sequence of ${bytes.length} bytes grows in translation past what 16-bit offsets reach`);
}

/** Undefined if the song is not too fast for the driver, or cannot be retimed. */
function translateRetimed(layout: Layout): Uint8Array | undefined {
  const text = retimed(layout);
  const scaled = text && assembled(text, "sm64");
  if (!scaled) return undefined;
  return assembled(new Translator(traceSequence(scaled.bytes, "sm64").layout).text(), TARGET)?.bytes;
}

/** The text is our own, so the one thing that can fail is a pointer that no longer fits. */
function assembled(text: string, dialect: DialectId): Assembly | undefined {
  try {
    return assemble(`.game ${dialect}\n${text}`);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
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

  /** Moves the offsets of the original's source to where its instructions are in the assembled translation. */
  relocate({ text, labels, lines }: SourceListing, { sourceMap, bytes }: Assembly): SourceListing {
    const items = this.listing.sourceMap.lines;
    // The line that names the game comes first.
    const linesBefore = this.runtime.prologue().length + 1;
    const move = (offset: number): number => {
      const item = items[lastIndexWhere(items, (each) => each.offset < offset) + 1];
      const line = item ? item.line + linesBefore : Infinity;
      return sourceMap.lines[lastIndexWhere(sourceMap.lines, (each) => each.line < line) + 1]?.offset ?? bytes.length;
    };
    return {
      text,
      labels: labels.map((label) => ({ ...label, offset: move(label.offset) })),
      lines: lines.map((each) => ({
        ...each,
        offset: move(each.offset),
        size: move(each.offset + each.size) - move(each.offset),
      })),
    };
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
