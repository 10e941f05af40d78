// Mistakes that assemble, but that make the game read something other than what was written.

import type { Encoding, ScriptLevel } from "../../../../driver/index.js";
import { type DialectId, isWait } from "../dialects.js";
import type { Layout } from "../disassemble/layout.js";
import { ODDITIES } from "../disassemble/listing.js";
import { traceSequence } from "../disassemble/trace.js";
import { located, type Token } from "./tokens.js";

export interface Written {
  readonly token: Token;
  readonly offset: number;
  readonly section: ScriptLevel;
  readonly encoding: Encoding;
}

function mistakeIn({ offset, section, encoding }: Written, layout: Layout): string | undefined {
  const run = layout.ownerOf(offset);
  if (section === "layer" && isWait(encoding)) return `${encoding.mnemonic} ends a layer: a rest is ldelay`;
  if (run?.type === "instruction" && run.offset === offset && run.encoding !== encoding) {
    const cure = encoding.mnemonic.startsWith("short") ? "short" : "noshort";
    return run.section === section
      ? `the game reads this as another kind of note, unless the channel says ${cure} first`
      : `a ${run.section} script gets here, but this is written as ${section} code`;
  }
  return layout.oddities.get(offset) === "runs on" ? ODDITIES["runs on"] : undefined;
}

/** One warning for each kind of mistake, at its first place. */
export function review(bytes: Uint8Array, dialect: DialectId, instructions: readonly Written[]): string[] {
  const { layout } = traceSequence(bytes, dialect);
  const firstPlaces = new Map<string, Token>();
  for (const written of instructions) {
    const mistake = mistakeIn(written, layout);
    if (mistake && !firstPlaces.has(mistake)) firstPlaces.set(mistake, written.token);
  }
  return [...firstPlaces].map(([mistake, token]) => located(token, mistake));
}
