import { InputError } from "../../../common/errors.js";
import { hex, oneLine, quote } from "../../../common/text.js";
import type { GameId } from "../../../driver/index.js";
import { ARCHIVE_GAMES, RETAIL } from "../../data/games.js";
import type { Song, SongFont } from "../../data/song.js";
import { baseName, extensionOf, SEQUENCE_EXTENSIONS, stemOf } from "../extensions.js";
import type { ZipMember } from "../zip.js";
import { parseCategories } from "./categories.js";
import type { Description, SampleLink } from "./description.js";
import { parseFormMask } from "./form-mask.js";
import { lastOf, nameKey, numberInName, readMember, readText, withExtension } from "./members.js";
import { parseMeta } from "./meta.js";
import { isYamlMetadata, parseMetadata } from "./metadata.js";
import { type LinkedSample, readLinkedSamples, readZbank } from "./zbank.js";

/** Well above what people bring: each sequence has its font read against every sample. */
const MAX_SEQUENCES = 64;
export const MAX_SAMPLES = 1024;

interface Archive {
  members: ZipMember[];
  game: GameId;
  /** Whose rules it follows, whatever its name. */
  format: "ootrs" | "mmrs";
  description: Description;
  samples: LinkedSample[];
  /** Those that it offers as songs. */
  sequences: ZipMember[];
}

const isCategories = ({ name }: ZipMember): boolean => nameKey(baseName(name)) === "categories.txt";

/** Which randomizer's archive these members make, if they have the metadata of one. */
export function formatOfMembers(members: ZipMember[]): "ootrs" | "mmrs" | undefined {
  if (members.some(isCategories)) return "mmrs";
  return withExtension(members, "meta", "metadata").length > 0 ? "ootrs" : undefined;
}

async function readDescription(
  name: string,
  members: ZipMember[],
  warnings: string[],
): Promise<Description & { game: GameId }> {
  const extension = extensionOf(name);
  const named = extension === "mmrs" ? "mmrs" : "ootrs";
  const categories = members.findLast(isCategories);
  const meta = lastOf(withExtension(members, "metadata"), warnings) ?? lastOf(withExtension(members, "meta"), warnings);
  const source = meta ? readText(meta) : "";
  if (meta && (extensionOf(meta.name) === "metadata" || isYamlMetadata(source))) {
    const description = await parseMetadata(source, warnings);
    return { ...description, game: description.game ?? ARCHIVE_GAMES[named] };
  }
  if (categories && (!meta || named === "mmrs")) {
    if (extension === "ootrs") warnings.push("It is named .ootrs but made as an .mmrs, and is read as one");
    const description = parseCategories(readText(categories), warnings);
    if (description.groups.length === 0) warnings.push("It names no category, so the randomizer has no place for it");
    return { ...description, game: ARCHIVE_GAMES.mmrs };
  }
  if (meta) {
    if (extension === "mmrs") warnings.push("It is named .mmrs but made as an .ootrs, and is read as one");
    return { ...parseMeta(source, warnings), game: ARCHIVE_GAMES.ootrs };
  }
  if (named === "ootrs") throw new InputError("It holds no .meta file, so its font and type are unknown");
  warnings.push("It holds no categories.txt, so the randomizer would skip it");
  return { game: ARCHIVE_GAMES.mmrs, kind: "bgm", groups: [], links: [] };
}

/** In an `.mmrs`, a sample's placeholder ends its name. */
function linksInNames(members: ZipMember[]): SampleLink[] {
  return withExtension(members, "zsound").flatMap(({ name }) => {
    const placeholder = numberInName(name);
    return placeholder === undefined ? [] : [{ file: name, placeholder }];
  });
}

/** The file of that extension that goes with `member`: the one of the same name or, if it is the only song, any. */
function companion(archive: Archive, member: ZipMember, extension: string, warnings: string[]): ZipMember | undefined {
  const candidates = withExtension(archive.members, extension);
  const path = ({ name }: ZipMember): string => nameKey(name.slice(0, name.lastIndexOf(".")));
  const stem = ({ name }: ZipMember): string => nameKey(stemOf(name));
  return (
    candidates.findLast((candidate) => path(candidate) === path(member)) ??
    candidates.findLast((candidate) => stem(candidate) === stem(member)) ??
    (archive.sequences.length === 1 ? lastOf(candidates, warnings) : undefined)
  );
}

/** `named` is the font that the metadata or the sequence's name gives. */
export function gameFont(game: GameId, named: Description["font"]): SongFont {
  if (named === "custom") throw new InputError("It asks for a font of its own, but holds no .zbank file");
  if (named === undefined) throw new InputError("It names no font and holds no .zbank file");
  const { name, fontCount } = RETAIL[game];
  if (named < fontCount) return { source: "game", id: named };
  throw new InputError(
    `It names font ${hex(named, 2)} and brings none, but the fonts of ${name} end at ${hex(fontCount - 1)}`,
  );
}

function readSongFont(archive: Archive, sequence: ZipMember, warnings: string[]): SongFont {
  const { game, format, description, samples } = archive;
  const named = description.font ?? (format === "mmrs" ? numberInName(sequence.name) : undefined);
  const zbank = companion(archive, sequence, "zbank", warnings);
  if (!zbank) return gameFont(game, named);
  if (format === "ootrs" && typeof named === "number" && named < RETAIL.oot.fontCount) {
    warnings.push(`It names font ${hex(named, 2)}, so the randomizer ignores ${quote(zbank.name)}. Name - to use it`);
    return gameFont(game, named);
  }
  if (format === "ootrs" && named !== "custom")
    warnings.push("It brings a font, but does not name - as the randomizer wants");
  return readZbank(zbank, companion(archive, zbank, "bankmeta", warnings), samples, warnings);
}

async function readSong(archive: Archive, sequence: ZipMember, title: string, warnings: string[]): Promise<Song> {
  const { game, description } = archive;
  const font = readSongFont(archive, sequence, warnings);
  if (font.source !== "custom" && archive.samples.length > 0 && archive.sequences.length === 1) {
    warnings.push("It brings samples but no font of its own, so they are not used");
  }
  const maskFile = companion(archive, sequence, "formmask", warnings);
  const formMask = maskFile ? await parseFormMask(readText(maskFile), warnings) : description.formMask;
  return {
    title: archive.sequences.length > 1 ? `${title} (${stemOf(sequence.name)})` : title,
    game,
    kind: description.kind,
    sequence: readMember(sequence, "sequence"),
    font,
    container: archive.format,
    ...(formMask && { formMask }),
    groups: description.groups,
    warnings,
  };
}

/** Reads an `.ootrs` or `.mmrs`. Only the second can offer several songs. */
export async function readArchive(name: string, members: ZipMember[]): Promise<Song[]> {
  const warnings: string[] = [];
  const found = withExtension(members, ...SEQUENCE_EXTENSIONS);
  if (found.length === 0) throw new InputError("It holds no sequence: expected a .seq, .zseq or .aseq file");
  const description = await readDescription(name, members, warnings);
  const { game } = description;
  const format = RETAIL[game].archive;
  const sequences = format === "mmrs" ? found : [lastOf(found, warnings) ?? found[0]];
  const links = format === "mmrs" && description.links.length === 0 ? linksInNames(members) : description.links;
  if (
    sequences.length > MAX_SEQUENCES ||
    Math.max(links.length, withExtension(members, "zsound").length) > MAX_SAMPLES
  ) {
    throw new InputError(`It is past the limit of ${MAX_SEQUENCES} sequences and ${MAX_SAMPLES} samples for one song`);
  }
  const archive = {
    members,
    game,
    format,
    description,
    sequences,
    samples: readLinkedSamples(members, links, warnings),
  };
  const title = description.title ?? oneLine(stemOf(name));
  return Promise.all(sequences.map((sequence) => readSong(archive, sequence, title, [...warnings])));
}
