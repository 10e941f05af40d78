import { Op, specsOf } from "../../driver/index.js";
import type { Scenario } from "../scenario.js";

/** A capture starts in spec 0, so the scenario's first spec changes ids with that one. It plays the same. */
export function startingInSpecZero({ firstSpec, ...scenario }: Scenario): Scenario {
  if (!firstSpec) return scenario;
  const { specs, commands } = scenario;
  const all = specsOf(scenario);
  const swapped = (id: number): number => (id === 0 ? firstSpec : id === firstSpec ? 0 : id);
  return {
    ...scenario,
    specs: { ...specs, 0: all[firstSpec], [firstSpec]: all[0] },
    commands: commands.map((sent) => (sent.op === Op.reset ? { ...sent, data: swapped(sent.data & 0xff) } : sent)),
  };
}
