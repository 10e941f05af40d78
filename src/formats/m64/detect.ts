import { DIALECT_IDS, type DialectId } from "../mus/dialects.js";
import { hasLikelyOperands } from "../mus/disassemble/probe.js";
import { traceSequence } from "../mus/disassemble/trace.js";

/** The games differ most in how a channel starts a layer, so one that starts outweighs a few faults. */
const LAYER_WEIGHT = 4;

/** How well the sequence reads in a dialect. */
function senseOf(bytes: Uint8Array, dialect: DialectId): number {
  const { layout } = traceSequence(bytes, dialect);
  const layers = [...layout.starts.values()].filter((section) => section === "layer");
  const unlikely = layout.finish().filter((item) => item.type === "instruction" && !hasLikelyOperands(item));
  return LAYER_WEIGHT * layers.length - layout.oddities.size - unlikely.length;
}

/**
 * Tells which game a bare sequence is written for, since tools give any of them any extension. Most songs read the
 * same in both Zelda games; where readings tie, `preferred` wins, and then Ocarina of Time.
 */
export function detectDialect(bytes: Uint8Array, preferred: DialectId = "oot"): DialectId {
  const candidates = [...new Set([preferred, ...DIALECT_IDS])];
  const senses = candidates.map((dialect) => senseOf(bytes, dialect));
  return candidates[senses.indexOf(Math.max(...senses))];
}
