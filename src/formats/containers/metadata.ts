import { InputError } from "../../../common/errors.js";
import { quote } from "../../../common/text.js";
import type { GameId } from "../../../driver/index.js";
import { GAME_IDS, isGameId } from "../../data/games.js";
import { kindOfCategories } from "./categories.js";
import { type Description, parseKind, parseSlot, type SampleLink, splitGroups } from "./description.js";
import { formMaskOfMapping } from "./form-mask.js";
import { parseHex } from "./members.js";
import { field, parseYaml, scalarText } from "./yaml.js";

/** Some tools put YAML in a file named `.meta`. */
export function isYamlMetadata(source: string): boolean {
  return /^[ \t]*metadata[ \t]*:[ \t]*($|[#{])/im.test(source);
}

/** YAML has already read `0x1C` and `28` as numbers. Text, such as `1C`, is hex. */
function readNumber(value: unknown): number | undefined {
  if (typeof value !== "number") return parseHex(scalarText(value));
  return value === value >>> 0 ? value : undefined;
}

function readGame(value: unknown): GameId | undefined {
  const name = scalarText(value).toLowerCase();
  if (isGameId(name)) return name;
  if (name === "") return undefined;
  throw new InputError(`Its metadata names the game ${quote(name)}. Expected ${GAME_IDS.join(" or ")}`);
}

function readLink(file: string, entry: unknown): SampleLink {
  const text = (key: string): string => scalarText(field(entry, key));
  const slot = parseSlot(text("instrument type"), text("list index"), text("key region"));
  if (slot) return { file, slot };
  const placeholder = readNumber(field(entry, "temp address"));
  if (placeholder !== undefined) return { file, placeholder };
  throw new InputError(
    `Its metadata does not say where ${quote(file)} goes. ` +
      "Expected an instrument type, list index and key region, or a temp address",
  );
}

function readLinks(samples: unknown): SampleLink[] {
  if (samples instanceof Map) return [...samples].map(([file, entry]) => readLink(scalarText(file), entry));
  if (samples === undefined || (Array.isArray(samples) && samples.length === 0)) return [];
  throw new InputError('The "audio samples" of its metadata are not a mapping from file names');
}

/** Reads the YAML metadata that both formats can have. */
export async function parseMetadata(source: string, warnings: string[]): Promise<Description> {
  const document = await parseYaml(source, "metadata");
  const metadata = field(document, "metadata");
  if (!(metadata instanceof Map)) throw new InputError('Its metadata has no "metadata:" section');

  const font = field(metadata, "instrument set");
  const groups = [field(metadata, "music groups")].flat().flatMap((group) => splitGroups(scalarText(group)));
  const type = scalarText(field(metadata, "song type"));
  if (type && !parseKind(type)) warnings.push(`Its song type is ${quote(type)}, not bgm or fanfare`);
  const mask = field(document, "formmask") ?? field(metadata, "formmask");
  return {
    game: readGame(field(document, "game")),
    title: scalarText(field(metadata, "display name")) || undefined,
    font: font === undefined ? undefined : (readNumber(font) ?? "custom"),
    kind: parseKind(type) ?? kindOfCategories(groups),
    groups,
    links: readLinks(field(metadata, "audio samples")),
    formMask: mask === undefined ? undefined : formMaskOfMapping(mask),
  };
}
