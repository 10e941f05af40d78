import { viewOf } from "../../../common/bytes.js";
import { InputError } from "../../../common/errors.js";
import { tableExtent } from "./audio-table.js";
import { type Code, largestTable, searchFiles } from "./code.js";
import { AUDIO_FILES, type RomFile, type RomFiles } from "./files.js";
import type { RomHeader } from "./header.js";
import { type FoundTable, findTables, isFontTable, tableAt } from "./scan.js";

/** The Ocarina of Time Randomizer patches NTSC 1.0. */
const OOTR = {
  codeAddress: 0x800110a0,
  payloadAddress: 0x80400000,
  payloadVirtualStart: 0x3480000,
  /** The lui and addiu that load the font table's address. */
  fontTableLoad: [0x800b8888, 0x800b8898],
};

/** The Majora's Mask Randomizer patches the US release. */
const MMR = {
  codeAddress: 0x800a5ac0,
  fileTableAddress: 0x8009f8b0,
  /** The lui and lw that fetch Audioseq's start from the file table. */
  audioseqLoad: [0x80190e5c, 0x80190e60],
  fontTableOffset: 0xbe300,
};

const OPCODE = { lui: 0x0f, addiu: 0x09, lw: 0x23 };
const ROW_START_FIELD = 8;
/** Sequences start by setting what muting does. */
const USUAL_FIRST_OPCODE = 0xd3;

export interface PlacedTable {
  file: RomFile;
  table: FoundTable;
}

/** The address that a `lui` and a second instruction form, if those are what the code has there. */
function addressFormed(code: Code, base: number, places: number[], second: number): number | undefined {
  if (places.some((address) => address - base + 4 > code.bytes.length)) return undefined;
  const [high, low] = places.map((address) => viewOf(code.bytes).getUint32(address - base));
  if (high >>> 26 !== OPCODE.lui || low >>> 26 !== second) return undefined;
  return ((high << 16) + ((low << 16) >> 16)) >>> 0;
}

function fontTableIn(file: RomFile, bytes: Uint8Array): PlacedTable | undefined {
  const table = largestTable(findTables(bytes).filter(isFontTable));
  return table && { file, table };
}

/** The live font table of an Ocarina of Time Randomizer seed. The one in `code` is valid but stale. */
export function findPayloadFonts(files: RomFiles, code: Code): PlacedTable | undefined {
  const payload = files.all.filter((file) => file.virtualStart === OOTR.payloadVirtualStart && file !== code.file);
  const address = addressFormed(code, OOTR.codeAddress, OOTR.fontTableLoad, OPCODE.addiu);
  return searchFiles(files, payload, (file, bytes) => {
    const table = address === undefined ? undefined : tableAt(bytes, address - OOTR.payloadAddress);
    return table ? { file, table } : fontTableIn(file, bytes);
  }).found;
}

/** A font table of at least `count` entries in any other file, from the last, where patches put theirs. */
export function findMovedFonts(files: RomFiles, count: number): PlacedTable | undefined {
  const candidates = files.all.filter(({ size }) => size > 0).reverse();
  return searchFiles(files, candidates, (file, bytes) => {
    const placed = fontTableIn(file, bytes);
    return placed && placed.table.entries.length >= count ? placed : undefined;
  }).found;
}

export function hasMmrFontTable(code: Code): boolean {
  return code.fonts?.offset === MMR.fontTableOffset;
}

/** Of the stored files that could hold the sequences, the one in which most start as usual, then the best fit. */
function likeliestAudioseq(files: RomFiles, code: Code): RomFile | undefined {
  const sequences = code.sequences.entries.filter(({ size }) => size > 0);
  const extent = tableExtent(sequences);
  const candidates = files.all
    .filter((file) => file.index > AUDIO_FILES.Audiotable && file !== code.file)
    .filter(({ size, packedEnd }) => packedEnd === 0 && size >= extent)
    .map((file) => ({
      file,
      starts: sequences.filter(({ offset }) => files.image[file.start + offset] === USUAL_FIRST_OPCODE).length,
    }));
  candidates.sort((a, b) => b.starts - a.starts || a.file.size - b.file.size || b.file.index - a.file.index);
  return candidates[0]?.file;
}

/** The file to which the Majora's Mask Randomizer has moved Audioseq, emptying its row. */
export function findMovedAudioseq(files: RomFiles, code: Code): RomFile | undefined {
  const address = addressFormed(code, MMR.codeAddress, MMR.audioseqLoad, OPCODE.lw);
  const named = address === undefined ? undefined : files.all[(address - MMR.fileTableAddress - ROW_START_FIELD) / 16];
  if (named && named.size > 0) return named;
  return files.all[AUDIO_FILES.Audioseq].size === 0 ? likeliestAudioseq(files, code) : undefined;
}

function containsText(image: Uint8Array, text: string): boolean {
  const wanted = new TextEncoder().encode(text);
  const anchor = text.indexOf("/");
  for (let at = image.indexOf(wanted[anchor]); at >= 0; at = image.indexOf(wanted[anchor], at + 1)) {
    if (image[at + 1] === wanted[anchor + 1] && wanted.every((byte, i) => image[at - anchor + i] === byte)) return true;
  }
  return false;
}

/** OoTMM holds both games, whose own tables are still there but are not the ones that it plays from. */
export function refuseCombo(image: Uint8Array, header: RomHeader): void {
  const isCombo =
    /OOT\W?MM/i.test(header.title) || ["oot/seq_table", "custom/bank_table"].some((name) => containsText(image, name));
  if (isCombo) throw new InputError("ROM: this is an OoTMM seed, which is unsupported. Use the ROM of either game");
}
