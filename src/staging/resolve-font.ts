import { hex } from "../../common/text.js";
import { align16, type GameId } from "../../driver/index.js";
import type { FontLabel } from "../../harness/diagnostics/sounds.js";
import { builtinSongFont } from "../builtin/font/index.js";
import { standInFont } from "../builtin/stand-ins/index.js";
import { otherGameMessage, RETAIL } from "../data/games.js";
import { listUses, mayUseStandIns } from "../data/sample-uses.js";
import type { CustomFont, GameFont, Song } from "../data/song.js";
import { borrowedSamples, customFont, fontWithoutSamples } from "../formats/font/custom-font.js";
import type { SampleRecord } from "../formats/font/read.js";
import { dataEntry, tableExtent } from "../formats/rom/audio-table.js";
import { type GameAudio, gameFontData, sampleBankEntries } from "../formats/rom/game-audio.js";
import { labelGameFont, labelSongFont } from "./font-labels.js";
import type { StagedSong, StageOptions } from "./playable.js";
import { bySample, bySlot, withStandIns } from "./stand-ins.js";

type FontOptions = Pick<StageOptions, "gameAudio" | "standIns">;

/** A font ready for a cartridge, whichever of the three sources it had. */
export interface ResolvedFont extends Pick<StagedSong, "standIn" | "unknownSlots" | "borrowed" | "missing"> {
  font: CustomFont;
  label: FontLabel;
  /** In the game, so without stand-ins. 0 where that is not known. */
  size: number;
  /** Whether it plays samples from the game's Audiotable. */
  usesGameAudio: boolean;
}

const OWN = { standIn: false, borrowed: [], missing: [], usesGameAudio: false };

function fromGame(audio: GameAudio, id: number): ResolvedFont {
  const { entry, bytes } = gameFontData(audio, id);
  const font = fontWithoutSamples(bytes, entry.counts, entry.sampleBanks);
  return { ...OWN, font, label: labelGameFont(audio, id), size: align16(bytes.length), usesGameAudio: true };
}

/** Tells a borrowed sample from a placeholder that was never filled in. Fonts borrow across the ends of banks. */
function inGameTest(song: Song, font: CustomFont, audio: GameAudio | undefined): (record: SampleRecord) => boolean {
  const banks = audio && sampleBankEntries(audio);
  const end = banks ? tableExtent(banks) : RETAIL[song.game].audiotableBytes;
  return ({ bank, address }) => {
    const id = font.sampleBanks[bank];
    if (banks) {
      const entry = dataEntry(banks, id);
      return entry !== undefined && (entry.offset + address) >>> 0 < end;
    }
    // Banks 0 and 1 start the file. From a later one, a negative address reaches back.
    return id > 1 ? Math.abs(address | 0) < end : address < end;
  };
}

function fromSong(
  song: Song,
  font: CustomFont,
  { gameAudio: audio, standIns }: FontOptions,
  remedy: string,
  warnings: string[],
): ResolvedFont {
  const isInGame = inGameTest(song, font, audio);
  const records = borrowedSamples(font).filter(({ size }) => size > 0);
  const present = records.filter(isInGame);
  const absent = records.filter((record) => !isInGame(record));
  const [borrowed, missing] = [present, absent].map((list) => list.flatMap(({ uses }) => uses));
  if (absent.length > 0) {
    const addresses = absent.length > 1 ? `${hex(absent[0].address, 8)} and others` : hex(absent[0].address, 8);
    warnings.push(
      `A sample is missing for ${listUses(missing)}: the font points to ${addresses}, outside the game's samples`,
    );
  }
  const standIn = borrowed.length > 0 && !audio;
  if (standIn) warnings.push(`${mayUseStandIns(borrowed)} ${remedy}`);
  return {
    font: standIn ? withStandIns(font, present, standIns ? bySlot() : bySample(song.game, font)) : font,
    label: labelSongFont(song.game, font),
    size: align16(font.bytes.length),
    standIn,
    borrowed,
    missing,
    usesGameAudio: borrowed.length > 0 && !standIn,
  };
}

function wholeBuiltin(game: GameId): ResolvedFont {
  const font = builtinSongFont();
  return { ...OWN, font, label: labelSongFont(game, font), size: font.bytes.length };
}

/** The game's font slot for slot, or the whole built-in one if the font is a guess or the game has none such. */
function inPlaceOfGameFont(game: GameId, { id, isAssumed }: GameFont, { standIns }: FontOptions): ResolvedFont {
  const known = standIns || isAssumed ? undefined : standInFont(game, id);
  const { font, label } = known ? { font: customFont(known.font), label: known.label } : wholeBuiltin(game);
  return { ...OWN, font, label: { ...label, gameFont: id }, size: 0, standIn: true, unknownSlots: !known };
}

/** Finds what a song's font plays, and says so where that is not what the game would play. */
export function resolveFont(song: Song, options: FontOptions, warnings: string[]): ResolvedFont {
  const { game, font } = song;
  const given = options.gameAudio;
  const gameAudio = given?.game === game ? given : undefined;
  const remedy = given
    ? otherGameMessage(given.game, game)
    : `For the real sound, give a ROM or audiobin of ${RETAIL[game].name}`;

  if (font.source === "builtin") return wholeBuiltin(game);
  if (font.source === "custom") return fromSong(song, font, { ...options, gameAudio }, remedy, warnings);
  if (gameAudio) return fromGame(gameAudio, font.id);
  warnings.push(`A built-in font stands in for the game's font ${hex(font.id, 2)}. ${remedy}`);
  return inPlaceOfGameFont(game, font, options);
}
