import { hex, oneLine } from "../../../common/text.js";
import type { GameId } from "../../../driver/index.js";
import { ARCHIVE_GAMES, DEFAULT_GAME, RETAIL, USUAL_FONT } from "../../data/games.js";
import type { Song, SongFont } from "../../data/song.js";
import { extensionOf, stemOf } from "../extensions.js";
import { gameFont } from "./archive.js";
import { parseCategories } from "./categories.js";
import { numberInName, parseHex, readMember } from "./members.js";

export const NAMES_NO_FONT = "A bare sequence names no font";

/** What a bare sequence cannot say for itself. */
export interface SequenceOptions {
  /** By default Majora's Mask for a `.zseq` and Ocarina of Time for the rest. */
  game?: GameId;
  /** The number of one of the game's fonts. */
  font?: number;
}

/** The Majora's Mask Randomizer names a loose sequence `<name>_<font>_<categories>.zseq`. */
function parseLooseName(name: string): { title: string; font: number; categories: string } | undefined {
  const parts = stemOf(name).split("_");
  const [fontText = "", categories = ""] = parts.slice(-2);
  const font = parseHex(fontText);
  if (parts.length < 3 || font === undefined || !/^[0-9a-fx ,-]+$/i.test(categories)) return undefined;
  return { title: parts.slice(0, -2).join("_"), font, categories };
}

/** A sequence taken out of an `.mmrs` is named for its font alone. */
function fontInName(name: string, game: GameId): number | undefined {
  const font = stemOf(name).includes("_") ? undefined : numberInName(name);
  return font !== undefined && font < RETAIL[game].fontCount ? font : undefined;
}

export function readBareSequence(name: string, bytes: Uint8Array, options: SequenceOptions): Song {
  const isZseq = extensionOf(name) === "zseq";
  const loose = isZseq ? parseLooseName(name) : undefined;
  const game = (loose ? undefined : options.game) ?? (isZseq ? ARCHIVE_GAMES.mmrs : DEFAULT_GAME);
  const warnings: string[] = [];
  const { kind, groups } = parseCategories(loose?.categories ?? "", warnings);
  const named = loose?.font ?? (isZseq ? fontInName(name, game) : undefined);
  const font: SongFont =
    options.font === undefined ? gameFont(game, named ?? USUAL_FONT) : { source: "game", id: options.font };
  const isAssumed = (options.font ?? named) === undefined;
  if (isAssumed) {
    warnings.push(`${NAMES_NO_FONT}, so it gets font ${hex(USUAL_FONT, 2)} of ${RETAIL[game].name}`);
  }
  return {
    title: oneLine(loose?.title || stemOf(name)),
    game,
    kind,
    sequence: readMember({ name, size: bytes.length, read: () => bytes }, "sequence"),
    font: { ...font, ...(isAssumed && { isAssumed }) },
    ...(loose && { container: "loose-mmr" }),
    groups,
    warnings,
  };
}
