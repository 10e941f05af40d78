import type { SourceListing } from "../../../data/song.js";
import type { DialectId } from "../dialects.js";
import { guessTheRest } from "./guess.js";
import type { Item, Layout } from "./layout.js";
import { Listing, ODDITIES } from "./listing.js";
import { spell } from "./spell.js";
import { traceSequence } from "./trace.js";

const COMMENT_COLUMN = 40;

function remarksOn({ offset, size }: Item, { oddities, unreached }: Layout): string[] {
  const remarks = new Set(unreached.has(offset) ? ["nothing is seen to lead here"] : []);
  for (let at = offset; at < offset + size; at++) {
    const oddity = oddities.get(at);
    if (oddity) remarks.add(ODDITIES[oddity]);
  }
  return [...remarks];
}

/** Gives `.mus` text that assembles to the same bytes, whatever they are. */
export function disassemble(bytes: Uint8Array, dialect: DialectId): string {
  return listingOf(bytes, dialect).text;
}

/** That text, with where its labels and lines lie. */
export function listingOf(bytes: Uint8Array, dialect: DialectId): SourceListing {
  const tracer = traceSequence(bytes, dialect);
  guessTheRest(tracer);
  const { layout } = tracer;
  const listing = new Listing(layout);
  const statementsOf = (item: Item): string[] => {
    const statements = spell(item, bytes, listing.pointerOf(item));
    const remarks = remarksOn(item, layout);
    if (remarks.length > 0) statements[0] = `${statements[0].padEnd(COMMENT_COLUMN)} // ${remarks.join("; ")}`;
    return statements;
  };
  const text = `.game ${dialect}\n${listing.lines(statementsOf, true).join("\n")}\n`;
  const { labels, lines } = listing.sourceMap;
  return { text, labels, lines: lines.map((each) => ({ ...each, line: each.line + 1 })) };
}
