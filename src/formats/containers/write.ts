import { viewOf } from "../../../common/bytes.js";
import { InputError } from "../../../common/errors.js";
import { hex, oneLine } from "../../../common/text.js";
import type { GameId } from "../../../driver/index.js";
import { ARCHIVE_GAMES, RETAIL } from "../../data/games.js";
import { CACHE_POLICIES, forcedByteWarning } from "../../data/profiles.js";
import type { CustomFont, GameFont, Song } from "../../data/song.js";
import { borrowedSamples, countsOf, SAMPLE_ADDRESS_OFFSET } from "../font/custom-font.js";
import { writeEntry } from "../rom/audio-table.js";
import { writeZip } from "../zip.js";
import { DEFAULT_CATEGORIES, kindOfCategories } from "./categories.js";
import { formatFormMask } from "./form-mask.js";
import { parseHex } from "./members.js";
import { TABLE_ENTRY_PREFIX } from "./zbank.js";

/** The randomizers lack the built-in font, so a song that uses it must bring it as its own. */
export type PackedSong = Song & { font: GameFont | CustomFont };

type Files = Record<string, Uint8Array>;

/** The Ocarina of Time Randomizer refuses a sequence of 16 bytes or fewer. */
const MIN_OOTR_SEQUENCE_BYTES = 32;
/** The name by which the Majora's Mask Randomizer knows a custom font. */
const MMR_CUSTOM_STEM = "28";
/** Far past the end of either game's samples. */
const FIRST_PLACEHOLDER = 0x61000010;

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
const digits = (value: number, count: number): string => hex(value, count).slice(2);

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

/** Gives each group of headers a placeholder address that occurs nowhere else in the font, at any alignment. */
function withPlaceholders(font: Uint8Array, groups: number[][]): { zbank: Uint8Array; placeholders: number[] } {
  const zbank = Uint8Array.from(font);
  const view = viewOf(zbank);
  const taken = new Set(Array.from({ length: zbank.length - 3 }, (_, offset) => view.getUint32(offset)));
  let next = FIRST_PLACEHOLDER;
  const placeholders = groups.map((headers) => {
    while (taken.has(next)) next += 16;
    taken.add(next);
    for (const header of headers) view.setUint32(header + SAMPLE_ADDRESS_OFFSET, next);
    return next;
  });
  return { zbank, placeholders };
}

function fontFiles(stem: string, song: Song, font: CustomFont, zbank: Uint8Array): Files {
  const policy = CACHE_POLICIES.indexOf(song.kind === "fanfare" ? "persistent" : "temporary");
  const entry = writeEntry({ offset: 0, size: 0, policy, sampleBanks: font.sampleBanks, counts: countsOf(font) });
  return { [`${stem}.zbank`]: zbank, [`${stem}.bankmeta`]: entry.subarray(TABLE_ENTRY_PREFIX) };
}

/** The randomizer patches only the first header that has a placeholder, so each header gets a line of its own. */
function ootrsFont(song: Song, font: CustomFont): { files: Files; lines: string[] } {
  const links = font.samples.flatMap(({ bytes, headers }, index) =>
    headers.map((header) => ({ file: `sample${index}.zsound`, bytes, header })),
  );
  const groups = links.map(({ header }) => [header]);
  const { zbank, placeholders } = withPlaceholders(font.bytes, groups);
  const sounds = Object.fromEntries(links.map(({ file, bytes }) => [file, bytes]));
  return {
    files: { ...fontFiles("song", song, font, zbank), ...sounds },
    lines: links.map(({ file }, index) => `ZSOUND:${file}:${digits(placeholders[index], 8)}`),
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

  const sequence = new Uint8Array(Math.max(song.sequence.length, MIN_OOTR_SEQUENCE_BYTES));
  sequence.set(song.sequence);
  warnings.push(...forcedByteWarning(song.sequence));
  if (song.formMask) warnings.push("An .ootrs has no form mask, so every channel will play");
  return writeZip({ "song.meta": encode(meta.join("\n")), "song.seq": sequence, ...files });
}

function mmrsFont(song: Song, font: CustomFont): Files {
  const samples = font.samples.filter(({ headers }) => headers.length > 0);
  const groups = samples.map(({ headers }) => headers);
  const { zbank, placeholders } = withPlaceholders(font.bytes, groups);
  const sounds = samples.map(({ bytes }, index) => [`sample${index}_${digits(placeholders[index], 8)}.zsound`, bytes]);
  return { ...fontFiles(MMR_CUSTOM_STEM, song, font, zbank), ...Object.fromEntries(sounds) };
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
    [`${stem}.zseq`]: song.sequence,
    ...(font.source === "custom" && mmrsFont(song, font)),
    ...(song.formMask && { [`${stem}.formmask`]: encode(formatFormMask(song.formMask)) }),
  });
}
