import { InputError } from "../../../common/errors.js";
import { hex } from "../../../common/text.js";
import type { DriverVersion, GameId } from "../../../driver/index.js";
import type { FetchSampleData } from "../font/read.js";
import { dataEntry, readTable, type TableEntry } from "./audio-table.js";

/** The game's fonts and samples, as a ROM and an audiobin both supply them. */
export interface GameAudio {
  game: GameId;
  /** The driver of a ROM whose version is known. */
  driver?: DriverVersion;
  /** The tables as they stand in a ROM. */
  fontTable: Uint8Array;
  sampleBankTable: Uint8Array;
  /** What the font table's offsets count from. */
  audiobank: Uint8Array;
  /** What the sample bank table's offsets count from. */
  audiotable: Uint8Array;
}

export const fontEntries = (audio: GameAudio): TableEntry[] => readTable(audio.fontTable, "Font table");

export const sampleBankEntries = (audio: GameAudio): TableEntry[] =>
  readTable(audio.sampleBankTable, "Sample bank table");

/** One of the game's fonts, through any alias. */
export function gameFontData(audio: GameAudio, id: number): { entry: TableEntry; bytes: Uint8Array } {
  const table = fontEntries(audio);
  if (id >= table.length) {
    throw new InputError(`There is no font ${hex(id, 2)}: the game's fonts end at ${hex(table.length - 1, 2)}`);
  }
  const entry = dataEntry(table, id);
  if (!entry?.size) throw new InputError(`The game's font ${hex(id, 2)} is empty`);
  if (entry.offset + entry.size > audio.audiobank.length) {
    throw new InputError(
      `Audiobank: at offset ${hex(entry.offset)}, expected font ${hex(id, 2)}, ` +
        `but the data ends at ${hex(audio.audiobank.length)}`,
    );
  }
  return { entry, bytes: audio.audiobank.subarray(entry.offset, entry.offset + entry.size) };
}

/** Fetches the samples of a font that names these sample banks. */
export function gameSampleFetcher(audio: GameAudio, sampleBanks: readonly number[]): FetchSampleData {
  const table = sampleBankEntries(audio);
  return ({ bank, address, size }) => {
    const entry = dataEntry(table, sampleBanks[bank]);
    const start = entry && (entry.offset + address) >>> 0;
    return start !== undefined && start < audio.audiotable.length
      ? audio.audiotable.subarray(start, start + size)
      : undefined;
  };
}
