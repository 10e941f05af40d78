import { Op } from "../../driver/commands/opcodes.js";
import type { AudioSpec } from "../../driver/config.js";
import { GAMES } from "../../driver/games/index.js";
import type { Scenario } from "../scenario.js";

/** A capture starts in spec 0, so the scenario's first spec changes ids with that one. It plays the same. */
export function startingInSpecZero({ firstSpec, ...scenario }: Scenario): Scenario {
  if (!firstSpec) return scenario;
  const { game, specs, commands } = scenario;
  const specOf = (id: number): AudioSpec => specs[id] ?? GAMES[game].specs[id];
  const swapped = (id: number): number => (id === 0 ? firstSpec : id === firstSpec ? 0 : id);
  return {
    ...scenario,
    specs: { ...specs, 0: specOf(firstSpec), [firstSpec]: specOf(0) },
    commands: commands.map((sent) => (sent.op === Op.reset ? { ...sent, data: swapped(sent.data & 0xff) } : sent)),
  };
}
