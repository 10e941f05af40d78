import type { GameId } from "../../../driver/index.js";
import type { KeyRegion } from "../../data/font.js";
import type { FormMask } from "../../data/form-mask.js";
import type { SongKind } from "../../data/song.js";

/** The place in a font whose sample a file replaces. */
export interface SampleSlot {
  kind: "instrument" | "drum" | "effect";
  index: number;
  region: KeyRegion;
}

/** Says where in the font a `.zsound` belongs: at every header with a placeholder address, or at one slot. */
export type SampleLink = { file: string } & ({ placeholder: number } | { slot: SampleSlot });

/** What an archive says of its song, in any of the three styles: `.meta`, YAML or `categories.txt`. */
export interface Description {
  game?: GameId;
  title?: string;
  font?: number | "custom";
  kind: SongKind;
  groups: string[];
  links: SampleLink[];
  formMask?: FormMask;
}

const SLOT_KINDS = new Map<string, SampleSlot["kind"]>([
  ["INST", "instrument"],
  ["DRUM", "drum"],
  ["SFX", "effect"],
]);

const REGIONS = new Map<string, KeyRegion>([
  ["LOW", "low"],
  ["NORM", "normal"],
  ["PRIM", "normal"],
  ["", "normal"],
  ["HIGH", "high"],
]);

export function parseSlot(kindName: string, index: string, regionName: string): SampleSlot | undefined {
  const kind = SLOT_KINDS.get(kindName.trim().toUpperCase());
  const region = kind === "instrument" ? REGIONS.get(regionName.trim().toUpperCase()) : "normal";
  return kind && region && /^\d+$/.test(index.trim()) ? { kind, index: Number(index), region } : undefined;
}

export function parseKind(text: string): SongKind | undefined {
  return (["bgm", "fanfare"] as const).find((kind) => kind === text.trim().toLowerCase());
}

export function splitGroups(text: string): string[] {
  return text
    .split(",")
    .map((group) => group.trim())
    .filter((group) => group !== "" && group !== "-");
}
