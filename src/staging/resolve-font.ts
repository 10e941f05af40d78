import { hex } from "../../common/text.js";
import { align16 } from "../../driver/index.js";
import { otherGameMessage, RETAIL } from "../data/games.js";
import { listUses } from "../data/sample-uses.js";
import type { CustomFont, Song } from "../data/song.js";
import { borrowedSamples } from "../formats/font/custom-font.js";
import type { SampleRecord } from "../formats/font/read.js";
import { dataEntry, tableExtent } from "../formats/rom/audio-table.js";
import { type GameAudio, gameFontData, sampleBankEntries } from "../formats/rom/game-audio.js";
import type { StagedSong } from "./playable.js";
import { mayUseStandIns } from "./stand-in-warning.js";
import { builtinSongFont, withStandIns } from "./stand-ins.js";

/** A font ready for a cartridge, whichever of the three sources it had. */
export interface ResolvedFont extends Pick<StagedSong, "standIn" | "borrowed" | "missing"> {
  font: CustomFont;
  /** In the game, so without stand-ins. 0 where that is not known. */
  size: number;
  /** Whether it plays samples from the game's Audiotable. */
  usesGameAudio: boolean;
}

const OWN = { standIn: false, borrowed: [], missing: [], usesGameAudio: false };

function fromGame(audio: GameAudio, id: number): ResolvedFont {
  const { entry, bytes } = gameFontData(audio, id);
  const { instruments, drums, effects } = entry.counts;
  const font: CustomFont = {
    source: "custom",
    bytes,
    instrumentCount: instruments,
    drumCount: drums,
    effectCount: effects,
    sampleBanks: entry.sampleBanks,
    samples: [],
  };
  return { ...OWN, font, size: align16(bytes.length), usesGameAudio: true };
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
  audio: GameAudio | undefined,
  remedy: string,
  warnings: string[],
): ResolvedFont {
  const isInGame = inGameTest(song, font, audio);
  const records = borrowedSamples(font).filter(({ size }) => size > 0);
  const borrowed = records.filter(isInGame).flatMap(({ uses }) => uses);
  const absent = records.filter((record) => !isInGame(record));
  const missing = absent.flatMap(({ uses }) => uses);
  if (absent.length > 0) {
    const addresses = absent.length > 1 ? `${hex(absent[0].address, 8)} and others` : hex(absent[0].address, 8);
    warnings.push(
      `A sample is missing for ${listUses(missing)}: ` + `the font points to ${addresses}, outside the game's samples`,
    );
  }
  const standIn = borrowed.length > 0 && !audio;
  if (standIn) warnings.push(`${mayUseStandIns(borrowed)} ${remedy}`);
  return {
    font: standIn ? withStandIns(font, borrowed) : font,
    size: align16(font.bytes.length),
    standIn,
    borrowed,
    missing,
    usesGameAudio: borrowed.length > 0 && !standIn,
  };
}

/** Finds what a song's font plays, and says so where that is not what the game would play. */
export function resolveFont(song: Song, gameAudio: GameAudio | undefined, warnings: string[]): ResolvedFont {
  const audio = gameAudio?.game === song.game ? gameAudio : undefined;
  const remedy = gameAudio
    ? otherGameMessage(gameAudio.game, song.game)
    : `For the real sound, give a ROM or audiobin of ${RETAIL[song.game].name}`;

  if (song.font.source === "custom") return fromSong(song, song.font, audio, remedy, warnings);
  if (song.font.source === "game" && audio) return fromGame(audio, song.font.id);
  const font = builtinSongFont();
  if (song.font.source === "builtin") return { ...OWN, font, size: font.bytes.length };
  warnings.push(`The built-in font stands in for the game's font ${hex(song.font.id, 2)}. ${remedy}`);
  return { ...OWN, font, size: 0, standIn: true };
}
