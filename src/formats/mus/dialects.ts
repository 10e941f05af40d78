import { GAMES, type GameId } from "../../../driver/index.js";
import { RETAIL } from "../../data/games.js";
import type { Encodings } from "./encodings.js";
import { sm64Encodings } from "./sm64-instructions.js";

export type DialectId = GameId | "sm64";

export const DIALECT_IDS: readonly DialectId[] = ["oot", "mm", "sm64"];

/** Four times what 16-bit pointers reach. */
export const MAX_SEQUENCE_BYTES = 0x40000;

export function encodingsOf(dialect: DialectId): Encodings {
  return dialect === "sm64" ? sm64Encodings() : GAMES[dialect].dialect;
}

export function gameNameOf(dialect: DialectId): string {
  return dialect === "sm64" ? "Super Mario 64" : RETAIL[dialect].name;
}
