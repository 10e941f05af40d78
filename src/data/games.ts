import type { GameId } from "../../driver/index.js";

/** What the retail games hold, for judging a song when no ROM is at hand. */
interface RetailContents {
  name: string;
  fontCount: number;
  sequenceCount: number;
  audiotableBytes: number;
  /** Sound effects and ambience: silent until the game writes to their IO ports. */
  programmedSequences: readonly number[];
}

export const RETAIL: Record<GameId, RetailContents> = {
  oot: {
    name: "Ocarina of Time",
    fontCount: 38,
    sequenceCount: 110,
    audiotableBytes: 0x460ad0,
    programmedSequences: [0, 1, 109],
  },
  mm: {
    name: "Majora's Mask",
    fontCount: 41,
    sequenceCount: 128,
    audiotableBytes: 0x548770,
    programmedSequences: [0, 1],
  },
};

/** The orchestra, in both games, and the font that most community songs name. */
export const USUAL_FONT = 3;

export function otherGameMessage(given: GameId, wanted: GameId): string {
  return `The ROM or audiobin given is of ${RETAIL[given].name}, but this song is for ${RETAIL[wanted].name}`;
}
