import { InputError } from "../../../common/errors.js";
import { hex } from "../../../common/text.js";
import {
  type AudioSegments,
  type AudioTables,
  DRIVERS,
  GAMES,
  type GameId,
  type TvType,
} from "../../../driver/index.js";
import type { ZeldaMicrocode } from "../../../rsp/microcodes/index.js";
import { DEFAULT_GAME, findGame, RETAIL } from "../../data/games.js";
import type { Profile } from "../../data/profiles.js";
import { entryCount, readSequenceFonts, type TableEntry, tableExtent } from "./audio-table.js";
import { type Code, findCode, overriddenTable } from "./code.js";
import { AUDIO_FILES, findFileTable, type RomFile, RomFiles } from "./files.js";
import type { GameAudio } from "./game-audio.js";
import { type ByteOrder, readHeader, toBigEndian, unzippedRom } from "./header.js";
import type { RomOverrides } from "./overrides.js";
import {
  findMovedAudioseq,
  findMovedFonts,
  findPayloadFonts,
  hasMmrFontTable,
  type PlacedTable,
  refuseCombo,
} from "./randomizers.js";
import { findVersion, RANDOMIZER_BASES } from "./versions.js";

export { isRom } from "./header.js";

/** Where a table was found: a row of the file table, and an offset in that file once unpacked. */
export interface TablePlace {
  file: number;
  offset: number;
}

/** What was found in a ROM, and where. */
export interface RomLayout {
  title: string;
  /** Absent for a hack or a build of the decompilation. */
  version?: string;
  byteOrder: ByteOrder;
  compressed: boolean;
  /** Which randomizer's changes it shows, if any. */
  profile: Profile;
  tv: TvType;
  /** Absent where the microcode has neither known signature. */
  microcode?: ZeldaMicrocode;
  fileTable: { offset: number; files: number };
  tablePlaces: Record<keyof AudioTables, TablePlace>;
  segments: AudioSegments;
}

export interface Rom extends GameAudio {
  /** Big-endian, and as packed as it came: the driver reads audio by physical address. */
  image: Uint8Array;
  tables: AudioTables;
  layout: RomLayout;
  warnings: string[];
}

/** How many fonts the sequences count on. */
function fontsNeeded(code: Code): number {
  const ids = readSequenceFonts(code.sequenceFonts.bytes, code.sequences.entries.length).flat();
  return 1 + ids.reduce((highest, id) => Math.max(highest, id), 0);
}

function findFonts(files: RomFiles, code: Code, overrides: RomOverrides, warnings: string[]): PlacedTable {
  const given = overriddenTable(code.bytes, overrides.fontTable, "font");
  if (given) return { file: code.file, table: given };
  const needed = fontsNeeded(code);
  const usual = findPayloadFonts(files, code) ?? (code.fonts && { file: code.file, table: code.fonts });
  if (usual && usual.table.entries.length >= needed) return usual;
  const moved = findMovedFonts(files, needed);
  if (moved) return moved;
  if (!usual) throw new InputError("ROM: it has tables of sequences and sample banks, but no font table");
  warnings.push(`Its sequences name fonts up to ${needed - 1}, but its font table has ${usual.table.entries.length}`);
  return usual;
}

function segmentStart(name: keyof AudioSegments, file: RomFile): number {
  if (file.size === 0)
    throw new InputError(`ROM: file ${file.index}, ${name}, is empty, and no other file replaces it`);
  if (file.packedEnd !== 0) {
    throw new InputError(`ROM: file ${file.index}, ${name}, is compressed, but the driver can only read it as stored`);
  }
  return file.start;
}

function findSegments(files: RomFiles, audioseq: RomFile | undefined, overrides: RomOverrides): AudioSegments {
  const start = (name: keyof AudioSegments, file: RomFile = files.all[AUDIO_FILES[name]]): number =>
    segmentStart(name, file);
  return {
    Audiobank: overrides.audiobank ?? start("Audiobank"),
    Audioseq: overrides.audioseq ?? start("Audioseq", audioseq),
    Audiotable: overrides.audiotable ?? start("Audiotable"),
  };
}

function checkExtent(rom: Rom, name: keyof AudioSegments, entries: TableEntry[]): void {
  const start = rom.layout.segments[name];
  const end = start + tableExtent(entries);
  const size = hex(rom.image.length);
  if (start >= rom.image.length) {
    throw new InputError(`ROM: at offset ${hex(start)}, expected ${name}, but the data ends at ${size}`);
  }
  if (end > rom.image.length) rom.warnings.push(`${name} runs to ${hex(end)}, but the ROM ends at ${size}`);
}

/** For a ROM whose header and offsets have both been changed. */
function gameByContents(code: Code): GameId {
  const { microcode, sampleBanks, sequences } = code;
  return (
    findGame((game) => microcode !== undefined && game.ownMicrocode === microcode.variant) ??
    findGame(
      (game) => sampleBanks.entries.length <= game.sampleBankCount && sequences.entries.length >= game.sequenceCount,
    ) ??
    DEFAULT_GAME
  );
}

function profileOf(game: GameId, code: Code, fonts: PlacedTable, isAudioseqMoved: boolean): Profile {
  const { randomizer } = RETAIL[game];
  const showsChanges = { ootr: fonts.file !== code.file, mmr: isAudioseqMoved || hasMmrFontTable(code) };
  return showsChanges[randomizer] ? randomizer : "vanilla";
}

/** Finds the audio in a ROM of either game, by content. */
export function readRom(bytes: Uint8Array, overrides: RomOverrides = {}): Rom {
  const { image, byteOrder } = toBigEndian(unzippedRom(bytes));
  const header = readHeader(image);
  refuseCombo(image, header);
  const files = new RomFiles(image, overrides.fileTable ?? findFileTable(image));
  const code = findCode(files, overrides);
  const warnings: string[] = [];
  const fonts = findFonts(files, code, overrides, warnings);
  const movedAudioseq = findMovedAudioseq(files, code);
  const segments = findSegments(files, movedAudioseq, overrides);
  const version = findVersion(files.tableOffset, code.sequences.offset, header.region);
  const game = overrides.game ?? (version && DRIVERS[version.driver].id) ?? header.game ?? gameByContents(code);
  const profile = profileOf(game, code, fonts, movedAudioseq !== undefined);

  const inCode = ({ offset }: { offset: number }): TablePlace => ({ file: code.file.index, offset });
  const rom: Rom = {
    game,
    driver: [version?.driver, RANDOMIZER_BASES[profile]].find((driver) => driver && DRIVERS[driver].id === game),
    image,
    fontTable: fonts.table.bytes,
    sampleBankTable: code.sampleBanks.bytes,
    // To the end of the ROM, because the randomizers put fonts and samples past the ends of these files.
    audiobank: image.subarray(segments.Audiobank),
    audiotable: image.subarray(segments.Audiotable),
    tables: {
      sequences: code.sequences.bytes,
      fonts: fonts.table.bytes,
      sampleBanks: code.sampleBanks.bytes,
      sequenceFonts: code.sequenceFonts.bytes,
    },
    layout: {
      title: header.title,
      version: version?.name,
      byteOrder,
      compressed: files.all.some(({ size, packedEnd }) => size > 0 && packedEnd !== 0),
      profile,
      tv: header.tv,
      microcode: code.microcode?.variant,
      fileTable: { offset: files.tableOffset, files: files.all.length },
      tablePlaces: {
        sequences: inCode(code.sequences),
        fonts: { file: fonts.file.index, offset: fonts.table.offset },
        sampleBanks: inCode(code.sampleBanks),
        sequenceFonts: inCode(code.sequenceFonts),
      },
      segments,
    },
    warnings,
  };
  checkExtent(rom, "Audiobank", fonts.table.entries);
  checkExtent(rom, "Audioseq", code.sequences.entries);
  checkExtent(rom, "Audiotable", code.sampleBanks.entries);
  return rom;
}

const BYTE_ORDERS = { z64: "big-endian", v64: "byte-swapped", n64: "little-endian" };
const RANDOMIZERS = { vanilla: "", ootr: ", randomized (OoTR)", mmr: ", randomized (MMR)" };

/** Says what was found in a ROM and where, a line for each thing. The first line sums it up. */
export function describeRom({ game, driver, layout, tables }: Rom): string[] {
  const place = (table: keyof AudioTables): string =>
    `at ${hex(layout.tablePlaces[table].offset)} in file ${layout.tablePlaces[table].file}`;
  const counted = (table: keyof AudioTables): string => `${entryCount(tables[table])} entries ${place(table)}`;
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
