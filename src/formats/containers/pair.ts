// A bare sequence with a `.meta` of the same name is a song. Ship of Harkinian takes such pairs, as the Ocarina of Time
// Randomizer once did, with any font and samples beside them.

import { baseName, extensionOf, SEQUENCE_EXTENSIONS, stemOf } from "../extensions.js";
import type { ZipMember } from "../zip.js";
import { MAX_SAMPLES } from "./archive.js";
import { nameKey, readText, withExtension } from "./members.js";
import { soundsNamed } from "./meta.js";

/** Finds a file in the same folder as another, by its name alone. */
export type FindBeside = (name: string) => ZipMember | undefined;

const COMPANIONS = ["meta", "zbank", "bankmeta"];

const folderOf = (path: string): string => path.slice(0, path.length - baseName(path).length);
const withoutExtension = (path: string): string => nameKey(folderOf(path) + stemOf(path));

/** Indexes files by path, to give each of them its `FindBeside`. */
export function besideAmong(files: readonly ZipMember[]): (path: string) => FindBeside {
  const byPath = new Map(files.map((file) => [nameKey(file.name), file]));
  return (path) => (name) => byPath.get(nameKey(folderOf(path) + name));
}

/** The files that make a song with this sequence, as the members of an archive would. None if it has no `.meta`. */
export function companionsOf(name: string, beside: FindBeside | undefined): ZipMember[] {
  if (!beside || !SEQUENCE_EXTENSIONS.includes(extensionOf(name))) return [];
  const [meta, zbank, bankmeta] = COMPANIONS.map((extension) => beside(`${stemOf(name)}.${extension}`));
  if (!meta) return [];
  const sounds = zbank ? [...new Set(soundsNamed(readText(meta)))].slice(0, MAX_SAMPLES + 1) : [];
  return [meta, zbank, bankmeta, ...sounds.map((sound) => beside(sound))].filter((file) => file !== undefined);
}

/** Tells which of these paths are read along with a sequence among them, and so are no inputs of their own. */
export function companionTest(paths: readonly string[]): (path: string) => boolean {
  const sequences = paths.filter((path) => SEQUENCE_EXTENSIONS.includes(extensionOf(path)));
  const [stems, folders] = [withoutExtension, folderOf].map((part) => new Set(sequences.map(part)));
  return (path) =>
    extensionOf(path) === "zsound"
      ? folders.has(folderOf(path))
      : COMPANIONS.includes(extensionOf(path)) && stems.has(withoutExtension(path));
}

/** Whether a zip holds a pair and some other sequence, which makes it a pack and not one song. */
export function isPackOfPairs(members: readonly ZipMember[]): boolean {
  const isCompanion = companionTest(members.map(({ name }) => name));
  const hasPair = withExtension(members, "meta").some(({ name }) => isCompanion(name));
  return hasPair && withExtension(members, ...SEQUENCE_EXTENSIONS).length > 1;
}
