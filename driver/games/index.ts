import type { AudioSpec, DriverConfig, GameId } from "../config.js";
import type { Game } from "./game.js";
import { MM } from "./mm.js";
import { OOT } from "./oot.js";

export const GAMES: Readonly<Record<GameId, Game>> = { oot: OOT, mm: MM };

/** The game's specs by id, with those that a configuration replaces or adds. */
export function specsOf({ game, specs }: Pick<DriverConfig, "game" | "specs">): Record<number, AudioSpec> {
  return { ...GAMES[game].specs, ...specs };
}
