import { InputError } from "../../../common/errors.js";
import { compareKeys } from "../../../common/search.js";
import { hex } from "../../../common/text.js";
import { tableExtent } from "./audio-table.js";
import { AUDIO_FILES, type RomFile, type RomFiles } from "./files.js";
import type { RomOverrides } from "./overrides.js";
import {
  type FoundMicrocode,
  type FoundTable,
  findMicrocode,
  findSequenceFonts,
  findTables,
  isFontTable,
  sequenceFontsAt,
  tableAt,
} from "./scan.js";

/** The file `code`, which holds the driver, and what was found in it. */
export interface Code {
  file: RomFile;
  bytes: Uint8Array;
  sequences: FoundTable;
  sampleBanks: FoundTable;
  sequenceFonts: { offset: number; bytes: Uint8Array };
  /** A randomizer may have moved it out, or left a stale one. */
  fonts?: FoundTable;
  microcode?: FoundMicrocode;
}

/** Its row in the retail versions, which saves unpacking the others. */
const USUAL_CODE_ROWS = [27, 28, 31];
const NO_SYNC_POLICY = 4;
/** The search for a sequence font table reads the whole file for each. */
const MAX_SEQUENCE_CANDIDATES = 4;

export function largestTable(tables: FoundTable[]): FoundTable | undefined {
  return tables.toSorted((a, b) => b.entries.length - a.entries.length)[0];
}

export function overriddenTable(code: Uint8Array, offset: number | undefined, name: string): FoundTable | undefined {
  if (offset === undefined) return undefined;
  const table = tableAt(code, offset);
  if (!table) throw new InputError(`ROM: at offset ${hex(offset)} of the code file, expected the ${name} table`);
  return table;
}

/** The sample bank table ends where the microcode's data starts. Failing that, its banks are never cached, and large. */
function pickSampleBanks(tables: FoundTable[], microcode: FoundMicrocode | undefined): FoundTable | undefined {
  const rank = (table: FoundTable): number[] => [
    Number(table.offset + table.bytes.length === microcode?.offset),
    Number(table.entries.some(({ policy }) => policy === NO_SYNC_POLICY)),
    tableExtent(table.entries) / table.entries.length,
  ];
  return tables.toSorted((a, b) => compareKeys(rank(b), rank(a)))[0];
}

function pickSequences(
  bytes: Uint8Array,
  candidates: FoundTable[],
  fontsOffset: number | undefined,
): Pick<Code, "sequences" | "sequenceFonts"> | undefined {
  const largestFirst = candidates.toSorted((a, b) => b.entries.length - a.entries.length);
  for (const sequences of largestFirst.slice(0, MAX_SEQUENCE_CANDIDATES)) {
    const offset = fontsOffset ?? findSequenceFonts(bytes, sequences);
    const lists = offset === undefined ? undefined : sequenceFontsAt(bytes, offset, sequences.entries.length);
    if (offset !== undefined && lists) return { sequences, sequenceFonts: { offset, bytes: lists } };
  }
  return undefined;
}

/** Throws if the file is recognisably `code` but lacks a table. */
function examine(file: RomFile, bytes: Uint8Array, overrides: RomOverrides): Code | undefined {
  const tables = findTables(bytes);
  const microcode = findMicrocode(bytes);
  const isCode = microcode !== undefined || overrides.code !== undefined;
  if (tables.length < 2 && !isCode) return undefined;

  const givenSequences = overriddenTable(bytes, overrides.sequenceTable, "sequence");
  const plain = tables.filter((table) => !isFontTable(table) && table.offset !== givenSequences?.offset);
  const sampleBanks =
    overriddenTable(bytes, overrides.sampleBankTable, "sample bank") ?? pickSampleBanks(plain, microcode);
  const candidates = givenSequences ? [givenSequences] : plain.filter(({ offset }) => offset !== sampleBanks?.offset);
  const found = pickSequences(bytes, candidates, overrides.sequenceFontTable);
  if (found && sampleBanks) {
    return { file, bytes, ...found, sampleBanks, microcode, fonts: largestTable(tables.filter(isFontTable)) };
  }
  if (!isCode) return undefined;
  const missing = !sampleBanks ? "sample bank" : candidates.length === 0 ? "sequence" : "sequence font";
  throw new InputError(`ROM: file ${file.index} should hold the audio tables, but has no valid ${missing} table`);
}

/** The likeliest first: the usual rows, then by size, since `code` is among the largest. */
function candidateFiles(files: RomFiles, overrides: RomOverrides): RomFile[] {
  if (overrides.code !== undefined) {
    const file = files.all[overrides.code];
    if (!file) throw new InputError(`ROM: there is no file ${overrides.code}. It has ${files.all.length} files`);
    return [file];
  }
  const rank = ({ index }: RomFile): number =>
    USUAL_CODE_ROWS.includes(index) ? 0 : Object.values<number>(AUDIO_FILES).includes(index) ? 2 : 1;
  return files.all.filter(({ size }) => size > 0).sort((a, b) => rank(a) - rank(b) || b.size - a.size);
}

/** The first result that `look` gives for a file. A broken file matters only if no other has what is wanted. */
export function searchFiles<T>(
  files: RomFiles,
  candidates: RomFile[],
  look: (file: RomFile, bytes: Uint8Array) => T | undefined,
): { found?: T; failure?: InputError } {
  let failure: InputError | undefined;
  for (const file of candidates) {
    try {
      const found = look(file, files.read(file));
      if (found) return { found };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failure ??= error;
      if (files.isExhausted) break;
    }
  }
  return { failure };
}

export function findCode(files: RomFiles, overrides: RomOverrides): Code {
  const candidates = candidateFiles(files, overrides);
  const { found, failure } = searchFiles(files, candidates, (file, bytes) => examine(file, bytes, overrides));
  if (found) return found;
  throw failure ?? new InputError(`ROM: none of its ${files.all.length} files holds the Zelda64 audio tables`);
}
