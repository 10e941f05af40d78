import { viewOf } from "../../../common/bytes.js";
import { hex } from "../../../common/text.js";
import { type AudioTables, GAMES } from "../../../driver/index.js";
import { RETAIL } from "../../data/games.js";
import type { Rom } from "./rom.js";

const BYTE_ORDERS = { z64: "big-endian", v64: "byte-swapped", n64: "little-endian" };
const RANDOMIZERS = { vanilla: "", ootr: ", randomized (OoTR)", mmr: ", randomized (MMR)" };

/** Says what was found in a ROM and where, a line for each thing. The first line sums it up. */
export function describeRom({ game, driver, layout, tables }: Rom): string[] {
  const place = (table: keyof AudioTables): string =>
    `at ${hex(layout.tablePlaces[table].offset)} in file ${layout.tablePlaces[table].file}`;
  const counted = (table: keyof AudioTables): string => `${viewOf(tables[table]).getUint16(0)} entries ${place(table)}`;
  return [
    `${RETAIL[game].name}, ${layout.version ?? "unknown version"}${RANDOMIZERS[layout.profile]}, ` +
      `${BYTE_ORDERS[layout.byteOrder]}, ${layout.compressed ? "compressed" : "not compressed"}, ${layout.tv.toUpperCase()}`,
    `File table: ${layout.fileTable.files} files at ${hex(layout.fileTable.offset)}`,
    `Sequence table: ${counted("sequences")}`,
    `Font table: ${counted("fonts")}`,
    `Sample bank table: ${counted("sampleBanks")}`,
    `Sequence font table: ${place("sequenceFonts")}`,
    ...Object.entries(layout.segments).map(([name, start]) => `${name}: at ${hex(start)}`),
    `Driver: ${driver ?? `not known, so ${GAMES[game].version}`}`,
    `Microcode: ${layout.microcode ?? "not recognised"}`,
  ];
}
