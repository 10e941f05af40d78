import { type Dialect, type Encoding, GAMES, type GameId, type ScriptLevel } from "../../../driver/index.js";
import { RETAIL } from "../../data/games.js";
import { sm64Encodings } from "./sm64-instructions.js";

export type DialectId = GameId | "sm64";

interface DialectFacts {
  name: string;
  encodings: Encodings;
  /** `dyntbllookup` jumps to the table's entry, and does not take it as the next table. */
  lookupJumps?: boolean;
  /** The decompilations' `MML_VERSION`. */
  mmlVersion?: number;
}

export const DIALECTS: Readonly<Record<DialectId, DialectFacts>> = {
  oot: { name: RETAIL.oot.name, encodings: GAMES.oot.dialect, mmlVersion: 0 },
  mm: { name: RETAIL.mm.name, encodings: GAMES.mm.dialect, mmlVersion: 1, lookupJumps: true },
  sm64: { name: "Super Mario 64", encodings: sm64Encodings() },
};

export const DIALECT_IDS = Object.keys(DIALECTS) as readonly DialectId[];

/** Four times what 16-bit pointers reach. */
export const MAX_SEQUENCE_BYTES = 0x40000;

export const encodingsOf = (dialect: DialectId): Encodings => DIALECTS[dialect].encodings;
export const gameNameOf = (dialect: DialectId): string => DIALECTS[dialect].name;

/** The four ways in which a byte of script can be read. */
export type CodeKind = keyof Dialect;

/** Each is indexed by the first byte. */
export type Encodings = Readonly<Record<CodeKind, readonly (Encoding | undefined)[]>>;

export function levelOf(kind: CodeKind): ScriptLevel {
  return kind === "largeLayer" || kind === "shortLayer" ? "layer" : kind;
}

/** Each instruction of a level once, in order of opcode. A layer's long and short notes are both there. */
export function instructionsOf(encodings: Encodings, level: ScriptLevel): Encoding[] {
  const rows = level === "layer" ? [...encodings.largeLayer, ...encodings.shortLayer] : encodings[level];
  return [...new Set(rows)].filter((row) => row !== undefined).sort((a, b) => a.opcode - b.opcode);
}

/** Which operand is an offset in the sequence, or -1. No instruction has two. */
export function pointerIndex({ operands }: Encoding): number {
  return operands.findIndex(({ target }) => target !== undefined);
}

/** Whether its pointer counts from the end of the instruction. */
export function isRelative({ operands }: Encoding): boolean {
  return operands.some(({ target, type }) => target !== undefined && type !== "u16");
}

export function isWait({ mnemonic }: Encoding): boolean {
  return mnemonic === "delay" || mnemonic === "delay1" || mnemonic === "cdelay";
}
