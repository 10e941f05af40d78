import type { GameId } from "../config.js";
import type { Game } from "./game.js";
import { MM } from "./mm.js";
import { OOT } from "./oot.js";

export const GAMES: Readonly<Record<GameId, Game>> = { oot: OOT, mm: MM };
