import { DEFAULT_GAME, isGameId } from "../../data/games.js";
import { DIALECT_IDS, type DialectId } from "../mus/dialects.js";
import { hasLikelyOperands } from "../mus/disassemble/probe.js";
import { traceSequence } from "../mus/disassemble/trace.js";

/** The games differ most in how a channel starts a layer, so one that starts outweighs a few faults. */
const LAYER_WEIGHT = 4;

interface Reading {
  dialect: DialectId;
  layers: number;
  faults: number;
}

/** When a sequence may be taken for Super Mario 64's: if it reads best so, if it also reads cleanly so, or never. */
export type Sm64Policy = "best" | "clean" | "never";

function readingOf(bytes: Uint8Array, dialect: DialectId): Reading {
  const { layout } = traceSequence(bytes, dialect);
  const layers = [...layout.starts.values()].filter((section) => section === "layer");
  const unlikely = layout.finish().filter((item) => item.type === "instruction" && !hasLikelyOperands(item));
  return { dialect, layers: layers.length, faults: layout.oddities.size + unlikely.length };
}

const scoreOf = ({ layers, faults }: Reading): number => LAYER_WEIGHT * layers - faults;

/**
 * Tells which game a bare sequence is written for, since tools give any of them any extension. Most songs read the
 * same in both Zelda games; where readings tie, `preferred` wins, and then Ocarina of Time.
 */
export function detectDialect(
  bytes: Uint8Array,
  preferred: DialectId = DEFAULT_GAME,
  sm64: Sm64Policy = "best",
): DialectId {
  const readings = [...new Set([preferred, ...DIALECT_IDS])].map((dialect) => readingOf(bytes, dialect));
  const best = readings.reduce((found, reading) => (scoreOf(reading) > scoreOf(found) ? reading : found));
  if (isGameId(best.dialect) || sm64 === "best") return best.dialect;
  // A damaged Zelda sequence may score higher as Super Mario 64's, with many faults. It should be reported as damaged.
  const isClean = LAYER_WEIGHT * best.faults < best.layers;
  return sm64 === "clean" && isClean ? best.dialect : preferred;
}
