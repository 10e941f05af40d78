import { InputError } from "../../../harness/errors.js";
import { LIMITS } from "../../../harness/limits.js";
import { checkArchiveLimits, readZip, type ZipMember } from "../zip.js";
import { extensionOf } from "./members.js";
import { kindOfName, kindOfZip } from "./read.js";

/** Counts across all the packs within a pack, which would otherwise multiply the limits. */
interface Totals {
  members: number;
  bytes: number;
}

function songsIn(members: ZipMember[], depth: number, totals: Totals): ZipMember[] {
  if (depth > LIMITS.nesting) throw new InputError(`Its packs are nested past the limit of ${LIMITS.nesting} deep`);
  totals.members += members.length;
  for (const { size } of members) totals.bytes += size;
  checkArchiveLimits(totals.members, totals.bytes);

  return members.flatMap((member) => {
    if (extensionOf(member.name) === "zip") return songsInInnerZip(member, depth, totals);
    const kind = kindOfName(member.name);
    return kind && kind !== "audiobin" ? [member] : [];
  });
}

function songsInInnerZip(member: ZipMember, depth: number, totals: Totals): ZipMember[] {
  let inner: ZipMember[];
  try {
    inner = readZip(member.read());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Listed, so that it is reported as one bad input and the rest still play.
    return [member];
  }
  const kind = kindOfZip(inner);
  if (kind !== "pack") return kind === "audiobin" ? [] : [member];
  return songsIn(inner, depth + 1, totals).map((song) => ({ ...song, name: `${member.name}/${song.name}` }));
}

/** Lists the song files in a zip, and in the zips within it. Give each to `readSongs`. */
export function readPack(bytes: Uint8Array): ZipMember[] {
  const songs = songsIn(readZip(bytes), 1, { members: 0, bytes: 0 });
  if (songs.length === 0) throw new InputError("The zip holds no .ootrs, .mmrs or sequence file");
  return songs;
}
