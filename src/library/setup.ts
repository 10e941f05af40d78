import { TV_TYPES } from "../../ai/timing.js";
import { LIMITS } from "../../common/errors.js";
import {
  type AudioSegments,
  type AudioTables,
  CHANNELS,
  DRIVER_VERSIONS,
  GAMES,
  type GameId,
} from "../../driver/index.js";
import { DEFAULT_MICROCODE, type Region, type Scenario } from "../../harness/scenario.js";
import { ZELDA_MICROCODES } from "../../rsp/microcodes/index.js";
import { type Playable, playableOf } from "../staging/playable.js";
import { checkBytes, checkChoice, checkInteger } from "./arguments.js";

const MAX_WORD = 0xffff_ffff;

/**
 * What a game gives its driver: plain data, as in a capture's `capture.json`. Do not change it while it is in use.
 * What is left out is as in the retail game on an NTSC console, with no commands.
 */
export interface Setup extends Partial<Scenario>, Partial<Pick<Playable, "labels" | "sources">> {
  game: GameId;
  tables: AudioTables;
  segments: AudioSegments;
  /** The cartridge reads as zero outside these. A whole ROM is one region, at address 0. */
  cart: Region[];
}

/** Checks the shape and fills in the defaults. The driver checks the tables, the heap and the specs themselves. */
export function scenarioOf(setup: Setup): Scenario {
  if (typeof setup?.tables !== "object" || typeof setup.segments !== "object" || !Array.isArray(setup.cart)) {
    throw new TypeError("Expected a song or a setup, with tables, segments and cart (is an await missing?)");
  }
  const { tables, segments, cart, firstSpec, fontSlots, followStrayScripts, origin, specs = {}, commands = [] } = setup;
  const game = checkChoice("game", setup.game, Object.keys(GAMES));
  for (const name of ["sequences", "fonts", "sampleBanks", "sequenceFonts"] as const) {
    checkBytes(`tables.${name}`, tables[name]);
  }
  for (const name of ["Audioseq", "Audiobank", "Audiotable"] as const) {
    checkInteger(`segments.${name}`, segments[name], 0, MAX_WORD);
  }
  for (const { address, bytes } of cart) {
    checkInteger("A cartridge region's address", address, 0, MAX_WORD);
    checkBytes("A cartridge region's bytes", bytes);
  }
  if (firstSpec !== undefined) checkInteger("firstSpec", firstSpec, 0, 0xff);
  if (fontSlots !== undefined) checkInteger("fontSlots", fontSlots, 1, 0x100);
  const { sfx, fadeAfter } = setup;
  if (sfx !== undefined) {
    checkInteger("sfx.player", sfx.player, 0, GAMES[game].players - 1);
    checkInteger("sfx.channel", sfx.channel, 0, CHANNELS - 1);
  }
  for (const { frame } of commands) checkInteger("A command's frame", frame, 0, MAX_WORD);
  return {
    ...{ game, tables, segments, cart, specs, firstSpec, fontSlots, followStrayScripts, sfx, fadeAfter, origin },
    tv: checkChoice("tv", setup.tv ?? "ntsc", TV_TYPES),
    driver: setup.driver === undefined ? undefined : checkChoice("driver", setup.driver, DRIVER_VERSIONS),
    microcode: checkChoice("microcode", setup.microcode ?? DEFAULT_MICROCODE, ZELDA_MICROCODES),
    heap: setup.heap ?? GAMES[game].heap,
    commands: commands.toSorted((a, b) => a.frame - b.frame),
  };
}

/** An opened capture lasts its `frames`. */
export function playableFrom(setup: Setup & { frames?: number }): Playable {
  const scenario = scenarioOf(setup);
  const frames = setup.frames && checkInteger("frames", setup.frames, 0, LIMITS.renderFrames);
  return { ...playableOf(scenario, frames), labels: setup.labels ?? {}, sources: setup.sources ?? {} };
}
