import type { DriverVersion } from "../config.js";
import { type Core, DriverState } from "../core.js";
import { DriverFault } from "../fault.js";
import { driverOf } from "../games/index.js";
import { checkState } from "./checks.js";
import { STORED_CLASSES } from "./keys.js";
import { flatten, type Graph, inflate } from "./object-graph.js";

export interface SavedDriver extends Graph {
  /** The game and the TV type that it was saved under. */
  setup: string;
  /** Absent in older states, which were all saved under the game's default version. */
  version?: DriverVersion;
}

const setupOf = ({ game, tv }: Core): string => `${game.name}, ${tv.toUpperCase()}`;

export function saveDriver(core: Core): SavedDriver {
  const state = new DriverState();
  const fields = Object.keys(state) as (keyof DriverState)[];
  Object.assign(state, Object.fromEntries(fields.map((field) => [field, core[field]])));
  return { setup: setupOf(core), version: core.game.version, ...flatten(state, STORED_CLASSES) };
}

export function loadDriver(core: Core, saved: SavedDriver, specs: Core["specs"] = core.specs): void {
  const state = inflate(saved, STORED_CLASSES);
  if (!(state instanceof DriverState) || saved.setup !== setupOf(core)) {
    throw new DriverFault("bad-state", `the saved state is not that of a driver for ${setupOf(core)}`);
  }
  const game = driverOf({ game: core.game.id, driver: saved.version });
  checkState(state, game, specs);
  // A host may hold on to the task, so that stays the same object.
  Object.assign(core, state, { game, specs, task: Object.assign(core.task, state.task), focus: null });
}
