import { delimiter } from "node:path";
import { InputError } from "../../common/errors.js";
import type { GameId } from "../../driver/index.js";
import { RETAIL } from "../data/games.js";
import { readAudiobin } from "../formats/containers/audiobin.js";
import { extensionOf, formatOfName } from "../formats/extensions.js";
import type { GameAudio } from "../formats/rom/game-audio.js";
import type { RomOverrides } from "../formats/rom/overrides.js";
import type { Found } from "./discover.js";
import type { InputFiles } from "./input-files.js";
import type { GameAudioFlags, InputFlags } from "./play-options.js";
import { note, warn } from "./terminal.js";

const VARIABLES = { rom: "N64_AUDIO_ROM", audiobin: "N64_AUDIO_AUDIOBIN" } as const;
const KINDS = ["rom", "audiobin"] as const;

interface Supply {
  kind: (typeof KINDS)[number];
  path: string;
  /** The flag or variable that named it. */
  origin: string;
}

/** The ROMs and audiobins that the flags name, and those that the environment does. */
export function supplies(flags: GameAudioFlags): { flagged: Supply[]; inherited: Supply[] } {
  const flagged = KINDS.flatMap((kind) => (flags[kind] ?? []).map((path) => ({ kind, path, origin: `--${kind}` })));
  const inherited = KINDS.flatMap((kind) => {
    const paths = process.env[VARIABLES[kind]]?.split(delimiter).filter(Boolean) ?? [];
    return paths.map((path) => ({ kind, path, origin: VARIABLES[kind] }));
  });
  return { flagged, inherited };
}

/**
 * Finds the user's ROM or audiobin for a game: from the flags, or else from the environment.
 * A flag's file is read at once, so that a mistake in it is reported once. A variable's waits until a song needs it.
 */
export async function gameAudioFinder(
  flags: InputFlags,
  inputs: InputFiles,
  overrides: RomOverrides | undefined,
): Promise<(game: GameId) => Promise<GameAudio | undefined>> {
  const { flagged, inherited } = supplies(flags);
  for (const { path } of inherited) inputs.add(path);
  const given = await Promise.all(flagged.map((supply) => readSupply(supply, inputs, overrides)));
  const fromEnvironment: Promise<GameAudio>[] = [];
  const lacking = new Set<GameId>();

  return async (game) => {
    const match = given.find((audio) => audio.game === game);
    if (match) return match;
    for (const [index, supply] of inherited.entries()) {
      fromEnvironment[index] ??= readSupply(supply, inputs);
      const audio = await fromEnvironment[index];
      if (audio.game === game) return audio;
    }
    if (given.length > 0 && !lacking.has(game)) warn(`no ROM or audiobin that was given is of ${RETAIL[game].name}`);
    lacking.add(game);
    return undefined;
  };
}

/** The overrides are for a ROM that is an input or is given by --rom, and never for one from the environment. */
export function warnOfIdleOverrides({ romOverride, rom }: InputFlags, inputs: readonly Found[]): void {
  const mayBeRom = ({ kind, name }: Found): boolean =>
    kind === "file" && ((formatOfName(name) ?? "rom") === "rom" || extensionOf(name) === "zip");
  if (romOverride && !rom && !inputs.some(mayBeRom)) {
    warn("no input is a ROM and there is no --rom, so --rom-override is ignored");
  }
}

async function readSupply(
  { kind, path, origin }: Supply,
  inputs: InputFiles,
  overrides?: RomOverrides,
): Promise<GameAudio> {
  try {
    const bytes = inputs.read(path);
    if (kind === "audiobin") return readAudiobin(path, bytes);
    const { describeRom, readRom } = await import("../formats/rom/rom.js");
    const rom = readRom(bytes, overrides);
    note(`${path}: ${describeRom(rom)[0]}`);
    for (const warning of rom.warnings) warn(`${path}: ${warning}`);
    return rom;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${origin} ${path}: ${error.message}`) : error;
  }
}
