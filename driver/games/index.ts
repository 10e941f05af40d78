import type { AudioSpec, DriverConfig, DriverVersion, GameId } from "../config.js";
import { DriverFault } from "../fault.js";
import type { Game } from "./game.js";
import { MM } from "./mm.js";
import { OOT, OOT_1_0, OOT_PAL } from "./oot.js";

/** Each game in its default version, which is the one that the reference captures check. */
export const GAMES: Readonly<Record<GameId, Game>> = { oot: OOT, mm: MM };

export const DRIVERS: Readonly<Record<DriverVersion, Game>> = {
  "oot-1.0": OOT_1_0,
  "oot-1.2": OOT,
  "oot-pal": OOT_PAL,
  "mm-us": MM,
};

export const DRIVER_VERSIONS = Object.keys(DRIVERS) as DriverVersion[];

export function driverOf({ game, driver = GAMES[game].version }: Pick<DriverConfig, "game" | "driver">): Game {
  if (DRIVERS[driver]?.id === game) return DRIVERS[driver];
  const versions = DRIVER_VERSIONS.filter((version) => DRIVERS[version].id === game);
  throw new DriverFault("bad-spec", `the driver of ${GAMES[game].name} is ${versions.join(" or ")}, not ${driver}`);
}

/** The game's specs by id, with those that a configuration replaces or adds. */
export function specsOf({ game, specs }: Pick<DriverConfig, "game" | "specs">): Record<number, AudioSpec> {
  return { ...GAMES[game].specs, ...specs };
}
