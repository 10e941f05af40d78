import { InputError } from "../../../common/errors.js";
import type { Song } from "../../data/song.js";
import { extensionOf, formatOfName, hasPlayableName, SEQUENCE_EXTENSIONS } from "../extensions.js";
import { isZip, readZip, type ZipMember } from "../zip.js";
import { formatOfMembers, readArchive } from "./archive.js";
import { isAudiobinMember } from "./audiobin.js";
import { readBareSequence, type SequenceOptions } from "./bare.js";
import { withExtension } from "./members.js";
import { isPackOfPairs } from "./pair.js";

export type ContainerKind = "ootrs" | "mmrs" | "sequence" | "audiobin" | "pack" | "rom";

const BARE_EXTENSIONS = [...SEQUENCE_EXTENSIONS, "com"];

/** What a file's name alone says that it is. */
export function kindOfName(name: string): Exclude<ContainerKind, "pack" | "rom"> | undefined {
  const extension = extensionOf(name);
  if (extension === "ootrs" || extension === "mmrs" || extension === "audiobin") return extension;
  return BARE_EXTENSIONS.includes(extension) ? "sequence" : undefined;
}

export function kindOfZip(members: ZipMember[]): ContainerKind {
  if (withExtension(members, "ootrs", "mmrs", "zip").length > 0) return "pack";
  const playable = members.filter(({ name }) => hasPlayableName(name));
  if (playable.length === 1 && formatOfName(playable[0].name) === "rom") return "rom";
  if (members.some(isAudiobinMember)) return "audiobin";
  const format = formatOfMembers(members) ?? "pack";
  return format === "ootrs" && isPackOfPairs(members) ? "pack" : format;
}

/** Goes by the name and, for a zip under any other name, by its members. */
export function containerKind(name: string, bytes: Uint8Array): ContainerKind | undefined {
  const named = kindOfName(name);
  if (named) return named;
  if (isZip(bytes)) return kindOfZip(readZip(bytes));
  return extensionOf(name) === "zip" ? "pack" : undefined;
}

/** Reads an `.ootrs`, an `.mmrs` or a bare sequence. There is always at least one song. */
export async function readSongs(name: string, bytes: Uint8Array, options: SequenceOptions = {}): Promise<Song[]> {
  const kind = containerKind(name, bytes);
  if (kind === "sequence" && !isZip(bytes)) return [readBareSequence(name, bytes, options)];
  if (kind === "audiobin") throw new InputError("An audiobin holds fonts and samples, but no song to play");
  const members = readZip(bytes);
  if (kind === "pack") throw new InputError("This is a pack of songs, not one song");
  return readArchive(name, members);
}
