import { hex } from "../../../../common/text.js";
import type { SourceMap } from "../../../data/song.js";
import { SECTION_ALIGNMENT, type Section, UNALIGNED } from "../syntax.js";
import type { Item, Layout, Oddity } from "./layout.js";

const LABEL_PREFIXES: Partial<Record<Section, string>> = { sequence: "seq", channel: "chan" };
const INDENT = "    ";

export const ODDITIES: Readonly<Record<Oddity, string>> = {
  "undefined opcode": "no such opcode, so the game skips the byte",
  outside: "points outside the sequence",
  "runs on": "the script has no end here, and runs on into other bytes",
  overlap: "a script also reads these bytes in another way",
  "empty table": "a table with no entry that leads to a script",
};

function labelOf({ section, offset }: Item): string {
  return `${LABEL_PREFIXES[section] ?? section}_${hex(offset, 4).slice(2)}`;
}

/** What tools leave after a jump belongs to the script before it. */
function isLeftover(item: Item): boolean {
  return item.type === "instruction" && (item.final || item.section === "sequence");
}

/** The items of a sequence in order, under the labels and section headings that its pointers call for. */
export class Listing {
  readonly items: readonly Item[];
  /** Filled in by `lines`, for the text that it gives. */
  readonly sourceMap: SourceMap = { labels: [], lines: [] };
  private readonly labelled = new Set<Item | undefined>();

  constructor(private readonly layout: Layout) {
    this.items = layout.finish();
    for (const { pointer } of this.items) {
      if (pointer !== undefined) this.labelled.add(layout.ownerOf(pointer));
    }
  }

  /** A label, with a distance if the pointer leads into the middle of something. Outside the sequence, a number. */
  pointerOf({ pointer }: Item): string {
    if (pointer === undefined) return "";
    const owner = this.layout.ownerOf(pointer);
    if (!owner) return pointer < 0 ? `${pointer}` : hex(pointer, 4);
    return pointer === owner.offset ? labelOf(owner) : `${labelOf(owner)} + ${pointer - owner.offset}`;
  }

  /** With `inPlace`, a section that is off its boundary stays where it is. */
  lines(statementsOf: (item: Item) => string[], inPlace: boolean): string[] {
    const { starts, unreached } = this.layout;
    const lines: string[] = [];
    let section: Section | undefined;
    for (const item of this.items) {
      const isLabelled = this.labelled.has(item);
      const begins = starts.get(item.offset) === item.section && !(unreached.has(item.offset) && isLeftover(item));
      const isStray = item.type === "bytes" && !isLabelled && section !== undefined;
      const before = lines.length;
      if (!isStray && (item.section !== section || begins)) {
        section = item.section;
        const isOff = inPlace && item.offset % SECTION_ALIGNMENT[section] !== 0;
        lines.push("", `.${section}${isOff ? UNALIGNED : ""} ${labelOf(item)}`);
      } else if (isLabelled) {
        lines.push(`${labelOf(item)}:`);
      }
      const { offset, size } = item;
      if (lines.length > before) this.sourceMap.labels.push({ name: labelOf(item), offset });
      this.sourceMap.lines.push({ offset, size, line: lines.length + 1 });
      for (const statement of statementsOf(item)) lines.push(INDENT + statement);
    }
    return lines;
  }
}
