import { quote } from "../../../common/text.js";
import type { SongKind } from "../../data/song.js";
import type { Description } from "./description.js";
import { parseHex } from "./members.js";

const FANFARE_CATEGORIES = ["8", "9", "10"];

/** A category from here on is one slot: 0x100 plus the id of the sequence that the song replaces. */
const FIRST_SLOT = 0x100;
/** The randomizer's fanfare slots, then those of the chest and the ocarina's songs, which the game plays as fanfares. */
const FANFARE_SLOTS = [
  ...[0x08, 0x09, 0x19, 0x20, 0x21, 0x22, 0x24, 0x37, 0x39, 0x3d, 0x3f, 0x41, 0x52, 0x55, 0x77, 0x78, 0x79, 0x7c, 0x7e],
  ...[0x2b, 0x32, 0x33, 0x34, 0x35, 0x47, 0x48, 0x49, 0x4a, 0x4b, 0x4c, 0x4d, 0x4e, 0x4f, 0x51],
  ...[0x5b, 0x5c, 0x5d, 0x5e, 0x5f, 0x61],
];

/** Every general category of each kind, for a song that names none. */
export const DEFAULT_CATEGORIES: Record<SongKind, string[]> = {
  bgm: ["0", "1", "2", "3", "4", "5", "6", "7"],
  fanfare: FANFARE_CATEGORIES,
};

/** The kind that the Ocarina of Time Randomizer and OoTMM see, as they know nothing of slots. */
export function kindOfGeneralCategories(categories: readonly string[]): SongKind {
  return categories.some((category) => FANFARE_CATEGORIES.includes(category)) ? "fanfare" : "bgm";
}

/** A song that may also play in a fanfare's slot is still background music. */
export function kindOfCategories(categories: readonly string[]): SongKind {
  const isFanfareSlot = (category: string): boolean => FANFARE_SLOTS.includes((parseHex(category) ?? 0) - FIRST_SLOT);
  return categories.length > 0 && categories.every(isFanfareSlot) ? "fanfare" : kindOfGeneralCategories(categories);
}

/** Reads the categories of the Majora's Mask Randomizer: hex numbers with commas, dashes or line breaks between. */
export function parseCategories(source: string, warnings: string[]): Description {
  const words = source.split(/[\s,;"–—-]+/).filter((word) => word !== "");
  const stray = words.find((word) => parseHex(word) === undefined);
  if (stray) warnings.push(`Its categories include ${quote(stray)}, which is not a hex number and is left out`);
  const groups = words.flatMap((word) => parseHex(word)?.toString(16).toUpperCase() ?? []);
  return { kind: kindOfCategories(groups), groups, links: [] };
}
