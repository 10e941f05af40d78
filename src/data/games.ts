import type { GameId } from "../../driver/index.js";

/** What a retail game holds, and how its community packs music for it. How its driver behaves is in driver/games. */
interface RetailGame {
  name: string;
  /** The two letters that name it in a ROM's header. */
  romCode: string;
  /** Finds it in the title of a hack's header or in a file's name. */
  namePattern: RegExp;
  /** A microcode that only this game has. */
  ownMicrocode?: string;
  fontCount: number;
  sequenceCount: number;
  sampleBankCount: number;
  audiotableBytes: number;
  /** Sound effects and ambience: silent until the game writes to their IO ports. */
  programmedSequences: readonly number[];
  /** The profile of its randomizer, and the extensions of that randomizer's songs and bare sequences. */
  randomizer: "ootr" | "mmr";
  archive: "ootrs" | "mmrs";
  sequenceExtension: string;
}

export const RETAIL: Record<GameId, RetailGame> = {
  oot: {
    name: "Ocarina of Time",
    romCode: "ZL",
    namePattern: /(^|[^a-z])(oot|ocarina)/i,
    fontCount: 38,
    sequenceCount: 110,
    sampleBankCount: 7,
    audiotableBytes: 0x460ad0,
    programmedSequences: [0, 1, 109],
    randomizer: "ootr",
    archive: "ootrs",
    sequenceExtension: "seq",
  },
  mm: {
    name: "Majora's Mask",
    romCode: "ZS",
    namePattern: /(^|[^a-z])mm|majora|mujura/i,
    ownMicrocode: "mm-us",
    fontCount: 41,
    sequenceCount: 128,
    sampleBankCount: 3,
    audiotableBytes: 0x548770,
    programmedSequences: [0, 1],
    randomizer: "mmr",
    archive: "mmrs",
    sequenceExtension: "zseq",
  },
};

export const GAME_IDS = Object.keys(RETAIL) as GameId[];

/** For an input that gives no sign of its game. */
export const DEFAULT_GAME: GameId = "oot";

/** The game whose randomizer reads each kind of archive. */
export const ARCHIVE_GAMES: Record<RetailGame["archive"], GameId> = { ootrs: "oot", mmrs: "mm" };

/** The orchestra, in both games, and the font that most community songs name. */
export const USUAL_FONT = 3;

export function isGameId(name: string): name is GameId {
  return Object.hasOwn(RETAIL, name);
}

/** The game that fits. Of several it is the later one, whose signs are the more particular. */
export function findGame(fits: (game: RetailGame) => boolean): GameId | undefined {
  return GAME_IDS.findLast((id) => fits(RETAIL[id]));
}

/** The game that a bare sequence's extension suggests. The default game's extension is used for any, and suggests none. */
export function gameOfSequenceExtension(extension: string): GameId | undefined {
  return GAME_IDS.find((id) => id !== DEFAULT_GAME && RETAIL[id].sequenceExtension === extension);
}

export function otherGameMessage(given: GameId, wanted: GameId): string {
  return `The ROM or audiobin given is of ${RETAIL[given].name}, but this song is for ${RETAIL[wanted].name}`;
}
