import { concatBytes, crc32, viewOf } from "../../../common/bytes.js";
import { InputError } from "../../../common/errors.js";
import { hex, oneLine } from "../../../common/text.js";
import { align16, type GameId } from "../../../driver/index.js";
import { ARCHIVE_GAMES, RETAIL } from "../../data/games.js";
import { CACHE_POLICIES, forcedByteWarning } from "../../data/profiles.js";
import type { CustomFont, GameFont, Song, SongKind } from "../../data/song.js";
import { borrowedSamples, countsOf, SAMPLE_ADDRESS_OFFSET } from "../font/custom-font.js";
import { writeEntry } from "../rom/audio-table.js";
import { writeZip } from "../zip.js";
import { DEFAULT_CATEGORIES, kindOfCategories, kindOfGeneralCategories } from "./categories.js";
import { formatFormMask } from "./form-mask.js";
import { parseHex } from "./members.js";
import { TABLE_ENTRY_PREFIX } from "./zbank.js";

/** The randomizers lack the built-in font, so a song that uses it must bring it as its own. */
export type PackedSong = Song & { font: GameFont | CustomFont };

type Files = Record<string, Uint8Array>;

/** The Ocarina of Time Randomizer reads both formats, and aborts a seed at a sequence of 16 bytes or fewer. */
const MIN_OOTR_SEQUENCE_BYTES = 32;
/** The name by which the Majora's Mask Randomizer knows a custom font. */
const MMR_CUSTOM_STEM = "28";
/** Far past the end of either game's samples. */
const FIRST_PLACEHOLDER = 0x61000010;

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
const digits = (value: number, count: number): string => hex(value, count).slice(2);

const TRAILER_TAG = encode("bankmeta");
const TRAILER_BYTES = 16;

/** A copy, with zeros up to `length`. */
const padded = (bytes: Uint8Array, length: number): Uint8Array =>
  concatBytes([bytes, new Uint8Array(Math.max(0, length - bytes.length))]);

function fontToWrite(song: PackedSong, game: GameId): GameFont | CustomFont {
  const { font } = song;
  if (song.game !== game && (font.source === "game" || borrowedSamples(font).length > 0)) {
    const needed = font.source === "game" ? `font ${hex(font.id, 2)}` : "samples";
    throw new InputError(`The song needs ${needed} of ${RETAIL[song.game].name}, which ${RETAIL[game].name} lacks`);
  }
  if (font.source === "game" && font.id >= RETAIL[game].fontCount) {
    throw new InputError(
      `${RETAIL[game].name} has no font ${hex(font.id, 2)}, so its randomizer would refuse the song`,
    );
  }
  return font;
}

interface PlacedSample {
  name: string;
  bytes: Uint8Array;
  placeholder: string;
}

/**
 * Gives each sample header a placeholder address that occurs nowhere else in the font, at any alignment. Headers cannot
 * share one, as the Ocarina of Time Randomizer patches only the first match. It also takes equal fonts to have equal
 * samples, so the addresses depend on those.
 */
function withPlaceholders(font: CustomFont): { zbank: Uint8Array; samples: PlacedSample[] } {
  const zbank = padded(font.bytes, align16(font.bytes.length));
  const view = viewOf(zbank);
  const taken = new Set(Array.from({ length: zbank.length - 3 }, (_, offset) => view.getUint32(offset)));
  let next = FIRST_PLACEHOLDER + 16 * (crc32(concatBytes(font.samples.map(({ bytes }) => bytes))) & 0xfffff);
  const samples = font.samples.flatMap(({ bytes, headers }, index) =>
    headers.map((header) => {
      while (taken.has(next)) next += 16;
      taken.add(next);
      view.setUint32(header + SAMPLE_ADDRESS_OFFSET, next);
      return { name: `sample${index}`, bytes, placeholder: digits(next, 8) };
    }),
  );
  return { zbank, samples };
}

function bankmetaOf(font: CustomFont, kind: SongKind): Uint8Array {
  const policy = CACHE_POLICIES.indexOf(kind === "fanfare" ? "persistent" : "temporary");
  const entry = writeEntry({ offset: 0, size: 0, policy, sampleBanks: font.sampleBanks, counts: countsOf(font) });
  return entry.subarray(TABLE_ENTRY_PREFIX);
}

/**
 * The Ocarina of Time Randomizer aborts a seed in which two fonts have sound effects, equal bytes and other metadata.
 * So such a font ends in its metadata, as that randomizer will set it for a song of this kind.
 */
function withTrailer(zbank: Uint8Array, font: CustomFont, kind: SongKind): Uint8Array {
  if (font.effectCount === 0) return zbank;
  const hasOne = TRAILER_TAG.every((byte, i) => zbank[zbank.length - TRAILER_BYTES + i] === byte);
  return concatBytes([hasOne ? zbank.subarray(0, -TRAILER_BYTES) : zbank, TRAILER_TAG, bankmetaOf(font, kind)]);
}

function ootrsFont({ kind }: Song, font: CustomFont): { files: Files; lines: string[] } {
  const { zbank, samples } = withPlaceholders(font);
  return {
    files: {
      "song.zbank": withTrailer(zbank, font, kind),
      "song.bankmeta": bankmetaOf(font, kind),
      ...Object.fromEntries(samples.map(({ name, bytes }) => [`${name}.zsound`, bytes])),
    },
    lines: samples.map(({ name, placeholder }) => `ZSOUND:${name}.zsound:${placeholder}`),
  };
}

function ootrsTitle(song: Song): string {
  const title = oneLine(song.title) || "Untitled";
  // The first is reserved, and the others would be taken for a line of another kind.
  return /^(None$|ZSOUND\s*:|metadata\s*:)/i.test(title) ? `(${title})` : title;
}

/** Writes a song for the Ocarina of Time Randomizer. What the format cannot hold is added to `warnings`. */
export function writeOotrs(song: PackedSong, warnings: string[] = []): Uint8Array {
  const font = fontToWrite(song, ARCHIVE_GAMES.ootrs);
  const { files, lines } = font.source === "custom" ? ootrsFont(song, font) : { files: {}, lines: [] };
  const groups = song.game === ARCHIVE_GAMES.ootrs ? song.groups.map(oneLine).join(",") : "";
  const meta = [ootrsTitle(song), font.source === "game" ? hex(font.id, 2) : "-", song.kind];
  if (groups || lines.length > 0) meta.push(groups || "-", ...lines);

  warnings.push(...forcedByteWarning(song.sequence));
  if (song.formMask) warnings.push("An .ootrs has no form mask, so every channel will play");
  return writeZip({
    "song.meta": encode(meta.join("\n")),
    "song.seq": padded(song.sequence, MIN_OOTR_SEQUENCE_BYTES),
    ...files,
  });
}

function mmrsFont(song: Song, font: CustomFont): Files {
  const { zbank, samples } = withPlaceholders(font);
  return {
    [`${MMR_CUSTOM_STEM}.zbank`]: withTrailer(zbank, font, kindOfGeneralCategories(categoriesOf(song))),
    [`${MMR_CUSTOM_STEM}.bankmeta`]: bankmetaOf(font, song.kind),
    ...Object.fromEntries(samples.map(({ name, bytes, placeholder }) => [`${name}_${placeholder}.zsound`, bytes])),
  };
}

function categoriesOf({ game, groups, kind }: Song): string[] {
  const categories = game === ARCHIVE_GAMES.mmrs ? groups.filter((group) => parseHex(group) !== undefined) : [];
  return categories.length > 0 && kindOfCategories(categories) === kind ? categories : DEFAULT_CATEGORIES[kind];
}

/** Writes a song for the Majora's Mask Randomizer, which takes the title from the file's name. */
export function writeMmrs(song: PackedSong): Uint8Array {
  const font = fontToWrite(song, ARCHIVE_GAMES.mmrs);
  const stem = font.source === "game" ? digits(font.id, 2) : MMR_CUSTOM_STEM;
  return writeZip({
    "categories.txt": encode(categoriesOf(song).join(",")),
    [`${stem}.zseq`]: padded(song.sequence, MIN_OOTR_SEQUENCE_BYTES),
    ...(font.source === "custom" && mmrsFont(song, font)),
    ...(song.formMask && { [`${stem}.formmask`]: encode(formatFormMask(song.formMask)) }),
  });
}
