import { quote } from "../../../common/text.js";
import type { SongKind } from "../../data/song.js";
import type { Description } from "./description.js";
import { parseHex } from "./members.js";

const FANFARE_CATEGORIES = ["8", "9", "10"];

/** Every general category of each kind, for a song that names none. */
export const DEFAULT_CATEGORIES: Record<SongKind, string[]> = {
  bgm: ["0", "1", "2", "3", "4", "5", "6", "7"],
  fanfare: FANFARE_CATEGORIES,
};

export function kindOfCategories(categories: readonly string[]): SongKind {
  return categories.some((category) => FANFARE_CATEGORIES.includes(category)) ? "fanfare" : "bgm";
}

/** Reads the categories of the Majora's Mask Randomizer: hex numbers with commas, dashes or line breaks between. */
export function parseCategories(source: string, warnings: string[]): Description {
  const words = source.split(/[\s,;"–—-]+/).filter((word) => word !== "");
  const stray = words.find((word) => parseHex(word) === undefined);
  if (stray) warnings.push(`Its categories include ${quote(stray)}, which is not a hex number and is left out`);
  const groups = words.flatMap((word) => parseHex(word)?.toString(16).toUpperCase() ?? []);
  return { kind: kindOfCategories(groups), groups, links: [] };
}
