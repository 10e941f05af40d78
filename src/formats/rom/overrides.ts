import { InputError } from "../../../common/errors.js";
import { quote, separateWords } from "../../../common/text.js";
import type { GameId } from "../../../driver/index.js";
import { GAME_IDS, isGameId } from "../../data/games.js";

const NUMBER_KEYS = [
  "fileTable",
  "code",
  "fontTable",
  "sequenceFontTable",
  "sequenceTable",
  "sampleBankTable",
  "microcodeText",
  "audiobank",
  "audioseq",
  "audiotable",
] as const;

/**
 * Says where things are in a ROM whose contents mislead the search. `code` is a row of the file table, the four audio
 * tables and the microcode's text are offsets in that file once unpacked, and the rest are offsets in the ROM.
 */
export type RomOverrides = { game?: GameId } & { [key in (typeof NUMBER_KEYS)[number]]?: number };

const dashed = (key: string): string => separateWords(key, "-");

/** Reads settings such as "game=mm" and "font-table=0xBE300". */
export function parseRomOverrides(settings: readonly string[]): RomOverrides {
  const overrides: RomOverrides = {};
  for (const setting of settings.flatMap((text) => text.split(","))) {
    const [name, value = ""] = setting.split("=").map((part) => part.trim().toLowerCase());
    const key = NUMBER_KEYS.find((candidate) => dashed(candidate) === name);
    if (name === "game" && isGameId(value)) overrides.game = value;
    else if (key && /^(\d{1,10}|0x[0-9a-f]{1,8})$/.test(value)) overrides[key] = Number(value);
    else {
      const names = NUMBER_KEYS.map(dashed).join(", ");
      throw new InputError(
        `${quote(setting)} is not a ROM override. Use game=${GAME_IDS.join("|")}, or NAME=NUMBER with ${names}`,
      );
    }
  }
  return overrides;
}
