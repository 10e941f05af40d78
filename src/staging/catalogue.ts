import { InputError } from "../../common/errors.js";
import { hex } from "../../common/text.js";
import type { GameId } from "../../driver/index.js";
import { builtinSongFont } from "../builtin/font/index.js";
import { standInFont } from "../builtin/stand-ins/index.js";
import type { Font } from "../data/font.js";
import { otherGameMessage, RETAIL } from "../data/games.js";
import { type CachePolicy, randomizerFor } from "../data/profiles.js";
import type { Song, SongFont } from "../data/song.js";
import { ownSamples, readCustomFont } from "../formats/font/custom-font.js";
import { type ReadFont, readFont } from "../formats/font/read.js";
import { dataEntry, type TableEntry } from "../formats/rom/audio-table.js";
import {
  fontEntries,
  type GameAudio,
  gameFontData,
  gameSampleFetcher,
  sampleBankEntries,
} from "../formats/rom/game-audio.js";
import type { Rom, RomLayout } from "../formats/rom/rom.js";
import { frameBytes, isVadpcm } from "../formats/vadpcm/frame.js";
import { predictorCount } from "../formats/vadpcm/predict.js";
import { type CartridgeAudio, romAudio } from "./cartridge-audio.js";
import { labelGameFont, labelSongFont } from "./font-labels.js";
import { type FontContents, type FontNames, listFont, listNames } from "./font-listing.js";
import { policyNamed, profilePolicies } from "./policies.js";
import { sequenceEntries, sequenceFonts } from "./stage-rom.js";

type Item = {
  id: number;
  /** In bytes, through any alias. 0 for a font that is not at hand. */
  size: number;
  cachePolicy: CachePolicy;
  aliasOf?: number;
};

export interface SequenceListing extends Item, Partial<Pick<Song, "title" | "kind" | "groups" | "formMask">> {
  /** Ids in `fonts`. */
  fonts: number[];
}

export interface FontListing extends Item, FontContents {
  source: SongFont["source"];
  /** For a song: the number of the game's font that it names. */
  gameFont?: number;
  /** For one of the game's fonts that is not at hand. */
  names?: FontNames;
  sampleBanks?: number[];
}

/** Plain data, for a table or JSON. */
export interface Listing {
  game: GameId;
  rom?: RomLayout;
  sequences: SequenceListing[];
  fonts: FontListing[];
  sampleBanks: Item[];
  warnings: string[];
}

/** What an input holds. The maps have the ids of the listing, leaving out aliases and whatever is not at hand. */
export interface Catalogue {
  listing: Listing;
  sequences: Map<number, Uint8Array>;
  fonts: Map<number, Font>;
}

type CataloguedFont = { listing: FontListing; font?: Font };

/** The retail games have about 4,000. */
const MAX_LISTED_SOUNDS = 200_000;

const noContents = (problems: string[]): FontContents => ({
  instruments: [],
  drums: [],
  effects: [],
  envelopes: [],
  samples: [],
  problems,
});

function itemOf(table: TableEntry[], id: number): Item {
  const { size, offset, policy } = table[id];
  const item = { id, size: dataEntry(table, id)?.size ?? 0, cachePolicy: policyNamed(policy) };
  return size === 0 ? { ...item, aliasOf: offset } : item;
}

/** Data from the wrong place soon names a predictor that the code book lacks. */
function decodesCleanly({ samples }: ReadFont): boolean {
  return samples.every(({ sample: { codec, data, book } }) => {
    if (!isVadpcm(codec)) return true;
    const predictors = predictorCount(book);
    return data.length > 0 && data.every((byte, i) => i % frameBytes(codec) !== 0 || (byte & 0xf) < predictors);
  });
}

/** Each game's last font, which it never plays, names the wrong sample bank. Its samples are in this one. */
const MISNAMED_BANK = 2;

function readGameFont(audio: GameAudio, id: number): ReadFont {
  const { bytes, entry } = gameFontData(audio, id);
  const readWith = (banks: number[]): ReadFont => readFont(bytes, entry.counts, gameSampleFetcher(audio, banks));
  const read = readWith(entry.sampleBanks);
  // The Japanese Majora's Mask has one font fewer.
  const mayBeMisnamed = [1, 2].includes(RETAIL[audio.game].fontCount - id);
  if (!mayBeMisnamed || decodesCleanly(read)) return read;
  const mended = readWith([MISNAMED_BANK]);
  if (!decodesCleanly(mended)) return read;
  return { ...mended, problems: [...mended.problems, `It names the wrong sample bank: bank ${MISNAMED_BANK} is used`] };
}

function gameFont(audio: GameAudio, table: TableEntry[], id: number): CataloguedFont {
  const item = { ...itemOf(table, id), source: "game" as const, sampleBanks: dataEntry(table, id)?.sampleBanks };
  try {
    const read = readGameFont(audio, id);
    return { listing: { ...item, ...listFont(read, labelGameFont(audio, id)) }, font: read.font };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { listing: { ...item, ...noContents([error.message]) } };
  }
}

function fontMap(fonts: CataloguedFont[]): Map<number, Font> {
  return new Map(
    fonts.flatMap(({ listing, font }) => (font && listing.aliasOf === undefined ? [[listing.id, font]] : [])),
  );
}

/** For an audiobin, which has no sequences. */
export function catalogueGameAudio(audio: GameAudio): Catalogue {
  const table = fontEntries(audio);
  const sounds = table
    .flatMap((_, id) => dataEntry(table, id)?.counts ?? [])
    .reduce((total, { instruments, drums, effects }) => total + instruments + drums + effects, 0);
  if (sounds > MAX_LISTED_SOUNDS) {
    throw new InputError(
      `Its fonts claim ${sounds} instruments, drums and effects, past the limit of ${MAX_LISTED_SOUNDS}`,
    );
  }
  const fonts = table.map((_, id) => gameFont(audio, table, id));
  const banks = sampleBankEntries(audio);
  const listing: Listing = {
    game: audio.game,
    sequences: [],
    fonts: fonts.map((font) => font.listing),
    sampleBanks: banks.map((_, id) => itemOf(banks, id)),
    warnings: [],
  };
  return { listing, sequences: new Map(), fonts: fontMap(fonts) };
}

export function catalogueRom(rom: Rom): Catalogue {
  const catalogue = catalogueCartridge(romAudio(rom));
  return { ...catalogue, listing: { rom: rom.layout, ...catalogue.listing, warnings: rom.warnings } };
}

export function catalogueCartridge(audio: CartridgeAudio): Catalogue {
  const { listing, fonts } = catalogueGameAudio(audio);
  const table = sequenceEntries(audio);
  const { audioseq } = audio;
  return {
    listing: {
      ...listing,
      sequences: sequenceFonts(audio).map((fontIds, id) => ({ ...itemOf(table, id), fonts: fontIds })),
    },
    sequences: new Map(
      table.flatMap(({ offset, size }, id) => (size > 0 ? [[id, audioseq.subarray(offset, offset + size)]] : [])),
    ),
    fonts,
  };
}

function songFont(song: Song, id: number, cachePolicy: CachePolicy, audio: GameAudio | undefined): CataloguedFont {
  if (song.font.source === "game") {
    const named = { id, cachePolicy, source: "game" as const, gameFont: song.font.id };
    const absent = `Font ${hex(song.font.id, 2)} is the game's own: --rom or --audiobin supplies it, from ${RETAIL[song.game].name}`;
    if (!audio) {
      const known = standInFont(song.game, song.font.id);
      return { listing: { ...named, size: 0, names: known && listNames(known.label), ...noContents([absent]) } };
    }
    const { size, sampleBanks } = gameFontData(audio, song.font.id).entry;
    const read = readGameFont(audio, song.font.id);
    const contents = listFont(read, labelGameFont(audio, song.font.id));
    return { listing: { ...named, size, sampleBanks, ...contents }, font: read.font };
  }
  const font = song.font.source === "custom" ? song.font : builtinSongFont();
  const read = readCustomFont(font, audio && gameSampleFetcher(audio, font.sampleBanks));
  const item = { id, size: font.bytes.length, cachePolicy, source: song.font.source, sampleBanks: font.sampleBanks };
  return { listing: { ...item, ...listFont(read, labelSongFont(song.game, font), ownSamples(font)) }, font: read.font };
}

/** For the songs of one file, of which there is at least one. Cache policies are those that its randomizer gives. */
export function catalogueSongs(songs: readonly Song[], gameAudio?: GameAudio): Catalogue {
  const { game } = songs[0];
  const audio = gameAudio?.game === game ? gameAudio : undefined;
  const policies = songs.map((song) => profilePolicies(song, randomizerFor(game), audio));
  const fonts = songs.map((song, id) => songFont(song, id, policies[id].font, audio));
  const sequences = songs.map(({ title, kind, groups, formMask, sequence }, id): SequenceListing => {
    const item = { id, size: sequence.length, cachePolicy: policies[id].sequence, fonts: [id] };
    return { ...item, title, kind, groups, ...(formMask && { formMask }) };
  });
  const warnings = [...new Set(songs.flatMap((song) => song.warnings))];
  if (gameAudio && !audio) warnings.push(otherGameMessage(gameAudio.game, game));
  return {
    listing: { game, sequences, fonts: fonts.map((font) => font.listing), sampleBanks: [], warnings },
    sequences: new Map(songs.map(({ sequence }, id) => [id, sequence])),
    fonts: fontMap(fonts),
  };
}
