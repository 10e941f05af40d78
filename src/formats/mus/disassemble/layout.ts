import { InputError } from "../../../../common/errors.js";
import { SCRIPT_ADDRESS_SPACE } from "../../../data/song.js";
import { type DialectId, encodingsOf, MAX_SEQUENCE_BYTES } from "../dialects.js";
import type { Section } from "../syntax.js";
import { Decoder, type Instruction } from "./decode.js";

/** Anything but an instruction. `skipped` is a byte of script that is no opcode. */
export interface Data {
  readonly type: "entry" | "point" | "taps" | "skipped" | "bytes";
  readonly offset: number;
  readonly size: number;
  readonly section: Section;
  readonly pointer?: number;
}

/** A run of bytes that makes one line of text, or for `bytes` several. */
export type Item = Instruction | Data;

/** Why a script cannot be followed as it is written. */
export type Oddity = "undefined opcode" | "outside" | "runs on" | "overlap" | "empty table";

/** What is known so far of each byte of a sequence. The first claim to a byte stands. */
export class Layout {
  readonly decoder: Decoder;
  /** The end of what can be claimed. */
  readonly end: number;
  /** Where scripts and data begin, by the pointers that lead there. Branches within a script do not count. */
  readonly starts = new Map<number, Section>();
  /** By the offset of the item at fault. */
  readonly oddities = new Map<number, Oddity>();
  /** The starts of code that nothing is seen to run. */
  readonly unreached = new Set<number>();
  private readonly owners: (Item | undefined)[];

  constructor(
    readonly bytes: Uint8Array,
    readonly dialect: DialectId,
  ) {
    if (bytes.length === 0) throw new InputError("The sequence is empty: expected an instruction at offset 0");
    if (bytes.length > MAX_SEQUENCE_BYTES) {
      throw new InputError(`The sequence has ${bytes.length} bytes, past the limit of ${MAX_SEQUENCE_BYTES}`);
    }
    this.decoder = new Decoder(bytes, encodingsOf(dialect));
    // What no pointer can reach is kept as data.
    this.end = Math.min(bytes.length, SCRIPT_ADDRESS_SPACE);
    this.owners = new Array(bytes.length).fill(undefined);
  }

  contains(offset: number): boolean {
    return offset >= 0 && offset < this.end;
  }

  ownerOf(offset: number): Item | undefined {
    return this.owners[offset];
  }

  isFree(offset: number, size: number): boolean {
    for (let at = offset; at < offset + size; at++) {
      if (!this.contains(at) || this.owners[at]) return false;
    }
    return true;
  }

  /** Gives false if any of its bytes is taken. */
  claim(item: Item): boolean {
    if (!this.isFree(item.offset, item.size)) return false;
    this.owners.fill(item, item.offset, item.offset + item.size);
    return true;
  }

  /** Whether these bytes have been claimed as this very instruction, by a script of any level. */
  holds({ offset, encoding }: Instruction): boolean {
    const owner = this.owners[offset];
    return owner?.type === "instruction" && owner.offset === offset && owner.encoding === encoding;
  }

  /** An array yields to anything else, because scripts also read and write their own code. */
  markStart(offset: number, section: Section): void {
    if ((this.starts.get(offset) ?? "array") === "array") this.starts.set(offset, section);
  }

  /** Keeps all unclaimed bytes as data, cut wherever a pointer leads, and gives every item in order. */
  finish(): Item[] {
    const { owners } = this;
    const targets = new Set(owners.map((owner) => owner?.pointer));
    const items: Item[] = [];
    for (let offset = 0; offset < owners.length; ) {
      let end = offset + 1;
      while (!owners[offset] && end < owners.length && !owners[end] && !targets.has(end)) end++;
      const item = owners[offset] ?? { type: "bytes", section: "array", offset, size: end - offset };
      items.push(item);
      owners.fill(item, offset, offset + item.size);
      offset += item.size;
    }
    return items;
  }
}
